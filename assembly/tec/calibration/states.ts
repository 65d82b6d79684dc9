// The calibration filter, with a label on each state.
import { SATELLITES_PER_SYSTEM } from "../../contract/constellations";
import { KEY_BITS, STATE_BIAS, STATE_BROADCAST_DATUM, STATE_OFFSET, STATE_RECEIVER } from "../../contract/state-layout";
import { Kalman } from "../../math/kalman";
import { Pair } from "../pair";

const CAPACITY = 560;
const FIELD_MASK = (1 << KEY_BITS) - 1;
/** Added to a datum's owner for satellites that have their own: GPS by the P code, and BeiDou-3. */
export const SECOND_DATUM = 8;

export const filter = new Kalman(CAPACITY);
/** 0 for a free slot. */
export const keys = new StaticArray<i32>(CAPACITY);
/** The inverse variance with which a bias's group delay has counted. Infinite once it may count no more. */
export const priorWeights = new StaticArray<f64>(CAPACITY);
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

export function ownerAt(slot: i32): i32 {
  return (keys[slot] >> (2 * KEY_BITS)) & FIELD_MASK;
}

export function withKind(key: i32, kind: i32): i32 {
  return (kind << (3 * KEY_BITS)) | (key & ((1 << (3 * KEY_BITS)) - 1));
}

/** The key of the receiver's bias that is a part of this state; 0 if none is. */
export function receiverKeyOf(slot: i32): i32 {
  const kind = kindAt(slot);
  if (kind < STATE_BIAS || kind > STATE_BROADCAST_DATUM) return 0;
  const system = kind === STATE_BIAS ? ownerAt(slot) / SATELLITES_PER_SYSTEM : ownerAt(slot) % SECOND_DATUM;
  return keyOf(STATE_RECEIVER, system, (keys[slot] >> KEY_BITS) & FIELD_MASK, keys[slot] & FIELD_MASK);
}

export function findState(key: i32): i32 {
  for (let slot = 0; slot < filter.size; slot++) if (keys[slot] === key) return slot;
  return -1;
}

/** The caller makes sure of room first. */
export function addState(key: i32, value: f64, variance: f64): i32 {
  const slot = filter.add(value, variance);
  keys[slot] = key;
  priorWeights[slot] = 0;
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
  return findState(withKind(keys[bias], STATE_OFFSET)) >= 0;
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
