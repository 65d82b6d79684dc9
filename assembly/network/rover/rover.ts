// A receiver of unknown and changing position: a baseline to its nearest reference station, helped by the others.
import { FIX_FLOAT, FIX_FULL, FIX_WIDE } from "../../../host/model/network-layout";
import { TEC_SATELLITES } from "../../../host/model/signals";
import { Vector } from "../../math/vector";
import { Baseline } from "../baseline/baseline";
import { MAX_TRACKS } from "../baseline/track";
import { VarianceFactor } from "../baseline/variance-factor";
import { integers, resolve } from "../fixing/resolve";
import { Ray } from "../range/ray";
import { Reference } from "../reference";
import { Station } from "../station";
import { Coasting } from "./coasting";
import { Interpolation } from "./interpolation";
import { Neighbours } from "./neighbours";
import { shareOrbitErrors } from "./orbit-errors";

/** After this long without common measurements, the rover starts cold. */
const LONGEST_GAP_S: f64 = 120;
/** The rover changes to a station that is this much nearer than its own. */
const WORTH_A_RESTART: f64 = 0.33;
const CODE_SIGMA_M: f64 = 5;
/** The fixed double differences that a fixed position needs, and the standard error that they must leave at most. */
const FEWEST_FIXED = 4;
const FIXED_SIGMA_M: f64 = 0.15;

const interpolation = new Interpolation();
const neighbours = new Neighbours();
const targetSatellites = new StaticArray<i32>(MAX_TRACKS);

/** The TEC that the reference stations predict for the rover minus the base. */
export class Correction {
  /** The filter step that gave it. */
  time: f64 = NaN;
  tec: f64 = 0;
  ratePerS: f64 = 0;
  variance: f64 = 0;
  /** The best that a reference station has for the satellite. */
  fix: i32 = FIX_FLOAT;
}

export class Rover {
  readonly baseline: Baseline;
  /** By satellite. */
  readonly corrections: StaticArray<Correction> = new StaticArray<Correction>(TEC_SATELLITES);
  stepTime: f64 = NaN;
  /** At the current epoch; the standard error is NaN if there is no position. */
  readonly position: Vector = new Vector();
  sigmaM: f64 = NaN;
  fix: i32 = FIX_FLOAT;
  private stepFix: i32 = FIX_FLOAT;
  private readonly coasting: Coasting = new Coasting();
  private readonly roughness: VarianceFactor = new VarianceFactor(1, 1, 30, 0.2);

  constructor(
    readonly station: Station,
    private readonly base: Station,
    spatialPrediction: bool,
  ) {
    this.baseline = new Baseline(station, base, spatialPrediction);
    for (let satellite = 0; satellite < TEC_SATELLITES; satellite++) this.corrections[satellite] = new Correction();
  }

  /** Takes in the epoch, after the reference stations have. */
  follow(time: f64, references: Array<Reference>): void {
    const station = this.station;
    const baseline = this.baseline;
    this.sigmaM = NaN;
    if (station.count > 0 && station.locate()) station.moveToCodePosition();
    else station.count = 0;
    station.model(time);
    if (station.count > 0) this.chooseMaster(time, references);
    baseline.follow(time);
    if (station.count === 0) return;
    if (baseline.dueForStep) this.step(time, references);
    const continuity = baseline.continuity;
    const sigmaM = Math.hypot(continuity.anchorSigmaM, continuity.offsetSigmaM);
    if (baseline.inView.count > 0 && sigmaM < CODE_SIGMA_M) {
      this.coasting.anchor(time, station, continuity.offset, sigmaM);
      this.place(continuity.offset, sigmaM);
    } else {
      this.place(this.coasting.offset, this.coasting.carryOn(time, station));
    }
  }

  /** Where the phases say little or nothing, the code position stands. */
  private place(offset: Vector, sigmaM: f64): void {
    const useful = sigmaM < CODE_SIGMA_M;
    this.position.copy(this.station.site.position);
    if (useful) this.position.setSum(this.position, offset, 1);
    this.sigmaM = useful ? sigmaM : CODE_SIGMA_M;
    this.fix = min(this.stepFix, sigmaM < FIXED_SIGMA_M ? FIX_FULL : useful ? FIX_WIDE : FIX_FLOAT);
  }

