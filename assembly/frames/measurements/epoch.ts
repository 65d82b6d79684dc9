// Epochs in the layout of contract/layout.ts, for the host to copy out. A row is the address of a measurement.
import {
  EPOCH_COUNT,
  EPOCH_HEADER,
  EPOCH_LENGTH,
  EPOCH_TIME,
  MAX_MEASUREMENTS,
  MEAS_STRIDE,
} from "../../contract/layout";
import { reserve } from "../memory";

export const ROW_BYTES = 8 * MEAS_STRIDE;

export function reserveEpoch(): usize {
  return reserve(8 * EPOCH_LENGTH);
}

/** The one that UBX and SBF fill. */
export const ownEpoch = reserveEpoch();

export function epochBuffer(): usize {
  return ownEpoch;
}

export function firstRow(epoch: usize): usize {
  return epoch + 8 * EPOCH_HEADER;
}

export function endOfRows(epoch: usize): usize {
  return firstRow(epoch) + MAX_MEASUREMENTS * ROW_BYTES;
}

export function field(row: usize, index: i32): f64 {
  return load<f64>(row + 8 * index);
}

export function setField(row: usize, index: i32, value: f64): void {
  store<f64>(row + 8 * index, value);
}

/** Writes the header for the rows before `end`. */
export function closeEpoch(epoch: usize, time: f64, end: usize): void {
  setField(epoch, EPOCH_TIME, time);
  setField(epoch, EPOCH_COUNT, i32(end - firstRow(epoch)) / ROW_BYTES);
}
