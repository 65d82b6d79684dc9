import { greater, lesser, square } from "../../math/scalar";

const LEAST_VARIANCE: f64 = 25e-8;

/** A running root mean square that starts from a guess, and that no single value can throw far. */
export class Scatter {
  private variance: f64 = 0;
  private gain: f64 = 1;

  restart(guess: f64): void {
    this.variance = square(guess);
    this.gain = 1;
  }

  sigma(): f64 {
    return sqrt(this.variance);
  }

  /** A plain mean at first; later each value gets the share `leastGain`. */
  @inline
  add(value: f64, leastGain: f64): void {
    this.gain = this.gain > leastGain ? greater(this.gain / (1 + this.gain), leastGain) : leastGain;
    const sample = lesser(square(value), 36 * this.variance);
    this.variance = greater(this.variance + this.gain * (sample - this.variance), LEAST_VARIANCE);
  }
}

/** The share of one epoch in a memory of a minute, or of twelve epochs if that is longer. */
export function windowGain(stepS: f64): f64 {
  return lesser(stepS, 5) * (1 / 60.0);
}
