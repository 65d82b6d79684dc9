import { square } from "../../math/scalar";

/** A bias that is locally a line in time (Dai's first procedure), as a Kalman filter of its value and rate. */
export class LinearPredictor {
  value: f64 = 0;
  rate: f64 = 0;
  /** Set by `expect`: the variance of the next measurement about `valueAfter`. */
  expectedVariance: f64 = 0;
  private valueVariance: f64 = 0;
  private crossVariance: f64 = 0;
  private rateVariance: f64 = 0;
  private noiseVariance: f64 = 0;
  private walkVariance: f64 = 0;
  private rateWalkVariance: f64 = 0;

  start(value: f64, noise: f64, rateSigma: f64): void {
    this.value = value;
    this.rate = 0;
    this.valueVariance = square(noise);
    this.crossVariance = 0;
    this.rateVariance = square(rateSigma);
  }

  valueAfter(elapsedS: f64): f64 {
    return this.value + this.rate * elapsedS;
  }

  /** `walk` and `rateWalk` are the random walks of the value and of the rate, per root second. */
  expect(elapsedS: f64, noise: f64, walk: f64, rateWalk: f64): void {
    this.noiseVariance = square(noise);
    this.walkVariance = square(walk) * elapsedS;
    this.rateWalkVariance = square(rateWalk) * elapsedS;
    const fromRate = elapsedS * (2 * this.crossVariance + elapsedS * (this.rateVariance + this.rateWalkVariance / 3));
    this.expectedVariance = this.valueVariance + fromRate + this.walkVariance + this.noiseVariance;
  }

  /** Takes in the measurement that `expect` was called for. */
  update(elapsedS: f64, measured: f64): void {
    const valueVariance = this.expectedVariance - this.noiseVariance;
    const crossVariance = this.crossVariance + elapsedS * (this.rateVariance + this.rateWalkVariance / 2);
    const predicted = this.valueAfter(elapsedS);
    const weighted = (measured - predicted) / this.expectedVariance;
    this.value = predicted + valueVariance * weighted;
    this.rate += crossVariance * weighted;
    this.valueVariance = (valueVariance * this.noiseVariance) / this.expectedVariance;
    this.crossVariance = (crossVariance * this.noiseVariance) / this.expectedVariance;
    this.rateVariance += this.rateWalkVariance - square(crossVariance) / this.expectedVariance;
  }
}
