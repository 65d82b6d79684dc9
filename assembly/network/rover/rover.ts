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
/** It changes to any nearer one after this long without a full fix, when a restart loses little. */
const LONGEST_UNFIXED_S: f64 = 1800;
/** A station whose position is less certain is used only where there is no other. */
const KNOWN_POSITION_M: f64 = 0.1;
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
  /** When it was last fully fixed, or started. */
  private fixedAt: f64 = NaN;
  private readonly coasting: Coasting = new Coasting();

  constructor(
    readonly station: Station,
    private readonly base: Station,
  ) {
    this.baseline = new Baseline(station, base, true);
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
    this.sigmaM = CODE_SIGMA_M;
    if (useful) {
      const reference = this.baseline.base;
      this.position.setSum(this.position, offset, 1);
      this.position.setSum(this.position, reference.surveyedOffset, 1);
      this.sigmaM = Math.hypot(sigmaM, reference.positionSigmaM);
    }
    this.fix = min(this.stepFix, sigmaM < FIXED_SIGMA_M ? FIX_FULL : useful ? FIX_WIDE : FIX_FLOAT);
  }

  /** Stations of uncertain position rank last, and silent ones not at all. */
  private rankingDistanceM(other: Station): f64 {
    return other.count === 0
      ? Infinity
      : this.station.distanceTo(other) + (other.positionSigmaM > KNOWN_POSITION_M ? 1e8 : 0);
  }

  private chooseStation(time: f64, references: Array<Reference>): void {
    const baseline = this.baseline;
    let nearest = this.base;
    for (let index = 0; index < references.length; index++) {
      if (this.rankingDistanceM(references[index].station) < this.rankingDistanceM(nearest))
        nearest = references[index].station;
    }
    if (this.fix === FIX_FULL) this.fixedAt = time;
    const ratio = time - this.fixedAt > LONGEST_UNFIXED_S ? 1.0 : SWITCH_DISTANCE_RATIO;
    const isNearer = this.rankingDistanceM(nearest) < ratio * this.rankingDistanceM(baseline.base);
    if (time - baseline.lastTime <= LONGEST_GAP_S && !(isNearer && baseline.base.count > 0)) return;
    this.fixedAt = time;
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
    while (this.stepFix > FIX_FLOAT && baseline.inView.fixedPairs(this.stepFix) < FEWEST_FIXED) this.stepFix--;
  }
}
