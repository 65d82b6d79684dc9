// Integer least squares by Teunissen's LAMBDA method: decorrelate, then search a shrinking ellipsoid.
import { addressOf, addScaled } from "./kernels";
import { square } from "./scalar";

/** A search that needs more steps than this is too diffuse to decide anything. */
const MOST_STEPS = 20000;

/**
 * Fill `estimate` and `covariance`, then call `decorrelate` and `search`. The vector may start with real-valued
 * entries, such as a position: each candidate then carries their values given its integers.
 */
export class Lambda {
  readonly capacity: i32;
  readonly estimate: StaticArray<f64>;
  /** The lower triangle, in rows of `capacity`. `decorrelate` turns it into L of Q = L'DL. */
  readonly covariance: StaticArray<f64>;
  /** After `search`, best first: rows of `capacity`, and each one's squared distance from the estimate. */
  readonly candidates: StaticArray<f64>;
  readonly distances: StaticArray<f64>;
  count: i32 = 0;
  private size: i32 = 0;
  private reals: i32 = 0;
  /** The search covers the entries from this one on. */
  private first: i32 = 0;
  /** D: each entry's variance, given those after it. */
  private readonly variances: StaticArray<f64>;
  /** Row i is what a unit of decorrelated entry i adds to the original vector. */
  private readonly basis: StaticArray<f64>;
  private readonly trial: StaticArray<f64>;
  private readonly centres: StaticArray<f64>;
  private readonly strides: StaticArray<f64>;
  private readonly partial: StaticArray<f64>;

  constructor(capacity: i32, mostCandidates: i32) {
    this.capacity = capacity;
    this.estimate = new StaticArray<f64>(capacity);
    this.covariance = new StaticArray<f64>(capacity * capacity);
    this.candidates = new StaticArray<f64>(mostCandidates * capacity);
    this.distances = new StaticArray<f64>(mostCandidates);
    this.variances = new StaticArray<f64>(capacity);
    this.basis = new StaticArray<f64>(capacity * capacity);
    this.trial = new StaticArray<f64>(capacity);
    this.centres = new StaticArray<f64>(capacity);
    this.strides = new StaticArray<f64>(capacity);
    this.partial = new StaticArray<f64>(capacity + 1);
  }

  /** False if the covariance is not positive definite. */
  decorrelate(size: i32, reals: i32): bool {
    this.size = size;
    this.reals = reals;
    if (!this.factorise()) return false;
    let column = size - 2;
    while (column >= reals) {
      this.subtract(column + 1, column);
      if (this.swapIfBetter(column)) {
        column = min(column + 1, size - 2);
      } else {
        for (let row = column + 2; row < size; row++) this.subtract(row, column);
        column--;
      }
    }
    return true;
  }

  /** How many of the best-known decorrelated integers can be rounded in turn with at least this chance of success. */
  resolvable(leastSuccess: f64): i32 {
    let success = 1.0;
    for (let entry = this.size - 1; entry >= this.reals; entry--) {
      success *= roundingSuccess(this.variances[entry]);
      if (success < leastSuccess) return this.size - 1 - entry;
    }
    return this.size - this.reals;
  }

  /**
   * Finds the best values of the `depth` best-known decorrelated integers, up to `margin` beyond the nearest in
   * squared distance. The other entries stay real. False if it gave up.
   */
  search(depth: i32, margin: f64): bool {
    this.first = this.size - depth;
    this.count = 0;
    this.partial[this.size] = 0;
    let radius: f64 = Infinity;
    let level = this.size - 1;
    this.enter(level);
    for (let step = 0; step < MOST_STEPS; step++) {
      const distance =
        this.partial[level + 1] + square(this.centres[level] - this.trial[level]) / this.variances[level];
      if (distance < radius && level > this.first) {
        this.partial[level] = distance;
        this.enter(--level);
        continue;
      }
      if (distance < radius) radius = this.keep(distance, margin);
      else if (++level === this.size) return this.finish();
      // Integers are tried from the nearest outwards, on alternate sides.
      this.trial[level] += this.strides[level];
      this.strides[level] = -this.strides[level] - Math.sign(this.strides[level]);
    }
    this.count = 0;
    return false;
  }

  /** The variance that a real-valued entry keeps once the searched integers are known. */
  remainingVariance(entry: i32): f64 {
    let variance = 0.0;
    for (let row = entry; row < this.first; row++) {
      variance += square(this.covariance[row * this.capacity + entry]) * this.variances[row];
    }
    return variance;
  }

