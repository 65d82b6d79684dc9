// The epoch that UBX and SBF fill, in the layout of host/model/layout.ts. The host copies it out.
import {
  EPOCH_COUNT,
  EPOCH_HEADER,
  EPOCH_LENGTH,
  EPOCH_TIME,
  MAX_MEASUREMENTS,
  MEAS_STRIDE,
} from "../../../host/model/layout";
import { reserve } from "../memory";

const epoch = reserve(8 * EPOCH_LENGTH);

/** A row is the address of a measurement's fields. */
export const FIRST_ROW = epoch + 8 * EPOCH_HEADER;
export const ROW_BYTES = 8 * MEAS_STRIDE;
export const END_OF_ROWS = FIRST_ROW + MAX_MEASUREMENTS * ROW_BYTES;

export function epochBuffer(): usize {
  return epoch;
}

export function field(row: usize, index: i32): f64 {
  return load<f64>(row + 8 * index);
}

export function setField(row: usize, index: i32, value: f64): void {
  store<f64>(row + 8 * index, value);
}

/** Writes the header for the rows before `end`. */
export function closeEpoch(time: f64, end: usize): void {
  setField(epoch, EPOCH_TIME, time);
  setField(epoch, EPOCH_COUNT, i32(end - FIRST_ROW) / ROW_BYTES);
}
