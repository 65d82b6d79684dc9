// The calibration filter, with a label on each state.
import { KEY_BITS, STATE_BIAS, STATE_OFFSET, STATE_SCRATCH } from "../../contract/state-layout";
import { Kalman } from "../../math/kalman";
import { Pair } from "../pair";

const CAPACITY = 480;

export const filter = new Kalman(CAPACITY);
/** 0 for a free slot. */
export const keys = new StaticArray<i32>(CAPACITY);
/** Whether a bias has had its broadcast group delay, which may count only once. */
export const hasPrior = new StaticArray<bool>(CAPACITY);
/** When a bias was last observed. */
export const usedAt = new StaticArray<f64>(CAPACITY);

export function keyOf(kind: i32, owner: i32, signal1: i32 = 0, signal2: i32 = 0): i32 {
  return (((((kind << KEY_BITS) | owner) << KEY_BITS) | signal1) << KEY_BITS) | signal2;
}

export function pairKey(kind: i32, owner: i32, pair: Pair): i32 {
  return keyOf(kind, owner, pair.signal1, pair.signal2);
}

export function kindAt(slot: i32): i32 {
  return keys[slot] >> (3 * KEY_BITS);
}

export function findState(key: i32): i32 {
  for (let slot = 0; slot < filter.size; slot++) if (keys[slot] === key) return slot;
  return -1;
}

/** The caller makes sure of room first. */
export function addState(key: i32, value: f64, variance: f64): i32 {
  const slot = filter.add(value, variance);
  keys[slot] = key;
  hasPrior[slot] = false;
  usedAt[slot] = 0;
  return slot;
}

export function removeState(slot: i32): void {
  filter.remove(slot);
  keys[slot] = 0;
}

export function clearStates(): void {
  filter.clear();
  keys.fill(0);
}

function freeSlots(): i32 {
  let free = CAPACITY;
  for (let slot = 0; slot < filter.size; slot++) if (keys[slot] !== 0) free--;
  return free;
}

function isInUse(bias: i32): bool {
  return findState(keys[bias] + ((STATE_OFFSET - STATE_BIAS) << (3 * KEY_BITS))) >= 0;
}

/** Frees slots by forgetting the biases that have gone unseen the longest. False if that is not enough. */
export function makeRoom(slots: i32): bool {
  while (freeSlots() < slots) {
    let oldest = -1;
    for (let slot = 0; slot < filter.size; slot++) {
      if (kindAt(slot) === STATE_BIAS && (oldest < 0 || usedAt[slot] < usedAt[oldest]) && !isInUse(slot)) oldest = slot;
    }
    if (oldest < 0) return false;
    removeState(oldest);
  }
  return true;
}

/** Observes `first` minus `second`; a negative `second` is left out. */
export function observeDifference(first: i32, second: i32, value: f64, variance: f64): void {
  filter.update(value - predictDifference(first, second), variance);
}

export function predictDifference(first: i32, second: i32): f64 {
  filter.begin();
  filter.term(first, 1);
  if (second >= 0) filter.term(second, -1);
  return filter.predict();
}

/** Makes two states less certain by the same unknown amount, which leaves their difference as it was. */
export function loosenTogether(first: i32, second: i32, variance: f64): void {
  filter.addVariance(first, variance);
  filter.addVariance(second, variance);
  filter.setCovariance(first, second, filter.covariance(first, second) + variance);
}

export const JUMP_KEY = keyOf(STATE_SCRATCH, 0);