  private factorise(): bool {
    const factor = this.covariance;
    const stride = this.capacity;
    for (let row = this.size - 1; row >= 0; row--) {
      const at = row * stride;
      const variance = factor[at + row];
      if (!(variance > 0)) return false;
      this.variances[row] = variance;
      for (let other = 0; other < row; other++) {
        addScaled(addressOf(factor, other * stride), addressOf(factor, at), -factor[at + other] / variance, other + 1);
      }
      for (let column = 0; column <= row; column++) factor[at + column] /= variance;
      for (let column = 0; column < this.size; column++) this.basis[at + column] = column === row ? 1 : 0;
    }
    return true;
  }

  /** The integer Gauss transformation: takes from entry `column` the multiple of entry `row` that it follows most. */
  private subtract(row: i32, column: i32): void {
    const factor = this.covariance;
    const stride = this.capacity;
    const multiple = nearest(factor[row * stride + column]);
    if (multiple === 0) return;
    for (let at = row * stride; at < this.size * stride; at += stride)
      factor[at + column] -= multiple * factor[at + row];
    this.estimate[column] -= multiple * this.estimate[row];
    addScaled(addressOf(this.basis, row * stride), addressOf(this.basis, column * stride), multiple, this.size);
  }

  /** Swaps an entry with the next if that puts the better-known one last, where the search starts. */
  private swapIfBetter(entry: i32): bool {
    const factor = this.covariance;
    const variances = this.variances;
    const upper = entry * this.capacity;
    const lower = upper + this.capacity;
    const link = factor[lower + entry];
    const swapped = variances[entry] + square(link) * variances[entry + 1];
    if (!(swapped < 0.99 * variances[entry + 1])) return false;
    const kept = variances[entry] / swapped;
    const newLink = (variances[entry + 1] * link) / swapped;
    variances[entry] = kept * variances[entry + 1];
    variances[entry + 1] = swapped;
    for (let column = 0; column < entry; column++) {
      const held = factor[upper + column];
      factor[upper + column] = factor[lower + column] - link * held;
      factor[lower + column] = kept * held + newLink * factor[lower + column];
    }
    factor[lower + entry] = newLink;
    for (let row = entry + 2; row < this.size; row++) swap(factor, row * this.capacity + entry, 1);
    for (let column = this.reals; column < this.size; column++) swap(this.basis, upper + column, this.capacity);
    swap(this.estimate, entry, 1);
    return true;
  }

  /** An entry's estimate, given the trial values from entry `from` on. */
  private centreOf(entry: i32, from: i32): f64 {
    let centre = this.estimate[entry];
    for (let row = from; row < this.size; row++) {
      centre -= this.covariance[row * this.capacity + entry] * (this.centres[row] - this.trial[row]);
    }
    return centre;
  }

  private enter(level: i32): void {
    const centre = this.centreOf(level, level + 1);
    this.centres[level] = centre;
    this.trial[level] = nearest(centre);
    this.strides[level] = centre > this.trial[level] ? 1 : -1;
  }

  /** Files the trial among the candidates, and returns the squared distance within which more are wanted. */
  private keep(distance: f64, margin: f64): f64 {
    const most = this.distances.length;
    const stride = this.capacity;
    if (this.count < most) this.count++;
    let place = this.count - 1;
    for (; place > 0 && this.distances[place - 1] > distance; place--) {
      this.distances[place] = this.distances[place - 1];
      this.copy(this.candidates, (place - 1) * stride, this.candidates, place * stride);
    }
    this.distances[place] = distance;
    this.copy(this.trial, 0, this.candidates, place * stride);
    return min(this.distances[0] + margin, this.count === most ? this.distances[most - 1] : Infinity);
  }

  /** Completes each candidate with the entries that stay real, and takes it back to the original integers. */
  private finish(): bool {
    for (let candidate = 0; candidate < this.count; candidate++) {
      const at = candidate * this.capacity;
      this.copy(this.candidates, at, this.trial, 0);
      for (let entry = this.size - 1; entry >= 0; entry--) {
        this.centres[entry] = this.centreOf(entry, max(entry + 1, this.first));
        if (entry < this.first) this.trial[entry] = this.centres[entry];
        this.candidates[at + entry] = 0;
      }
      for (let entry = 0; entry < this.size; entry++) {
        const row = addressOf(this.basis, entry * this.capacity);
        addScaled(addressOf(this.candidates, at), row, this.trial[entry], this.size);
      }
    }
    return this.count > 0;
  }

  private copy(source: StaticArray<f64>, from: i32, target: StaticArray<f64>, to: i32): void {
    memory.copy(addressOf(target, to), addressOf(source, from), usize(this.size) << 3);
  }
}

function swap(values: StaticArray<f64>, at: i32, apart: i32): void {
  const held = values[at];
  values[at] = values[at + apart];
  values[at + apart] = held;
}

/** The chance that a normal error of this variance stays within half a cycle, by Pólya's approximation. */
function roundingSuccess(variance: f64): f64 {
  return sqrt(1 - Math.exp(-1 / (2 * Math.PI * variance)));
}
