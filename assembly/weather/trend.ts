import { square } from "../math/scalar";

/** `dtec` keeps the periods below this. */
const CUTOFF_PERIOD_S: f64 = 3600;
const CUTOFF_RAD_S: f64 = (2 * Math.PI) / CUTOFF_PERIOD_S;
/** Before this, the trend of a new arc still follows the waves themselves. */
const SETTLING_S: f64 = 1200;

/**
 * The trend of an arc's TEC, as a parabola that each sample corrects (an alpha-beta-gamma filter). It begins as the
 * least-squares fit to the whole arc. Its gains then stop falling where TEC less the trend is a third-order
 * Butterworth high-pass.
 */
export class Trend {
  private start: f64 = NaN;
  private time: f64 = NaN;
  private samples: f64 = 0;
  private level: f64 = 0;
  private rate: f64 = 0;
  private curve: f64 = 0;
  /** The parabola that is reported. It spreads each correction over a step, so that `dtec` has no sawtooth. */
  private smoothLevel: f64 = NaN;
  private smoothRate: f64 = 0;

  restart(tec: f64, time: f64): void {
    this.start = this.time = time;
    this.samples = 1;
    this.level = tec;
    this.rate = this.curve = 0;
    this.smoothLevel = NaN;
  }

  add(tec: f64, time: f64): void {
    const stepS = time - this.time;
    const predicted = this.level + stepS * (this.rate + 0.5 * stepS * this.curve);
    const residual = tec - predicted;
    const n = ++this.samples;
    const divisor = n * (n + 1) * (n + 2);
    const turn = CUTOFF_RAD_S * stepS;
    // These are the Butterworth's poles under the bilinear transform.
    const scale = 1 / (1 + turn + square(turn) / 2 + (turn * square(turn)) / 8);
    const gamma = turn * square(turn) * scale;
    const levelGain = max((3 * (3 * n * (n - 1) + 2)) / divisor, 2 * turn * scale + gamma / 4);
    const rateGain = max((18 * (2 * n - 1)) / divisor, 2 * square(turn) * scale);
    this.level = predicted + levelGain * residual;
    this.rate += stepS * this.curve + (rateGain * residual) / stepS;
    this.curve += (max(60 / divisor, gamma) * residual) / square(stepS);
    this.time = time;
    if (time - this.start < SETTLING_S - 1) return;
    this.smoothLevel = tec - scale * residual;
    this.smoothRate = this.rate + (this.level - predicted) / stepS;
  }

  /** NaN until it has settled. */
  @inline
  at(time: f64): f64 {
    const aheadS = time - this.time;
    return this.smoothLevel + aheadS * (this.smoothRate + 0.5 * aheadS * this.curve);
  }
}
