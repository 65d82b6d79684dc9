// Kriging of the reference stations' unambiguous differenced TEC to a rover's rays. No phase of the rover is used.
import { FIX_FLOAT } from "../../contract/network-layout";
import { square } from "../../math/scalar";
import { Baseline } from "../baseline/baseline";
import { MAX_SATELLITES } from "../baseline/single-difference";
import { Cholesky } from "../cholesky";
import { StationRay } from "../range/station-ray";
import { Station } from "../station";
import { RayCovariance } from "./ray-covariance";

const MAX_SAMPLES = 192;
/** Room that the samples leave in the field, for the rays of the rover and its station. */
const TARGET_POINTS = 2 * MAX_SATELLITES;
/** Each group of a baseline is known up to a constant. */
const OFFSET_VARIANCE: f64 = 1e4;
/** Samples with a larger sigma are left out. */
const WORST_SAMPLE_TEC: f64 = 2;

class Sample {
  point: i32 = 0;
  basePoint: i32 = 0;
  /** The index of the first sample with the same constant. */
  firstOfGroup: i32 = 0;
  variance: f64 = 0;
  satellite: i32 = 0;
  fix: i32 = 0;
}

export class Interpolation {
  /** By target, after `predict`: TEC, its rate per second, and its variance about the targets' weighted mean. */
  readonly tec: StaticArray<f64> = new StaticArray<f64>(MAX_SATELLITES);
  readonly rate: StaticArray<f64> = new StaticArray<f64>(MAX_SATELLITES);
  readonly variance: StaticArray<f64> = new StaticArray<f64>(MAX_SATELLITES);
  /** After `fit`: the samples' mean squared misfit to the field's covariance; NaN if too few tell. */
  misfit: f64 = NaN;
  private readonly covariances: RayCovariance = new RayCovariance();
  private readonly samples: StaticArray<Sample> = new StaticArray<Sample>(MAX_SAMPLES);
  private readonly factor: Cholesky = new Cholesky(MAX_SAMPLES);
  private readonly values: StaticArray<f64> = new StaticArray<f64>(MAX_SAMPLES);
  private readonly rates: StaticArray<f64> = new StaticArray<f64>(MAX_SAMPLES);
  private count: i32 = 0;
  private constants: i32 = 0;
  private targets: i32 = 0;
  private readonly points: StaticArray<i32> = new StaticArray<i32>(MAX_SATELLITES);
  private readonly otherPoints: StaticArray<i32> = new StaticArray<i32>(MAX_SATELLITES);
  private readonly weights: StaticArray<f64> = new StaticArray<f64>(MAX_SATELLITES);
  private readonly crossCovariances: StaticArray<f64> = new StaticArray<f64>(MAX_SATELLITES * MAX_SAMPLES);

  constructor() {
    for (let index = 0; index < MAX_SAMPLES; index++) this.samples[index] = new Sample();
  }

  begin(): void {
    this.covariances.count = 0;
    this.count = 0;
    this.constants = 0;
    this.targets = 0;
  }

  /** Adds a reference baseline, as far as there is room; so the nearest come first. */
  addSamples(baseline: Baseline): void {
    let firstOfGroup = -1;
    let group: i64 = -1;
    let firstTec = 0.0;
    for (let index = 0; index < baseline.inView.count; index++) {
      const single = baseline.inView.at(index);
      const sigmaTec = single.biasSigmaM / single.carriers.metresPerTecu;
      if (this.count === MAX_SAMPLES || this.covariances.room < TARGET_POINTS + 2) return;
      if (!single.solved || sigmaTec > WORST_SAMPLE_TEC) continue;
      if (single.group !== group) {
        group = single.group;
        firstOfGroup = this.count;
        firstTec = single.tec;
        this.constants++;
      }
      const sample = this.samples[this.count];
      sample.point = this.covariances.pointOf(baseline.station, single.ray as StationRay);
      sample.basePoint = this.covariances.pointOf(baseline.base, single.baseRay as StationRay);
      sample.firstOfGroup = firstOfGroup;
      // A float ambiguity already depends on an ionosphere model, so its weight is halved.
      sample.variance = 2 * square(sigmaTec);
      sample.satellite = single.satellite;
      sample.fix = single.fix;
      this.values[this.count] = single.tec - firstTec - this.covariances.expected(sample.point, sample.basePoint);
      this.rates[this.count++] = single.ionosphereLine.rate / single.carriers.metresPerTecu;
    }
  }

