import { clamp } from "../math/scalar";

/** The receiver's usual step between epochs. */
export class EpochRate {
  known: bool = false;
  intervalS: f64 = 1;
  /** No arc goes on over a longer gap. */
  longestGapS: f64 = Infinity;
  private previousStepS: f64 = Infinity;

  learn(stepS: f64): void {
    if (!(stepS > 0)) return;
    this.known = true;
    // One long step is a gap; two in a row are a new rate.
    this.intervalS = clamp(min(stepS, this.previousStepS), 0.01, 300);
    this.previousStepS = stepS;
    this.longestGapS = max(2.5 * this.intervalS, min(20 * this.intervalS + 10, 60));
  }
}

export const rate = new EpochRate();
