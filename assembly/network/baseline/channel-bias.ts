import { square } from "../../math/scalar";

/** The share of the way to a new estimate that one filter step goes. */
const LEARNING: f64 = 0.05;
const FORGETTING: f64 = 0.002;
/** Wrong integers confirm the slope that led to them, and pull it beyond what receivers have. */
const PLAUSIBLE_SIGMAS: f64 = 3;

/** A phase bias between two receivers in proportion to GLONASS's channel, learned while channels are fixed. */
export class ChannelBias {
  /** Metres per channel. */
  slopeM: f64 = 0;
  variance: f64 = 0;

  constructor(private readonly priorSigmaM: f64) {
    this.reset();
  }

  reset(): void {
    this.slopeM = 0;
    this.variance = square(this.priorSigmaM);
  }

  /** Successive estimates share their errors, so the variance is never taken below `leastM` squared. */
  learn(slopeM: f64, variance: f64, leastM: f64): void {
    this.slopeM += LEARNING * (slopeM - this.slopeM);
    this.variance += LEARNING * (variance + square(leastM) + square(slopeM - this.slopeM) - this.variance);
    if (abs(this.slopeM) > PLAUSIBLE_SIGMAS * this.priorSigmaM) this.reset();
  }

  forget(): void {
    this.slopeM -= 0.5 * FORGETTING * this.slopeM;
    this.variance += FORGETTING * (square(this.priorSigmaM) - this.variance);
  }
}
