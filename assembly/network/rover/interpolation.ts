// Kriging of the reference stations' unambiguous differenced TEC to a rover's rays. The rover lends only directions.
import { FIX_FLOAT } from "../../contract/network-layout";
import { square } from "../../math/scalar";
import { Baseline } from "../baseline/baseline";
import { MAX_TRACKS } from "../baseline/track";
import { Ray } from "../range/ray";
import { Station } from "../station";
import { Cholesky } from "./cholesky";
import { Field } from "./field";

const MAX_SAMPLES = 192;
/** Room that the samples leave in the field, for the rays of the rover and its station. */
const TARGET_POINTS = 2 * MAX_TRACKS;
/** Each group of a baseline is known up to a constant. */
const OFFSET_VARIANCE: f64 = 1e4;
/** A track that is less sure than this adds nothing. */
const WORST_SAMPLE_TEC: f64 = 2;

class Sample {
  point: i32 = 0;
  basePoint: i32 = 0;
  /** The index of the first sample with the same constant. */
  leader: i32 = 0;
  variance: f64 = 0;
  satellite: i32 = 0;
  fix: i32 = 0;
}

export class Interpolation {
  /** By target, after `predict`: TEC, its rate per second, and its variance about the targets' weighted mean. */
  readonly tec: StaticArray<f64> = new StaticArray<f64>(MAX_TRACKS);
  readonly rate: StaticArray<f64> = new StaticArray<f64>(MAX_TRACKS);
  readonly variance: StaticArray<f64> = new StaticArray<f64>(MAX_TRACKS);
  /** After `fit`: the samples' mean squared misfit to the field's covariance; NaN if too few tell. */
  misfit: f64 = NaN;
  private readonly field: Field = new Field();
  private readonly samples: StaticArray<Sample> = new StaticArray<Sample>(MAX_SAMPLES);
  private readonly factor: Cholesky = new Cholesky(MAX_SAMPLES);
  private readonly values: StaticArray<f64> = new StaticArray<f64>(MAX_SAMPLES);
  private readonly rates: StaticArray<f64> = new StaticArray<f64>(MAX_SAMPLES);
  private count: i32 = 0;
  private constants: i32 = 0;
  private targets: i32 = 0;
  private readonly points: StaticArray<i32> = new StaticArray<i32>(MAX_TRACKS);
  private readonly otherPoints: StaticArray<i32> = new StaticArray<i32>(MAX_TRACKS);
  private readonly weights: StaticArray<f64> = new StaticArray<f64>(MAX_TRACKS);
  private readonly links: StaticArray<f64> = new StaticArray<f64>(MAX_TRACKS * MAX_SAMPLES);

  constructor() {
    for (let index = 0; index < MAX_SAMPLES; index++) this.samples[index] = new Sample();
  }

  begin(): void {
    this.field.count = 0;
    this.count = 0;
    this.constants = 0;
    this.targets = 0;
  }

  /** Adds a reference baseline, as far as there is room; so the nearest come first. */
  addSamples(baseline: Baseline): void {
    let leader = -1;
    let group: i64 = -1;
    let leaderTec = 0.0;
    for (let index = 0; index < baseline.inView.count; index++) {
      const track = baseline.inView.at(index);
      const sigmaTec = track.biasSigmaM / track.carriers.metresPerTecu;
      if (this.count === MAX_SAMPLES || this.field.room < TARGET_POINTS + 2) return;
      if (!track.solved || sigmaTec > WORST_SAMPLE_TEC) continue;
      if (track.group !== group) {
        group = track.group;
        leader = this.count;
        leaderTec = track.tec;
        this.constants++;
      }
      const sample = this.samples[this.count];
      sample.point = this.field.pointOf(baseline.station, track.ray as Ray);
      sample.basePoint = this.field.pointOf(baseline.base, track.baseRay as Ray);
      sample.leader = leader;
      // A float ambiguity has already leant on a model of the ionosphere, so it counts half.
      sample.variance = 2 * square(sigmaTec);
      sample.satellite = track.satellite;
      sample.fix = track.fix;
      this.values[this.count] = track.tec - leaderTec - this.field.expected(sample.point, sample.basePoint);
      this.rates[this.count++] = track.ionosphereLine.rate / track.carriers.metresPerTecu;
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
        const shared = this.field.covariance(sample.point, sample.basePoint, other.point, other.basePoint);
        factor.values[row * MAX_SAMPLES + column] = shared + (sample.leader === other.leader ? OFFSET_VARIANCE : 0);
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
  addTarget(station: Station, ray: Ray, other: Station, otherRay: Ray): bool {
    if (this.targets === MAX_TRACKS || this.field.room < 2) return false;
    this.points[this.targets] = this.field.pointOf(station, ray);
    this.otherPoints[this.targets] = this.field.pointOf(other, otherRay);
    this.weights[this.targets++] = square(square(ray.sinElevation));
    return true;
  }

  /** Answers the targets that were added since the previous call. */
  predict(scale: f64): void {
    const targets = this.targets;
    let totalWeight = 0.0;
    for (let target = 0; target < targets; target++) {
      this.link(target);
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

  private link(target: i32): void {
    const at = target * MAX_SAMPLES;
    const point = this.points[target];
    const otherPoint = this.otherPoints[target];
    for (let index = 0; index < this.count; index++) {
      const sample = this.samples[index];
      this.links[at + index] = this.field.covariance(point, otherPoint, sample.point, sample.basePoint);
    }
    this.factor.whiten(this.links, at);
    this.tec[target] = this.field.expected(point, otherPoint) + this.dot(this.links, at, this.values, 0);
    this.rate[target] = this.dot(this.links, at, this.rates, 0);
  }

  private covariance(target: i32, other: i32): f64 {
    const points = this.points;
    const prior = this.field.covariance(
      points[target],
      this.otherPoints[target],
      points[other],
      this.otherPoints[other],
    );
    return prior - this.dot(this.links, target * MAX_SAMPLES, this.links, other * MAX_SAMPLES);
  }

  private dot(one: StaticArray<f64>, from: i32, other: StaticArray<f64>, otherFrom: i32): f64 {
    let sum = 0.0;
    for (let index = 0; index < this.count; index++) sum += one[from + index] * other[otherFrom + index];
    return sum;
  }
}
