import { square } from "../math/scalar";
import { SAMPLE_S } from "./station";

const WINDOW_S: f64 = 300;
const SAMPLES = 10;
const FEWEST_SAMPLES = 5;

/** The rate-of-TEC index: the standard deviation over five minutes of the 30-second rates, in TECU a minute. */
export class Roti {
  value: f64 = NaN;
  private readonly rates: StaticArray<f64> = new StaticArray<f64>(SAMPLES);
  private readonly times: StaticArray<f64> = new StaticArray<f64>(SAMPLES);
  private next: i32 = 0;
  private lastTec: f64 = NaN;
  private lastTime: f64 = 0;

  /** No rate is formed across the end of an arc, so a slip leaves a hole and not a spike. */
  breakArc(time: f64): void {
    this.lastTec = NaN;
    this.evaluate(time);
  }

  sample(phaseTec: f64, time: f64): void {
    const stepS = time - this.lastTime;
    if (!isNaN(this.lastTec) && stepS > SAMPLE_S / 2) {
      this.rates[this.next] = ((phaseTec - this.lastTec) * 60) / stepS;
      this.times[this.next] = time;
      this.next = (this.next + 1) % SAMPLES;
    }
    this.lastTec = phaseTec;
    this.lastTime = time;
    this.evaluate(time);
  }

  private evaluate(time: f64): void {
    let count = 0.0;
    let sum = 0.0;
    let squares = 0.0;
    for (let i = 0; i < SAMPLES; i++) {
      const ageS = time - this.times[i];
      if (ageS < 0 || ageS > WINDOW_S - 1) continue;
      count++;
      sum += this.rates[i];
      squares += square(this.rates[i]);
    }
    this.value = count < FEWEST_SAMPLES ? NaN : sqrt(max(squares / count - square(sum / count), 0));
  }
}
