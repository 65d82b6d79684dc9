// After an interruption the receiver, its cable or its antenna may have changed. Each system and pair gets a state for
// the jump in its biases. Everything reported assumes that all jumps are zero, until the odds say otherwise.
import { STATE_JUMP, STATE_RECEIVER } from "../../contract/state-layout";
import { square } from "../../math/scalar";
import { Track, visible } from "../track";
import { levelTec } from "./ionosphere";
import { JumpTest } from "./jump-test";
import { varianceFactor } from "./sky-fit";
import {
  addState,
  filter,
  keys,
  kindAt,
  makeRoom,
  observeDifference,
  pairKey,
  receiverKeyOf,
  removeState,
  withKind,
} from "./states";

/** Long enough to reach a night or a dawn, when the model is at its best. */
const PROBATION_S: f64 = 12 * 3600;
export const JUMP_SPREAD_TEC: f64 = 30;
/** The model's lasting errors look like jumps of this size and this share of vertical TEC. */
const FLOOR_TEC: f64 = 1.5;
const FLOOR_SHARE: f64 = 0.05;
/** One or two rays may lie in a structure that the model lacks. */
const FEWEST_RAYS = 3;

const test = new JumpTest(24);
const slots = new StaticArray<i32>(test.capacity);
let count = 0;
let startedAt = 0.0;

export function forgetProbation(): void {
  count = 0;
}

function findJump(receiverKey: i32): i32 {
  for (let i = 0; i < count; i++) if (keys[slots[i]] === withKind(receiverKey, STATE_JUMP)) return slots[i];
  return -1;
}

function jumpOf(track: Track): i32 {
  return findJump(pairKey(STATE_RECEIVER, track.system, track.pair));
}

export function beginProbation(time: f64, spreadTec: f64): void {
  startedAt = time;
  for (let slot = 0; slot < filter.size; slot++) {
    if (kindAt(slot) !== STATE_RECEIVER) continue;
    const jump = findJump(keys[slot]);
    if (jump >= 0) filter.addVariance(jump, max(square(spreadTec) - filter.variance(jump), 0));
    else if (count < test.capacity && makeRoom(1))
      slots[count++] = addState(withKind(keys[slot], STATE_JUMP), 0, square(spreadTec));
  }
  weighJumps();
}

/** Adds the jump to an observation of phase less code. */
export function addJumpTerm(track: Track): void {
  const jump = jumpOf(track);
  if (jump >= 0) filter.term(jump, -1);
}

function raysOf(jump: i32): i32 {
  let rays = 0;
  for (let i = 0; i < visible.count; i++) {
    if (visible.tracks[i].calibration.acceptedCodes > 0 && jumpOf(visible.tracks[i]) === jump) rays++;
  }
  return rays;
}

/** Call it whenever the filter has been updated. */
export function weighJumps(): void {
  if (count === 0) return;
  const floorVariance = square(FLOOR_TEC + FLOOR_SHARE * levelTec()) * max(varianceFactor(), 1);
  test.count = count;
  for (let i = 0; i < count; i++) {
    test.values[i] = filter.state[slots[i]];
    test.floors[i] = floorVariance + (raysOf(slots[i]) < FEWEST_RAYS ? square(test.values[i]) : 0);
    for (let j = 0; j < count; j++) test.setCovariance(i, j, filter.covariance(slots[i], slots[j]));
  }
  test.weigh(square(JUMP_SPREAD_TEC), floorVariance);
}

/** The probability that the receiver's biases have changed. */
export function jumpProbability(): f64 {
  return count === 0 ? 0 : test.probability;
}

/** The jump that stands out most. */
export function clearestJumpTec(): f64 {
  return test.values[test.clearest];
}

function removeJumps(): void {
  while (count > 0) removeState(slots[--count]);
}

/** Settles that nothing jumped, once the time is up. */
export function expireProbation(time: f64): void {
  if (abs(time - startedAt) < PROBATION_S) return;
  for (let i = 0; i < count; i++) observeDifference(slots[i], -1, 0, 0);
  removeJumps();
}

/** Adds each jump to its biases. The satellites' differences, which took a day to learn, stay. */
export function acceptJumps(): void {
  for (let slot = 0; slot < filter.size; slot++) {
    const jump = findJump(receiverKeyOf(slot));
    if (jump >= 0) filter.mix(slot, jump, 1);
  }
  removeJumps();
}

/** A state, supposing that nothing jumped. */
export function steadyValue(slot: i32): f64 {
  let value = filter.state[slot];
  for (let i = 0; i < count; i++) value -= filter.covariance(slot, slots[i]) * test.weighted[i];
  return value;
}

export function steadyCovariance(a: i32, b: i32): f64 {
  let covariance = filter.covariance(a, b);
  for (let i = 0; i < count; i++) {
    const withA = filter.covariance(a, slots[i]);
    for (let j = 0; j < count && withA !== 0; j++)
      covariance -= withA * test.precision(i, j) * filter.covariance(b, slots[j]);
  }
  return covariance;
}
