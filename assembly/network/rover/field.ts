// The covariance of slant TEC between rays, for what the tomography leaves over.
import { MEAN_RADIUS_M, obliquity, pierce } from "../../gnss/geodesy";
import { square } from "../../math/scalar";
import { Vector } from "../../math/vector";
import { Ray } from "../range/ray";
import { Station } from "../station";

const MAX_POINTS = 384;

const apart = new Vector();

class Crossing {
  readonly point: Vector = new Vector();
  obliquity: f64 = 0;

  set(station: Station, ray: Ray, heightM: f64): void {
    pierce(station.site, ray.direction, heightM, this.point);
    this.obliquity = obliquity(ray.sinElevation, heightM);
  }

  covariance(other: Crossing): f64 {
    apart.setSum(this.point, other.point, -1);
    const distanceKm = (apart.length() * MEAN_RADIUS_M) / 1000;
    const broad = square(2) * matern(distanceKm / 1200);
    const fine = square(0.25) * matern(distanceKm / 130);
    return this.obliquity * other.obliquity * (square(3) + broad + fine);
  }
}

class Point {
  ray: Ray | null = null;
  station: i32 = 0;
  sinElevation: f64 = 0;
  modelTec: f64 = 0;
  readonly lower: Crossing = new Crossing();
  readonly upper: Crossing = new Crossing();
}

/** Matérn's correlation of order 3/2: a field with gradients, but no smoother than that. */
function matern(distance: f64): f64 {
  return (1 + distance) * Math.exp(-distance);
}

export class Field {
  count: i32 = 0;
  private readonly points: StaticArray<Point> = new StaticArray<Point>(MAX_POINTS);
  private readonly covariances: StaticArray<f64> = new StaticArray<f64>(MAX_POINTS * MAX_POINTS);

  constructor() {
    for (let index = 0; index < MAX_POINTS; index++) this.points[index] = new Point();
  }

  get room(): i32 {
    return MAX_POINTS - this.count;
  }

  /** The ray's point, added if it is new. There must be `room`. */
  pointOf(station: Station, ray: Ray): i32 {
    for (let index = 0; index < this.count; index++) if (this.points[index].ray === ray) return index;
    const added = this.count++;
    const point = this.points[added];
    point.ray = ray;
    point.station = station.index;
    point.sinElevation = ray.sinElevation;
    point.modelTec = isNaN(ray.modelTec) ? 0 : ray.modelTec;
    point.lower.set(station, ray, 250 * 1e3);
    point.upper.set(station, ray, 600 * 1e3);
    for (let index = 0; index <= added; index++) {
      const covariance = this.between(point, this.points[index]);
      this.covariances[added * MAX_POINTS + index] = covariance;
      this.covariances[index * MAX_POINTS + added] = covariance;
    }
    return added;
  }

  /** What is expected of the difference of two points before any is observed. */
  expected(point: i32, less: i32): f64 {
    return 0.8 * (this.points[point].modelTec - this.points[less].modelTec);
  }

  /** The covariance of the differences a - b and c - d. */
  covariance(a: i32, b: i32, c: i32, d: i32): f64 {
    const values = this.covariances;
    return (
      values[a * MAX_POINTS + c] - values[a * MAX_POINTS + d] - values[b * MAX_POINTS + c] + values[b * MAX_POINTS + d]
    );
  }

  private between(one: Point, other: Point): f64 {
    let covariance = (1 - 0.4) * one.lower.covariance(other.lower) + 0.4 * one.upper.covariance(other.upper);
    covariance += square(0.3) * one.modelTec * other.modelTec;
    if (one.station === other.station) covariance += square(0.12) * one.sinElevation * other.sinElevation;
    if (one === other) covariance += square(0.04 / one.sinElevation);
    return covariance;
  }
}
