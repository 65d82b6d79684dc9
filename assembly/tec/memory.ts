// What the station has learned, as the host reads it to store and writes it back after a restart.
import { STATE_OFFSET } from "../contract/state-layout";
import { resetCalibration } from "./calibration/calibrator";
import { noiseFactors } from "./calibration/code-noise";
import { codeVariances } from "./calibration/codes";
import { steadyCovariance, steadyValue } from "./calibration/probation";
import { addState, filter, keys, kindAt, priorWeights, usedAt } from "./calibration/states";
import { agreement, cells, forgetMultipath } from "./multipath/model";
import { tripleOffsets } from "./triple/offsets";

export function forgetLearned(): void {
  resetCalibration();
  forgetMultipath();
}

export function stateSlots(): i32 {
  return filter.size;
}

/** 0 for a slot that holds nothing worth storing. */
export function stateKey(slot: i32): i32 {
  return kindAt(slot) < STATE_OFFSET ? keys[slot] : 0;
}

export function stateValue(slot: i32): f64 {
  return steadyValue(slot);
}

export function stateCovariance(a: i32, b: i32): f64 {
  return steadyCovariance(a, b);
}

export function stateHasPrior(slot: i32): bool {
  return priorWeights[slot] > 0;
}

export function stateUsedAt(slot: i32): f64 {
  return usedAt[slot];
}

/** Returns the state's slot, or -1 when the filter is full. */
export function restoreState(key: i32, value: f64, hadPrior: bool, lastUsed: f64): i32 {
  if (filter.size >= filter.capacity) return -1;
  const slot = addState(key, value, 0);
  priorWeights[slot] = hadPrior ? Infinity : 0;
  usedAt[slot] = lastUsed;
  return slot;
}

export function restoreCovariance(a: i32, b: i32, value: f64): void {
  if (u32(a) < u32(filter.size) && u32(b) < u32(filter.size)) filter.setCovariance(a, b, value);
}

export function codeVarianceBuffer(): usize {
  return changetype<usize>(codeVariances);
}

export function noiseFactorBuffer(): usize {
  return changetype<usize>(noiseFactors);
}

export function noiseFactorLength(): i32 {
  return noiseFactors.length;
}

export function tripleBuffer(): usize {
  return changetype<usize>(tripleOffsets);
}

export function multipathBuffer(): usize {
  return changetype<usize>(cells);
}

export function agreementBuffer(): usize {
  return changetype<usize>(agreement);
}
