// A Kalman filter of hundreds of states that come and go, with sparse measurements. It gathers the rank-one updates of
// a block of measurements and applies them in one pass, because a pass over the covariance leaves the cache.
import { addScaled } from "../../math/kernels";
import { SparseRow } from "./sparse-row";

/** A multiple of TILE, and no power of two, which would make the rows compete for the same cache lines. */
export const MAX_STATES = 3000;
const BLOCK = 32;
const TILE = 4;
const ROW_BYTES: usize = MAX_STATES * 8;

export class BlockFilter {
  size: i32 = 0;
  readonly mean: StaticArray<f64> = new StaticArray<f64>(MAX_STATES);
  /** Of the latest `innovate`. */
  innovation: f64 = 0;
  innovationVariance: f64 = 0;
  // Pages that no state reaches are never touched, and take no memory.
  private readonly covariance: usize = heap.alloc(usize(MAX_STATES) * ROW_BYTES);
  /** The true covariance is `covariance` minus the outer product of each of the first `pending` rows. */
  private readonly gains: usize = heap.alloc(usize(BLOCK) * ROW_BYTES);
  private readonly tiles: usize = heap.alloc(usize(BLOCK) * ROW_BYTES);
  private pending: i32 = 0;

  private at(row: i32, column: i32): usize {
    return this.covariance + <usize>row * ROW_BYTES + ((<usize>column) << 3);
  }

  private get(row: i32, column: i32): f64 {
    return load<f64>(this.at(row, column));
  }

  private set(row: i32, column: i32, value: f64): void {
    store<f64>(this.at(row, column), value);
    store<f64>(this.at(column, row), value);
  }

  /** Noise commutes with the pending updates, so this needs no `flush`. */
  addCovariance(row: i32, column: i32, value: f64): void {
    this.set(row, column, this.get(row, column) + value);
  }

  /** Adds the state `offset + row · states + noise`, and returns its index. The caller sees that there is room. */
  append(row: SparseRow, offset: f64, noiseVariance: f64): i32 {
    this.flush();
    const state = this.size;
    const target = this.at(state, 0);
    this.multiply(row, target);
    for (let other = 0; other < state; other++) store<f64>(this.at(other, state), this.get(state, other));
    this.set(state, state, row.dot(target) + noiseVariance);
    this.mean[state] = offset + this.predict(row);
    return this.size++;
  }

  /** The last state takes the place of the removed one. */
  remove(state: i32): void {
    this.flush();
    const last = --this.size;
    this.mean[state] = this.mean[last];
    const variance = this.get(last, last);
    for (let other = 0; other < last; other++) this.set(state, other, this.get(last, other));
    this.set(state, state, variance);
  }

  predict(row: SparseRow): f64 {
    return row.dot(changetype<usize>(this.mean));
  }

  variance(row: SparseRow): f64 {
    this.flush();
    let sum: f64 = 0;
    for (let entry = 0; entry < row.count; entry++) sum += row.weight[entry] * row.dot(this.at(row.index[entry], 0));
    return sum;
  }

  /** Weighs a measurement, which `accept` may then take in. */
  innovate(row: SparseRow, value: f64, noiseVariance: f64): void {
    const gain = this.gains + <usize>this.pending * ROW_BYTES;
    this.multiply(row, gain);
    for (let earlier = this.gains; earlier < gain; earlier += ROW_BYTES) {
      addScaled(gain, earlier, -row.dot(earlier), this.size);
    }
    this.innovation = value - this.predict(row);
    this.innovationVariance = row.dot(gain) + noiseVariance;
  }

  accept(): void {
    const gain = this.gains + <usize>this.pending * ROW_BYTES;
    addScaled(changetype<usize>(this.mean), gain, this.innovation / this.innovationVariance, this.size);
    addScaled(gain, gain, 1 / Math.sqrt(this.innovationVariance) - 1, this.size);
    if (++this.pending === BLOCK) this.flush();
  }

  /** Brings the covariance up to date. */
  private flush(): void {
    if (this.pending === 0) return;
    this.packTiles();
    for (let row = 0; row < this.size; row += TILE) {
      for (let column = row; column < this.size; column += TILE) this.subtractTile(row, column);
    }
    this.pending = 0;
  }

  /** target = covariance · row, padded with zeros to a whole tile. */
  private multiply(row: SparseRow, target: usize): void {
    memory.fill(target, 0, (<usize>this.size) << 3);
    for (let entry = 0; entry < row.count; entry++) {
      addScaled(target, this.at(row.index[entry], 0), row.weight[entry], this.size);
    }
    memory.fill(target + ((<usize>this.size) << 3), 0, (<usize>(-this.size & (TILE - 1))) << 3);
  }

  /** Reorders the gains so that all that one tile needs lies together. */
  private packTiles(): void {
    let target = this.tiles;
    for (let state = 0; state < this.size; state += TILE) {
      for (let gain = 0; gain < this.pending; gain++, target += TILE * 8) {
        const source = this.gains + <usize>gain * ROW_BYTES + ((<usize>state) << 3);
        v128.store(target, v128.load(source));
        v128.store(target, v128.load(source, 16), 16);
      }
    }
  }

  /** Sums a 4 by 4 tile of the outer products in registers, and subtracts it here and across the diagonal. */
  private subtractTile(row: i32, column: i32): void {
    let left = this.tiles + ((<usize>(row * this.pending)) << 3);
    let right = this.tiles + ((<usize>(column * this.pending)) << 3);
    const end = left + <usize>this.pending * TILE * 8;
    let a0 = f64x2.splat(0);
    let a1 = a0;
    let b0 = a0;
    let b1 = a0;
    let c0 = a0;
    let c1 = a0;
    let d0 = a0;
    let d1 = a0;
    for (; left < end; left += TILE * 8, right += TILE * 8) {
      const low = v128.load(right);
      const high = v128.load(right, 16);
      let factor = v128.load64_splat(left);
      a0 = f64x2.add(a0, f64x2.mul(factor, low));
      a1 = f64x2.add(a1, f64x2.mul(factor, high));
      factor = v128.load64_splat(left, 8);
      b0 = f64x2.add(b0, f64x2.mul(factor, low));
      b1 = f64x2.add(b1, f64x2.mul(factor, high));
      factor = v128.load64_splat(left, 16);
      c0 = f64x2.add(c0, f64x2.mul(factor, low));
      c1 = f64x2.add(c1, f64x2.mul(factor, high));
      factor = v128.load64_splat(left, 24);
      d0 = f64x2.add(d0, f64x2.mul(factor, low));
      d1 = f64x2.add(d1, f64x2.mul(factor, high));
    }
    this.subtractSquare(row, column, a0, b0);
    this.subtractSquare(row, column + 2, a1, b1);
    if (column > row) this.subtractSquare(row + 2, column, c0, d0);
    this.subtractSquare(row + 2, column + 2, c1, d1);
  }

  private subtractSquare(row: i32, column: i32, upperSum: v128, lowerSum: v128): void {
    const square = this.at(row, column);
    const mirror = this.at(column, row);
    const upper = f64x2.sub(v128.load(square), upperSum);
    const lower = f64x2.sub(v128.load(square + ROW_BYTES), lowerSum);
    v128.store(square, upper);
    v128.store(square + ROW_BYTES, lower);
    v128.store(mirror, v128.shuffle<f64>(upper, lower, 0, 2));
    v128.store(mirror + ROW_BYTES, v128.shuffle<f64>(upper, lower, 1, 3));
  }
}
