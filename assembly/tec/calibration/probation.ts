// After an interruption the receiver, its cable or its antenna may have changed. Each system and pair gets a state for
// the jump in its biases. What is reported lies between "nothing jumped" and "all may have", by their odds.
import { STATE_JUMP, STATE_RECEIVER } from "../../contract/state-layout";
import { square } from "../../math/scalar";
import { Track, visible } from "../track";
import { levelTec } from "./ionosphere";
import { JumpTest } from "./jump-test";
import { irregularity, varianceFactor } from "./sky-fit";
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
/** The model's lasting errors look like a jump: of a constant, a share of vertical TEC, and some minutes of ROTI. */
const FLOOR_TEC: f64 = 1;
const FLOOR_SHARE: f64 = 0.04;
const FLOOR_ROTI_MINUTES: f64 = 40;
/** A storm takes this long to show in ROTI, and bad first codes to give way. Until then nothing is proven. */
const SETTLING_S: f64 = 600;
/** One or two rays may lie in a structure that the model lacks. */
const FEWEST_RAYS = 3;

const test = new JumpTest(24);
const slots = new StaticArray<i32>(test.capacity);
let count = 0;
let startedAt = 0.0;
let settled = false;
/** The worst of the sky since then: what a storm has put into the jumps stays there when it is over. */
let roughest = 1.0;
let highestRoti = 0.0;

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
  settled = false;
  roughest = 1;
  highestRoti = 0;
  for (let slot = 0; slot < filter.size; slot++) {
    if (kindAt(slot) !== STATE_RECEIVER) continue;
    const jump = findJump(keys[slot]);
    if (jump >= 0) filter.addVariance(jump, max(square(spreadTec) - filter.variance(jump), 0));
    else if (count < test.capacity && makeRoom(1))
      slots[count++] = addState(withKind(keys[slot], STATE_JUMP), 0, square(spreadTec));
  }
  weighJumps();
}

/** Frees the jump of the track's system again. False outside a probation. */
export function loosenJump(track: Track, variance: f64): bool {
  const jump = jumpOf(track);
  if (jump < 0) return false;
  filter.addVariance(jump, variance);
  startedAt = track.lastSeen;
  settled = false;
  return true;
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
  roughest = max(roughest, varianceFactor());
  highestRoti = max(highestRoti, irregularity());
  const floorVariance = roughest * square(FLOOR_TEC + FLOOR_SHARE * levelTec() + FLOOR_ROTI_MINUTES * highestRoti);
  test.count = count;
  for (let i = 0; i < count; i++) {
    test.values[i] = filter.state[slots[i]];
    test.floors[i] = floorVariance / 4 + (raysOf(slots[i]) < FEWEST_RAYS ? square(test.values[i]) : 0);
    for (let j = 0; j < count; j++) test.setCovariance(i, j, filter.covariance(slots[i], slots[j]));
  }
  test.weigh(square(JUMP_SPREAD_TEC), floorVariance + (settled ? 0 : square(levelTec())));
}

/** The probability that the receiver's biases have changed. */
export function jumpProbability(): f64 {
  return count === 0 ? 0 : test.probability;
}

export function isSettled(): bool {
  return settled;
}

/** The jump that stands out most. */
export function clearestJumpTec(): f64 {
  return test.values[test.clearest];
}

export function removeJumps(): void {
  while (count > 0) removeState(slots[--count]);
}

/** Settles that nothing jumped, once the time is up. */
export function advanceProbation(time: f64): void {
  settled = abs(time - startedAt) >= SETTLING_S;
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