  /** The distance by which stations are ranked: those in doubt come last. */
  private remoteness(other: Station): f64 {
    return other.count === 0 ? Infinity : this.station.distanceTo(other) + (other.doubtM > 0 ? 1e8 : 0);
  }

  private chooseMaster(time: f64, references: Array<Reference>): void {
    const baseline = this.baseline;
    let nearest = this.base;
    for (let index = 0; index < references.length; index++) {
      if (this.remoteness(references[index].station) < this.remoteness(nearest)) nearest = references[index].station;
    }
    const outdone =
      baseline.base.count > 0 && this.remoteness(nearest) < WORTH_A_RESTART * this.remoteness(baseline.base);
    if (time - baseline.lastTime <= LONGEST_GAP_S && !outdone) return;
    baseline.base = nearest;
    baseline.reset();
  }

  private step(time: f64, references: Array<Reference>): void {
    const baseline = this.baseline;
    this.stepTime = time;
    this.station.consultTomography();
    this.base.consultTomography();
    baseline.base.consultTomography();
    neighbours.find(this.station, references);
    this.sampleNeighbours();
    this.predictCorrections();
    this.predictTracks();
    baseline.step();
    shareOrbitErrors(baseline, neighbours);
    resolve(baseline, Infinity);
    baseline.continuity.anchor(baseline.inView, integers.offset, integers.offsetSigmaM);
    this.stepFix =
      this.fixedPairs(FIX_FULL) >= FEWEST_FIXED
        ? FIX_FULL
        : this.fixedPairs(FIX_WIDE) >= FEWEST_FIXED
          ? FIX_WIDE
          : FIX_FLOAT;
  }

  private fixedPairs(fix: i32): i32 {
    const tracks = this.baseline.inView;
    let pairs = 0;
    for (let first = 0; first < tracks.count; ) {
      const end = tracks.groupEnd(first);
      let members = 0;
      for (; first < end; first++) if (tracks.at(first).solved && tracks.at(first).fix >= fix) members++;
      pairs += max(members - 1, 0);
    }
    return pairs;
  }

  private sampleNeighbours(): void {
    interpolation.begin();
    for (let index = 0; index < neighbours.count; index++) interpolation.addSamples(neighbours.at(index));
    interpolation.fit(this.roughness.value);
    this.roughness.add(interpolation.misfit);
  }

  private predictCorrections(): void {
    const station = this.station;
    let targets = 0;
    for (let index = 0; index < station.count; index++) {
      const ray = station.rays[index];
      const baseRay = this.base.rayTo(ray.satellite);
      if (baseRay === null || interpolation.addTarget(station, ray, this.base, baseRay) < 0) continue;
      targetSatellites[targets++] = ray.satellite;
    }
    interpolation.predict(this.roughness.value);
    for (let target = 0; target < targets; target++) {
      const correction = this.corrections[targetSatellites[target]];
      correction.time = this.stepTime;
      correction.tec = interpolation.tec[target];
      correction.ratePerS = interpolation.rate[target];
      correction.variance = interpolation.variance[target];
      correction.fix = max(interpolation.fixOf(targetSatellites[target]), FIX_FLOAT);
    }
  }

  private predictTracks(): void {
    const baseline = this.baseline;
    const tracks = baseline.inView;
    for (let index = 0; index < tracks.count; index++) {
      interpolation.addTarget(
        this.station,
        tracks.at(index).ray as Ray,
        baseline.base,
        tracks.at(index).baseRay as Ray,
      );
    }
    interpolation.predict(this.roughness.value);
    for (let index = 0; index < tracks.count; index++) {
      tracks.at(index).predictedTec = interpolation.tec[index];
      tracks.at(index).predictedSigmaTec = sqrt(interpolation.variance[index]);
    }
  }
}
