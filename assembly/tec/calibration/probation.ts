// After an interruption the receiver, its cable or its antenna may have changed. A state for a jump common to all
// biases finds out, while everything reported assumes that the jump is zero.
import { square } from "../../math/scalar";
import { addState, filter, JUMP_KEY, makeRoom, observeDifference, removeState } from "./states";

const PROBATION_S: f64 = 3 * 3600;
const JUMP_SPREAD_TEC: f64 = 30;
/** Smaller jumps cannot be told from the errors of the model, and are followed without notice. */
const SMALLEST_JUMP_TEC: f64 = 5;

let jump = -1;
let startedAt = 0.0;

export function forgetProbation(): void {
  jump = -1;
}

/** Settles that nothing jumped. */
function endProbation(): void {
  if (jump < 0) return;
  observeDifference(jump, -1, 0, 0);
  removeState(jump);
  jump = -1;
}

export function beginProbation(time: f64): void {
  if (jump < 0 && makeRoom(1)) jump = addState(JUMP_KEY, 0, square(JUMP_SPREAD_TEC));
  startedAt = time;
}

/** Adds the jump to an observation of phase less code. */
export function addJumpTerm(): void {
  if (jump >= 0) filter.term(jump, -1);
}

/** The jump in TECU once it is significant, else 0. */
export function provenJumpTec(time: f64): f64 {
  if (jump < 0) return 0;
  if (abs(filter.state[jump]) > SMALLEST_JUMP_TEC + 3 * sqrt(filter.variance(jump))) return filter.state[jump];
  if (abs(time - startedAt) > PROBATION_S) endProbation();
  return 0;
}

/** A state, supposing that nothing jumped. */
export function steadyValue(slot: i32): f64 {
  if (jump < 0) return filter.state[slot];
  return filter.state[slot] - (filter.covariance(slot, jump) / filter.variance(jump)) * filter.state[jump];
}

export function steadyCovariance(a: i32, b: i32): f64 {
  if (jump < 0) return filter.covariance(a, b);
  return filter.covariance(a, b) - (filter.covariance(a, jump) * filter.covariance(b, jump)) / filter.variance(jump);
}
