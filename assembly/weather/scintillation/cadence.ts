import { LOWEST_SCINT_RATE_HZ } from "../../contract/weather-layout";

/** A few dropped epochs in a row are no new rate. */
const STEPS_FOR_FIRST_RATE = 3;
const STEPS_FOR_NEW_RATE = 20;
/** A step of a millisecond in the time tags must not make a slow rate of 10 Hz. */
const SLOW_MS: f64 = 1000 / f64(LOWEST_SCINT_RATE_HZ) + 2;

/** Learns the receiver's rate from the steps between its time tags. */
export class Cadence {
  intervalS: f64 = NaN;
  fast: bool = false;
  private candidateMs: f64 = NaN;
  private repeats: i32 = 0;

  /** True if this step establishes a new rate. All rates that are too slow count as one. */
  learn(stepS: f64): bool {
    const stepMs = min(nearest(1000 * stepS), SLOW_MS);
    if (!(stepMs > 0)) return false;
    this.repeats = stepMs === this.candidateMs ? min(this.repeats + 1, STEPS_FOR_NEW_RATE) : 1;
    this.candidateMs = stepMs;
    if (this.repeats < (isNaN(this.intervalS) ? STEPS_FOR_FIRST_RATE : STEPS_FOR_NEW_RATE)) return false;
    if (stepMs === min(nearest(1000 * this.intervalS), SLOW_MS)) return false;
    this.fast = stepMs < SLOW_MS;
    this.intervalS = nearest(1000 * stepS) / 1000;
    return true;
  }
}

export const cadence = new Cadence();
