import { square } from "../../math/scalar";

/** A rate says little about what TEC does after this long. */
const RATE_MEMORY_S: f64 = 600;
const GAIN: f64 = 0.25;
/** In TECU a second: the error of a rate that has not been measured, and the least error of one that has. */
const UNKNOWN_RATE: f64 = 1 / 60.0;
const LEAST_RATE_ERROR: f64 = 0.05 / 60;

/** A ray's recent rate of TEC and the scatter about it, which carry its level across a gap. */
export class Trend {
  private rate: f64 = 0;
  private rateVariance: f64 = square(UNKNOWN_RATE);
  private samples: f64 = 0;
  private lastTec: f64 = NaN;
  private lastTime: f64 = 0;

  restart(): void {
    this.rate = 0;
    this.rateVariance = square(UNKNOWN_RATE);
    this.samples = 0;
    this.lastTec = NaN;
  }

  /** No rate is formed across the end of an arc. */
  interrupt(): void {
    this.lastTec = NaN;
  }

  sample(phaseTec: f64, time: f64): void {
    const residual = (phaseTec - this.lastTec) / (time - this.lastTime) - this.rate;
    this.lastTec = phaseTec;
    this.lastTime = time;
    if (!isFinite(residual)) return;
    this.rate += max(GAIN, 1 / ++this.samples) * residual;
    this.rateVariance += GAIN * (square(residual) - this.rateVariance);
  }

  changeTec(gapS: f64): f64 {
    return this.rate * RATE_MEMORY_S * (1 - Math.exp(-gapS / RATE_MEMORY_S));
  }

  changeVariance(gapS: f64): f64 {
    return (this.rateVariance + square(this.rate / 4) + square(LEAST_RATE_ERROR)) * square(gapS);
  }
}
