// A station of stated position against the base.
import { FIX_FULL } from "../contract/network-layout";
import { square } from "../math/scalar";
import { Vector } from "../math/vector";
import { Baseline } from "./baseline/baseline";
import { Cholesky } from "./cholesky";
import { resolve } from "./fixing/resolve";
import { Station } from "./station";

/** Above this, the stated coordinates no longer constrain the integers. */
const MAX_OFFSET_CHI_SQUARE: f64 = 20;

/**
 * A fault that came and went slowly can leave a false offset. So a baseline starts anew after this many steps of
 * disagreement, and after twice as many the next time; unless it has never agreed, and is fixed well as it is.
 */
const RECHECK_STEPS = 20;

const offsetCovariance = new Cholesky(3);
const whitened = new StaticArray<f64>(3);

export class Reference {
  readonly baseline: Baseline;
  /** Where the float filter puts the station, minus its site; and the standard error of its worst coordinate. */
  readonly offset: Vector = new Vector();
  offsetSigmaM: f64 = Infinity;
  private disagreedSteps: i32 = 0;
  private recheckSteps: f64 = RECHECK_STEPS;
  private hasAgreed: bool = false;

  constructor(
    readonly station: Station,
    base: Station,
    spatialPrediction: bool,
  ) {
    this.baseline = new Baseline(station, base, spatialPrediction);
    this.reset();
  }

  reset(): void {
    this.baseline.reset();
    this.offsetSigmaM = Infinity;
    this.disagreedSteps = 0;
    this.station.surveyedOffset.set(0, 0, 0);
    this.station.surveyedSigmaM = Infinity;
  }

  /** How well good coordinates agree with the data, given antennas, orbits and the tides that the model lacks. */
  get siteSigmaM(): f64 {
    return 0.01 + 1e-8 * this.station.distanceTo(this.baseline.base);
  }

  /** Takes in the epoch. True if it was a filter step. */
  follow(time: f64): bool {
    const baseline = this.baseline;
    baseline.follow(time);
    if (!baseline.dueForStep) return false;
    baseline.step();
    if (baseline.faults.phasesFailed || this.disagreedSteps >= this.recheckSteps) {
      if (!baseline.faults.phasesFailed) this.recheckSteps *= 2;
      this.reset();
      baseline.follow(time);
      baseline.step();
    }
    const filter = baseline.range.filter;
    const kalman = filter.kalman;
    this.offset.set(kalman.state[0], kalman.state[1], kalman.state[2]);
    const variance = max(kalman.variance(0), max(kalman.variance(1), kalman.variance(2)));
    this.offsetSigmaM = sqrt(filter.factor.value * variance);
    if (this.station.approximate) this.survey();
    const agrees = this.offsetChiSquare < MAX_OFFSET_CHI_SQUARE;
    const trusted = agrees && this.station.siteErrorM === 0 && baseline.base.siteErrorM === 0;
    resolve(baseline, trusted ? this.siteSigmaM : Infinity);
    this.disagreedSteps = agrees ? 0 : this.disagreedSteps + i32(this.isSuspect);
    return true;
  }

  /** Call it while the offset is precisely known to be small. */
  noteAgreement(): void {
    this.hasAgreed = true;
    this.recheckSteps = RECHECK_STEPS;
  }

  private get isSuspect(): bool {
    const baseline = this.baseline;
    if (this.station.approximate || baseline.base.approximate || this.station.displaced || baseline.base.displaced)
      return false;
    return this.hasAgreed || 3 * baseline.inView.fixedPairs(FIX_FULL) < baseline.inView.count;
  }

  private get offsetChiSquare(): f64 {
    const filter = this.baseline.range.filter;
    offsetCovariance.size = 3;
    for (let row = 0; row < 3; row++) {
      whitened[row] = filter.kalman.state[row];
      for (let column = row; column < 3; column++)
        offsetCovariance.values[3 * row + column] = filter.factor.value * filter.kalman.covariance(row, column);
      offsetCovariance.values[4 * row] += square(this.siteSigmaM);
    }
    if (!offsetCovariance.factorise()) return Infinity;
    offsetCovariance.whiten(whitened, 0);
    return square(whitened[0]) + square(whitened[1]) + square(whitened[2]);
  }

  /** Ties a header's position to the base's frame. */
  private survey(): void {
    this.station.surveyedOffset.copy(this.offset);
    this.station.surveyedSigmaM = Math.hypot(this.offsetSigmaM, this.baseline.base.siteErrorM);
  }
}
