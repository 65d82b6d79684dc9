// Bierman's modified Bryson-Frazier smoother. Going back through a filter's steps, it carries what all later observations
// say as a vector λ and a matrix Λ. Wherever the filter had x and P, the smoothed ones are x + Pλ and P - PΛP.
import { JOURNAL_STATES } from "../contract/journal-layout";
import { addressOf, addScaled, untouchedArray } from "../math/kernels";
import { indexOf, rowStart } from "../math/triangle";

const vector = new StaticArray<f64>(JOURNAL_STATES);
/** The lower triangle of Λ, row after row. */
const triangle = untouchedArray<f64>(rowStart(JOURNAL_STATES));
const product = new StaticArray<f64>(JOURNAL_STATES);
/** From here on, all is zero. */
let extent = 0;

function dot(first: usize, second: usize, count: i32): f64 {
  let sum = 0.0;
  for (let at: usize = 0; at < usize(count) << 3; at += 8) sum += load<f64>(first + at) * load<f64>(second + at);
  return sum;
}

/** Adds `factor` times a row to `product`, and returns the row's dot product with `values`: one pass for both. */
function sweep(row: usize, values: usize, factor: f64, count: i32): f64 {
  const target = addressOf(product, 0);
  const bytes = usize(count) << 3;
  const factors = f64x2.splat(factor);
  let sums = f64x2.splat(0);
  let moreSums = sums;
  let at: usize = 0;
  for (; at + 32 <= bytes; at += 32) {
    const low = v128.load(row + at);
    const high = v128.load(row + at, 16);
    sums = f64x2.add(sums, f64x2.mul(low, v128.load(values + at)));
    moreSums = f64x2.add(moreSums, f64x2.mul(high, v128.load(values + at, 16)));
    v128.store(target + at, f64x2.add(v128.load(target + at), f64x2.mul(factors, low)));
    v128.store(target + at, f64x2.add(v128.load(target + at, 16), f64x2.mul(factors, high)), 16);
  }
  sums = f64x2.add(sums, moreSums);
  const rest = i32((bytes - at) >> 3);
  inline.always(addScaled(target + at, row + at, factor, rest));
  return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1) + inline.always(dot(row + at, values + at, rest));
}

/** vᵀλ, for `size` values at this address. */
export function vectorProduct(values: usize, size: i32): f64 {
  return dot(values, addressOf(vector, 0), size);
}

/** vᵀΛv. It leaves Λv in `product`. */
export function matrixProduct(values: usize, size: i32): f64 {
  for (let row = 0; row < size; row++) {
    const value = load<f64>(values + (usize(row) << 3));
    const start = rowStart(row);
    product[row] = inline.always(sweep(addressOf(triangle, start), values, value, row)) + value * triangle[start + row];
  }
  return dot(values, addressOf(product, 0), size);
}

/** `gain` is PHᵀ, and `terms` holds each slot of H with its factor. `variance` is the innovation's. */
export function undoUpdate(gain: usize, size: i32, terms: usize, count: i32, innovation: f64, variance: f64): void {
  extent = max(extent, size);
  const weighted = (innovation - vectorProduct(gain, size)) / variance;
  const information = (matrixProduct(gain, size) / variance + 1) / variance;
  // Λ gains Hᵀwᵀ + wH, with w = information Hᵀ / 2 - ΛPHᵀ / variance.
  for (let slot = 0; slot < size; slot++) product[slot] *= -1 / variance;
  const end = terms + (usize(count) << 4);
  for (let at = terms; at < end; at += 16) product[i32(load<f64>(at))] += 0.5 * information * load<f64>(at, 8);
  for (let at = terms; at < end; at += 16) {
    const slot = i32(load<f64>(at));
    const factor = load<f64>(at, 8);
    vector[slot] += factor * weighted;
    addScaled(addressOf(triangle, rowStart(slot)), addressOf(product, 0), factor, slot + 1);
    for (let row = slot, i = rowStart(slot) + slot; row < size; i += ++row) triangle[i] += factor * product[row];
  }
}

export function undoScale(slot: i32, factor: f64): void {
  vector[slot] *= factor;
  for (let other = 0; other < extent; other++) triangle[indexOf(slot, other)] *= factor;
  triangle[indexOf(slot, slot)] *= factor;
}

export function undoMix(target: i32, source: i32, factor: f64): void {
  extent = max(extent, source + 1);
  vector[source] += factor * vector[target];
  const grown = factor * (2 * triangle[indexOf(source, target)] + factor * triangle[indexOf(target, target)]);
  for (let other = 0; other < extent; other++) {
    if (other !== source) triangle[indexOf(source, other)] += factor * triangle[indexOf(target, other)];
  }
  triangle[indexOf(source, source)] += grown;
}

export function clearAdjoint(): void {
  vector.fill(0);
  memory.fill(addressOf(triangle, 0), 0, usize(rowStart(extent)) << 3);
  extent = 0;
}
