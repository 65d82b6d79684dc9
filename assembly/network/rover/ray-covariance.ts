// The covariance of slant TEC between rays, for what the tomography leaves over.
import { MEAN_RADIUS_M, obliquity, pierce } from "../../gnss/geodesy";
import { matern, square } from "../../math/scalar";
import { Vector } from "../../math/vector";
import { StationRay } from "../range/station-ray";
import { Station } from "../station";

const MAX_POINTS = 384;

// Vertical TEC lies on two shells. On each it has a level, a broad part, and a fine part such as travelling waves make.
// These set the covariance's shape; its scale is learned from the samples.
const LOWER_SHELL_M: f64 = 250e3;
const UPPER_SHELL_M: f64 = 600e3;
const UPPER_SHARE: f64 = 0.4;
const LEVEL_TEC: f64 = 3;
/** Added to the level where there is no tomography to take it off. */
const UNMODELLED_LEVEL_TEC: f64 = 15;
const BROAD_TEC: f64 = 2;
const BROAD_M: f64 = 1200e3;
const FINE_TEC: f64 = 0.17;
const FINE_M: f64 = 90e3;
/** The share of the tomography's prediction that is applied, and its standard error. */
const MODEL_SHARE: f64 = 0.8;
const MODEL_SHARE_SIGMA: f64 = 0.3;
/** What looks like TEC: an antenna's phase centres that differ in height, and multipath in the zenith. */
const ANTENNA_TEC: f64 = 0.12;
const MULTIPATH_TEC: f64 = 0.04;

const apart = new Vector();

class PiercePoint {
  readonly point: Vector = new Vector();
  obliquity: f64 = 0;

  set(station: Station, ray: StationRay, heightM: f64): void {
    pierce(station.site, ray.direction, heightM, this.point);
    this.obliquity = obliquity(ray.sinElevation, heightM);
  }

  covariance(other: PiercePoint): f64 {
    apart.setSum(this.point, other.point, -1);
    const distanceM = apart.length() * MEAN_RADIUS_M;
    const broad = square(BROAD_TEC) * matern(distanceM / BROAD_M);
    const fine = square(FINE_TEC) * matern(distanceM / FINE_M);
    return this.obliquity * other.obliquity * (square(LEVEL_TEC) + broad + fine);
  }
}

class RayNode {
  ray: StationRay | null = null;
  station: i32 = 0;
  sinElevation: f64 = 0;
  modelTec: f64 = 0;
  unmodelledTec: f64 = 0;
  readonly lower: PiercePoint = new PiercePoint();
  readonly upper: PiercePoint = new PiercePoint();
}

export class RayCovariance {
  count: i32 = 0;
  private readonly points: StaticArray<RayNode> = new StaticArray<RayNode>(MAX_POINTS);
  private readonly covariances: StaticArray<f64> = new StaticArray<f64>(MAX_POINTS * MAX_POINTS);

  constructor() {
    for (let index = 0; index < MAX_POINTS; index++) this.points[index] = new RayNode();
  }

  get room(): i32 {
    return MAX_POINTS - this.count;
  }

  /** The ray's point, added if it is new. There must be `room`. */
  pointOf(station: Station, ray: StationRay): i32 {
    for (let index = 0; index < this.count; index++) if (this.points[index].ray === ray) return index;
    station.consultTomography();
    const added = this.count++;
    const point = this.points[added];
    point.ray = ray;
    point.station = station.index;
    point.sinElevation = ray.sinElevation;
    point.modelTec = isNaN(ray.modelTec) ? 0 : ray.modelTec;
    point.lower.set(station, ray, LOWER_SHELL_M);
    point.upper.set(station, ray, UPPER_SHELL_M);
    point.unmodelledTec = isNaN(ray.modelTec) ? UNMODELLED_LEVEL_TEC * obliquity(ray.sinElevation, 400e3) : 0;
    for (let index = 0; index <= added; index++) {
      const covariance = this.between(point, this.points[index]);
      this.covariances[added * MAX_POINTS + index] = covariance;
      this.covariances[index * MAX_POINTS + added] = covariance;
    }
    return added;
  }

  /** What is expected of the difference of two points before any is observed. */
  expected(point: i32, less: i32): f64 {
    return MODEL_SHARE * (this.points[point].modelTec - this.points[less].modelTec);
  }

  /** The covariance of the differences a - b and c - d. */
  covariance(a: i32, b: i32, c: i32, d: i32): f64 {
    const values = this.covariances;
    return (
      values[a * MAX_POINTS + c] - values[a * MAX_POINTS + d] - values[b * MAX_POINTS + c] + values[b * MAX_POINTS + d]
    );
  }

  private between(one: RayNode, other: RayNode): f64 {
    let covariance = (1 - UPPER_SHARE) * one.lower.covariance(other.lower);
    covariance += UPPER_SHARE * one.upper.covariance(other.upper);
    covariance += square(MODEL_SHARE_SIGMA) * one.modelTec * other.modelTec + one.unmodelledTec * other.unmodelledTec;
    if (one.station === other.station) covariance += square(ANTENNA_TEC) * one.sinElevation * other.sinElevation;
    if (one === other) covariance += square(MULTIPATH_TEC / one.sinElevation);
    return covariance;
  }
}
