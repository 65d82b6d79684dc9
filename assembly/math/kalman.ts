import { Journal } from "./journal";
import { addressOf, addScaled, untouchedArray } from "./kernels";
import { indexOf, rowStart } from "./triangle";

const MAX_TERMS = 64;

/**
 * A Kalman filter whose states come and go, updated one sparse observation at a time:
 * `begin`, a `term` for each state involved, `predict`, and then `update` if the observation is wanted.
 */
export class Kalman {
  readonly capacity: i32;
  /** One more than the highest slot in use. */
  size: i32 = 0;
  readonly state: StaticArray<f64>;
  /** After `predict`: each state's covariance with the prediction. */
  readonly gain: StaticArray<f64>;
  predictedVariance: f64 = 0;
  /** Records each step, for a smoother to retrace. */
  journal: Journal | null = null;
  /** The lower triangle, row after row. */
  private readonly triangle: StaticArray<f64>;
  private readonly used: StaticArray<bool>;
  private readonly termSlots: StaticArray<i32> = new StaticArray<i32>(MAX_TERMS);
  private readonly termFactors: StaticArray<f64> = new StaticArray<f64>(MAX_TERMS);
  private terms: i32 = 0;

  constructor(capacity: i32) {
    this.capacity = capacity;
    this.state = new StaticArray<f64>(capacity);
    this.gain = new StaticArray<f64>(capacity);
    this.triangle = untouchedArray<f64>(rowStart(capacity));
    this.used = new StaticArray<bool>(capacity);
  }

  /** A new state, independent of all others. Returns its slot, or -1 when the filter is full. */
  add(value: f64, variance: f64): i32 {
    let slot = 0;
    while (slot < this.size && this.used[slot]) slot++;
    if (slot === this.capacity) return -1;
    if (slot === this.size) this.size++;
    this.used[slot] = true;
    this.state[slot] = value;
    this.setCovariance(slot, slot, variance);
    return slot;
  }

  remove(slot: i32): void {
    this.scale(slot, 0);
    this.used[slot] = false;
    while (this.size > 0 && !this.used[this.size - 1]) this.size--;
  }

  clear(): void {
    const journal = this.journal;
    if (journal) journal.clear();
    memory.fill(addressOf(this.triangle, 0), 0, usize(rowStart(this.size)) << 3);
    this.state.fill(0);
    this.used.fill(false);
    this.size = 0;
  }

  covariance(a: i32, b: i32): f64 {
    return this.triangle[indexOf(a, b)];
  }

  setCovariance(a: i32, b: i32, value: f64): void {
    this.triangle[indexOf(a, b)] = value;
  }

  variance(slot: i32): f64 {
    return this.triangle[rowStart(slot) + slot];
  }

  addVariance(slot: i32, variance: f64): void {
    this.triangle[rowStart(slot) + slot] += variance;
  }

  /** state[slot] *= factor. */
  scale(slot: i32, factor: f64): void {
    const journal = this.journal;
    if (journal) journal.scale(slot, factor);
    this.state[slot] *= factor;
    for (let other = 0; other < this.size; other++) this.triangle[indexOf(slot, other)] *= factor;
    this.triangle[rowStart(slot) + slot] *= factor;
  }

  /** state[target] += factor * state[source]. */
  mix(target: i32, source: i32, factor: f64): void {
    const journal = this.journal;
    if (journal) journal.mix(target, source, factor);
    this.state[target] += factor * this.state[source];
    const grown = factor * (2 * this.covariance(target, source) + factor * this.variance(source));
    for (let other = 0; other < this.size; other++) {
      if (other !== target) this.triangle[indexOf(target, other)] += factor * this.covariance(source, other);
    }
    this.addVariance(target, grown);
  }

  begin(): void {
    this.terms = 0;
  }

  term(slot: i32, factor: f64): void {
    if (this.terms === MAX_TERMS) return;
    this.termSlots[this.terms] = slot;
    this.termFactors[this.terms++] = factor;
  }

  /** The sum of the terms. Sets `gain` and `predictedVariance`. */
  predict(): f64 {
    const gain = this.gain;
    const triangle = this.triangle;
    const size = this.size;
    memory.fill(addressOf(gain, 0), 0, usize(size) << 3);
    let value = 0.0;
    for (let term = 0; term < this.terms; term++) {
      const slot = this.termSlots[term];
      const factor = this.termFactors[term];
      value += factor * this.state[slot];
      addScaled(addressOf(gain, 0), addressOf(triangle, rowStart(slot)), factor, slot);
      for (let row = slot, at = rowStart(slot) + slot; row < size; at += ++row) gain[row] += factor * triangle[at];
    }
    let variance = 0.0;
    for (let term = 0; term < this.terms; term++) variance += this.termFactors[term] * gain[this.termSlots[term]];
    this.predictedVariance = max(variance, 0);
    return value;
  }

  /** Takes in an observation of what was just predicted: `innovation` is observed minus predicted. */
  update(innovation: f64, noiseVariance: f64): void {
    const total = this.predictedVariance + noiseVariance;
    if (!(total > 0) || !isFinite(innovation + total)) return;
    const journal = this.journal;
    if (journal) journal.update(this.gain, this.size, this.termSlots, this.termFactors, this.terms, innovation, total);
    const gain = addressOf(this.gain, 0);
    const inverse = 1 / total;
    addScaled(addressOf(this.state, 0), gain, innovation * inverse, this.size);
    for (let row = 0; row < this.size; row++) {
      const factor = this.gain[row] * inverse;
      if (factor !== 0) addScaled(addressOf(this.triangle, rowStart(row)), gain, -factor, row + 1);
    }
  }
}
