// A receiver of unknown and changing position: a baseline to its nearest reference station, helped by the others.
import { FIX_FLOAT, FIX_FULL, FIX_WIDE } from "../../contract/network-layout";
import { Vector } from "../../math/vector";
import { Baseline } from "../baseline/baseline";
import { integers, resolve } from "../fixing/resolve";
import { Reference } from "../reference";
import { Station } from "../station";
import { Coasting } from "./coasting";
import { Corrections } from "./corrections";
import { Neighbours } from "./neighbours";
import { shareOrbitErrors } from "./orbit-errors";

/** After this long without common measurements, the rover starts cold. */
const LONGEST_GAP_S: f64 = 120;
/** The rover changes to a station that is this much nearer than its own. */
const SWITCH_DISTANCE_RATIO: f64 = 0.33;
const CODE_SIGMA_M: f64 = 5;
/** The fixed double differences that a fixed position needs, and the standard error that they must leave at most. */
const FEWEST_FIXED = 4;
const FIXED_SIGMA_M: f64 = 0.15;

const neighbours = new Neighbours();

export class Rover {
  readonly baseline: Baseline;
  readonly corrections: Corrections;
  /** At the current epoch; the standard error is NaN if there is no position. */
  readonly position: Vector = new Vector();
  sigmaM: f64 = NaN;
  fix: i32 = FIX_FLOAT;
  private stepFix: i32 = FIX_FLOAT;
  private readonly coasting: Coasting = new Coasting();

  constructor(
    readonly station: Station,
    private readonly base: Station,
    spatialPrediction: bool,
  ) {
    this.baseline = new Baseline(station, base, spatialPrediction);
    this.corrections = new Corrections(base);
  }

  /** Takes in the epoch, after the reference stations have. */
  follow(time: f64, references: Array<Reference>): void {
    const station = this.station;
    const baseline = this.baseline;
    this.sigmaM = NaN;
    if (station.count > 0 && station.locate()) station.moveToCodePosition();
    else station.count = 0;
    station.model(time);
    if (station.count > 0) this.chooseStation(time, references);
    baseline.follow(time);
    if (station.count === 0) return;
    if (baseline.dueForStep) this.step(references);
    const continuity = baseline.continuity;
    const sigmaM = Math.hypot(continuity.anchorSigmaM, continuity.offsetSigmaM);
    if (baseline.inView.count > 0 && sigmaM < CODE_SIGMA_M) {
      this.coasting.anchor(time, station, continuity.offset, sigmaM);
      this.place(continuity.offset, sigmaM);
    } else {
      this.place(this.coasting.offset, this.coasting.propagate(time, station));
    }
  }

  /** Falls back on the code position where that is more precise. */
  private place(offset: Vector, sigmaM: f64): void {
    const useful = sigmaM < CODE_SIGMA_M;
    this.position.copy(this.station.site.position);
    if (useful) this.position.setSum(this.position, offset, 1);
    this.sigmaM = useful ? sigmaM : CODE_SIGMA_M;
    this.fix = min(this.stepFix, sigmaM < FIXED_SIGMA_M ? FIX_FULL : useful ? FIX_WIDE : FIX_FLOAT);
  }

  /** Stations with wrong coordinates rank last, and silent ones not at all. */
  private rankingDistanceM(other: Station): f64 {
    return other.count === 0 ? Infinity : this.station.distanceTo(other) + (other.siteErrorM > 0 ? 1e8 : 0);
  }

  private chooseStation(time: f64, references: Array<Reference>): void {
    const baseline = this.baseline;
    let nearest = this.base;
    for (let index = 0; index < references.length; index++) {
      if (this.rankingDistanceM(references[index].station) < this.rankingDistanceM(nearest))
        nearest = references[index].station;
    }
    const muchNearer =
      baseline.base.count > 0 &&
      this.rankingDistanceM(nearest) < SWITCH_DISTANCE_RATIO * this.rankingDistanceM(baseline.base);
    if (time - baseline.lastTime <= LONGEST_GAP_S && !muchNearer) return;
    baseline.base = nearest;
    baseline.reset();
  }

  private step(references: Array<Reference>): void {
    const baseline = this.baseline;
    neighbours.find(this.station, references);
    this.corrections.predict(baseline, neighbours);
    baseline.step();
    shareOrbitErrors(baseline, neighbours);
    resolve(baseline, Infinity);
    baseline.continuity.anchor(baseline.inView, integers.offset, sqrt(integers.offsetVariance));
    this.stepFix = FIX_FULL;
    while (this.stepFix > FIX_FLOAT && this.fixedPairs(this.stepFix) < FEWEST_FIXED) this.stepFix--;
  }

  private fixedPairs(fix: i32): i32 {
    const singles = this.baseline.inView;
    let pairs = 0;
    for (let first = 0; first < singles.count; ) {
      const end = singles.groupEnd(first);
      let members = 0;
      for (; first < end; first++) if (singles.at(first).solved && singles.at(first).fix >= fix) members++;
      pairs += max(members - 1, 0);
    }
    return pairs;
  }
}
