// A station of stated position against the base.
import { square } from "../math/scalar";
import { Vector } from "../math/vector";
import { Baseline } from "./baseline/baseline";
import { resolve } from "./fixing/resolve";
import { Station } from "./station";

/** Above this, the stated coordinates no longer constrain the integers. */
const MAX_OFFSET_CHI_SQUARE: f64 = 20;

export class Reference {
  readonly baseline: Baseline;
  /** Where the float filter puts the station, minus its site; and the standard error of its worst coordinate. */
  readonly offset: Vector = new Vector();
  offsetSigmaM: f64 = Infinity;
  /** Filter steps in a row in which the offset was too large to be an accident. */
  contradictedSteps: i32 = 0;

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
    this.contradictedSteps = 0;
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
    const filter = baseline.range.filter;
    const kalman = filter.kalman;
    this.offset.set(kalman.state[0], kalman.state[1], kalman.state[2]);
    const variance = max(kalman.variance(0), max(kalman.variance(1), kalman.variance(2)));
    this.offsetSigmaM = sqrt(filter.factor.value * variance);
    const misfit = square(this.offset.length()) / (square(this.offsetSigmaM) + square(this.siteSigmaM));
    const trusted = misfit < MAX_OFFSET_CHI_SQUARE && this.station.siteErrorM === 0 && baseline.base.siteErrorM === 0;
    resolve(baseline, trusted ? this.siteSigmaM : Infinity);
    return true;
  }
}