  /** `scale` multiplies the field's covariance. */
  fit(scale: f64): void {
    const factor = this.factor;
    factor.size = this.count;
    for (let row = 0; row < this.count; row++) {
      const sample = this.samples[row];
      for (let column = row; column < this.count; column++) {
        const other = this.samples[column];
        const shared = this.covariances.covariance(sample.point, sample.basePoint, other.point, other.basePoint);
        factor.values[row * MAX_SAMPLES + column] =
          shared + (sample.firstOfGroup === other.firstOfGroup ? OFFSET_VARIANCE : 0);
      }
      factor.values[row * MAX_SAMPLES + row] += sample.variance / scale;
    }
    if (!factor.factorise()) this.count = factor.size = 0;
    factor.whiten(this.values, 0);
    factor.whiten(this.rates, 0);
    const freedom = this.count - this.constants;
    this.misfit = freedom >= 4 ? this.dot(this.values, 0, this.values, 0) / freedom : NaN;
  }

  /** The best fix that any sample of the satellite has. */
  fixOf(satellite: i32): i32 {
    let fix = FIX_FLOAT;
    for (let index = 0; index < this.count; index++) {
      if (this.samples[index].satellite === satellite) fix = max(fix, this.samples[index].fix);
    }
    return fix;
  }

  /** Asks for one ray's TEC minus another's. False if there is no room. */
  addTarget(station: Station, ray: StationRay, other: Station, otherRay: StationRay): bool {
    if (this.targets === MAX_SATELLITES || this.covariances.room < 2) return false;
    this.points[this.targets] = this.covariances.pointOf(station, ray);
    this.otherPoints[this.targets] = this.covariances.pointOf(other, otherRay);
    this.weights[this.targets++] = square(square(ray.sinElevation));
    return true;
  }

  /** Answers the targets that were added since the previous call. */
  predict(scale: f64): void {
    const targets = this.targets;
    let totalWeight = 0.0;
    for (let target = 0; target < targets; target++) {
      this.predictTarget(target);
      totalWeight += this.weights[target];
    }
    let meanVariance = 0.0;
    for (let target = 0; target < targets; target++) {
      let withMean = 0.0;
      for (let other = 0; other < targets; other++)
        withMean += (this.weights[other] / totalWeight) * this.covariance(target, other);
      this.variance[target] = this.covariance(target, target) - 2 * withMean;
      meanVariance += (this.weights[target] / totalWeight) * withMean;
    }
    for (let target = 0; target < targets; target++)
      this.variance[target] = scale * max(this.variance[target] + meanVariance, 0);
    this.targets = 0;
  }

  private predictTarget(target: i32): void {
    const at = target * MAX_SAMPLES;
    const point = this.points[target];
    const otherPoint = this.otherPoints[target];
    for (let index = 0; index < this.count; index++) {
      const sample = this.samples[index];
      this.crossCovariances[at + index] = this.covariances.covariance(
        point,
        otherPoint,
        sample.point,
        sample.basePoint,
      );
    }
    this.factor.whiten(this.crossCovariances, at);
    this.tec[target] =
      this.covariances.expected(point, otherPoint) + this.dot(this.crossCovariances, at, this.values, 0);
    this.rate[target] = this.dot(this.crossCovariances, at, this.rates, 0);
  }

  private covariance(target: i32, other: i32): f64 {
    const points = this.points;
    const prior = this.covariances.covariance(
      points[target],
      this.otherPoints[target],
      points[other],
      this.otherPoints[other],
    );
    return prior - this.dot(this.crossCovariances, target * MAX_SAMPLES, this.crossCovariances, other * MAX_SAMPLES);
  }

  private dot(one: StaticArray<f64>, from: i32, other: StaticArray<f64>, otherFrom: i32): f64 {
    let sum = 0.0;
    for (let index = 0; index < this.count; index++) sum += one[from + index] * other[otherFrom + index];
    return sum;
  }
}
