// Cuts a straight ray at every voxel face that it crosses: spheres, cones of latitude and planes of longitude.
import { plasmasphereTec } from "../../gnss/plasmasphere";
import { clamp, wrapped } from "../../math/scalar";
import { Vector } from "../../math/vector";
import { Grid, LAYERS, sunFixedOffsetRad, TURN } from "./grid";
import { SparseRow } from "./sparse-row";

const MAX_CUTS = 256;
const SHORTEST_M = 0.001;

export class RayTracer {
  /** The cells of the latest `trace`. Slant TEC is the sum of each weight times its voxel's vertical content. */
  readonly cells: SparseRow = new SparseRow();
  private readonly cuts: StaticArray<f64> = new StaticArray<f64>(MAX_CUTS);
  private cutCount: i32 = 0;
  private offsetRad: f64 = 0;
  // The ray is origin + distance * direction, Earth-fixed.
  readonly origin: Vector = new Vector();
  readonly direction: Vector = new Vector();
  private readonly up: Vector = new Vector();
  private originSquared: f64 = 0;
  private along: f64 = 0;

  constructor(private readonly grid: Grid) {}

  get sinElevation(): f64 {
    return this.along / Math.sqrt(this.originSquared);
  }

  /** False unless the ray starts below the voxels and rises. */
  aim(receiver: Vector, satellite: Vector): bool {
    this.origin.copy(receiver);
    this.direction.setSum(satellite, receiver, -1);
    this.direction.scale(1 / this.direction.length());
    this.originSquared = receiver.dot(receiver);
    this.along = receiver.dot(this.direction);
    return this.along > 0 && Math.sqrt(this.originSquared) < this.grid.radiusM[0];
  }

  trace(gpsTime: f64): void {
    this.offsetRad = sunFixedOffsetRad(gpsTime);
    this.cells.clear();
    for (let layer = 0; layer < LAYERS; layer++) {
      let from = this.distanceTo(this.grid.radiusM[layer]);
      this.cutAtRings(from, this.distanceTo(this.grid.radiusM[layer + 1]));
      for (let cut = 0; cut < this.cutCount; cut++) {
        this.crossRing(layer, from, this.cuts[cut]);
        from = this.cuts[cut];
      }
    }
  }

  /** The ray's length in the lower layer, over that layer's thickness. */
  get obliquity(): f64 {
    const radiusM = this.grid.radiusM;
    return (this.distanceTo(radiusM[1]) - this.distanceTo(radiusM[0])) / (radiusM[1] - radiusM[0]);
  }

  /** The modelled TEC above the voxels. Left in the phase it would pass for bias, and the maps would lack it. */
  get plasmasphereTec(): f64 {
    this.up.copy(this.origin);
    this.up.scale(1 / Math.sqrt(this.originSquared));
    return plasmasphereTec(this.up, this.direction);
  }

  distanceTo(radiusM: f64): f64 {
    return Math.sqrt(this.along * this.along + radiusM * radiusM - this.originSquared) - this.along;
  }

  latitudeAt(distance: f64): f64 {
    const radius = Math.sqrt(this.originSquared + distance * (2 * this.along + distance));
    return Math.asin(clamp((this.origin.z + distance * this.direction.z) / radius, -1, 1));
  }

  /** Geographic. */
  longitudeAt(distance: f64): f64 {
    return Math.atan2(this.origin.y + distance * this.direction.y, this.origin.x + distance * this.direction.x);
  }

  /** Lists in order where the stretch passes from ring to ring, and then its end. */
  private cutAtRings(start: f64, end: f64): void {
    const grid = this.grid;
    // Latitude along a line has one turning point at most.
    const turning =
      (this.origin.z * this.along - this.direction.z * this.originSquared) /
      (this.direction.z * this.along - this.origin.z);
    const first = grid.ringAt(this.latitudeAt(start));
    const last = grid.ringAt(this.latitudeAt(end));
    const extreme = turning > start && turning < end ? grid.ringAt(this.latitudeAt(turning)) : first;
    this.cutCount = 0;
    for (let edge = min(extreme, min(first, last)) + 1; edge <= max(extreme, max(first, last)); edge++) {
      // The cone z² = sine² r². Its mirror image adds a needless cut, which is harmless.
      const squared = grid.edgeSine[edge] * grid.edgeSine[edge];
      const a = this.direction.z * this.direction.z - squared;
      const b = this.origin.z * this.direction.z - squared * this.along;
      const c = this.origin.z * this.origin.z - squared * this.originSquared;
      const q = -(b + copysign(Math.sqrt(Math.max(0, b * b - a * c)), b));
      this.insertCut(q / a, start, end);
      this.insertCut(c / q, start, end);
    }
    this.cuts[this.cutCount++] = end;
  }

  private insertCut(distance: f64, start: f64, end: f64): void {
    if (!(distance > start && distance < end) || this.cutCount === MAX_CUTS - 1) return;
    let place = this.cutCount++;
    for (; place > 0 && this.cuts[place - 1] > distance; place--) this.cuts[place] = this.cuts[place - 1];
    this.cuts[place] = distance;
  }

  /** Adds the voxels of a stretch that stays in one ring. */
  private crossRing(layer: i32, start: f64, end: f64): void {
    const ring = this.grid.ringAt(this.latitudeAt((start + end) / 2));
    const columnRad = TURN / this.grid.columns(ring);
    const startRad = this.longitudeAt(start) + this.offsetRad;
    const sweepRad = wrapped(this.longitudeAt(end) + this.offsetRad - startRad, TURN);
    const last = <i32>Math.floor((startRad + sweepRad) / columnRad);
    const step = sweepRad > 0 ? 1 : -1;
    let from = start;
    for (let column = <i32>Math.floor(startRad / columnRad); column !== last; column += step) {
      const faceRad = (step > 0 ? column + 1 : column) * columnRad - this.offsetRad;
      const sine = Math.sin(faceRad);
      const cosine = Math.cos(faceRad);
      const crossing =
        (this.origin.y * cosine - this.origin.x * sine) / (this.direction.x * sine - this.direction.y * cosine);
      const to = crossing > from ? Math.min(crossing, end) : from;
      this.addSegment(layer, from, to);
      from = to;
    }
    this.addSegment(layer, from, end);
  }

  private addSegment(layer: i32, from: f64, to: f64): void {
    if (to - from < SHORTEST_M) return;
    const grid = this.grid;
    const middle = (from + to) / 2;
    const weight = (to - from) / (grid.radiusM[layer + 1] - grid.radiusM[layer]);
    grid.spread(layer, this.latitudeAt(middle), this.longitudeAt(middle) + this.offsetRad, weight, this.cells);
  }
}
