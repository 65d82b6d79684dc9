// An epoch's rows (model/layout.ts) as `tec` lines, or its zenith as one such row. The host supplies all the text between the numbers.
import {
  MAX_ROWS,
  ROW_PUBLISHED,
  ROW_SATELLITE,
  ROW_SIGNAL1,
  ROW_SIGNAL2,
  ROW_STEC,
  ROW_STRIDE,
} from "../../host/model/layout";
import { CAL_NONE, CAL_PUBLISHED, CAL_SELF, LITERAL_BYTES } from "../../host/model/line-layout";
import { SATELLITES, SIGNALS } from "../../host/model/signals";
import { describePair } from "./host";
import { putLiteral } from "./literal";
import { putNumbers } from "./numbers";

export { addNumber } from "./numbers";

const ROW_BYTES = 8 * ROW_STRIDE;
const ROWS = memory.data(MAX_ROWS * ROW_BYTES, 16);
const TIME = memory.data(LITERAL_BYTES, 16);
const END = memory.data(LITERAL_BYTES, 16);
const CALIBRATIONS = memory.data((CAL_NONE + 1) * LITERAL_BYTES, 16);
/** For each satellite, the literal of its last pair of signals, and which pair that was. */
const PAIRS = memory.data(SATELLITES * LITERAL_BYTES, 16);
const PAIR_KEYS = memory.data(SATELLITES * 4, 16);

export function rowBuffer(): usize {
  return ROWS;
}

/** The last thing in memory, because a station's name may have any length. */
export function startLiteral(): usize {
  return __heap_base;
}

export function timeLiteral(): usize {
  return TIME;
}

export function calibrationLiteral(calibration: i32): usize {
  return CALIBRATIONS + calibration * LITERAL_BYTES;
}

export function endLiteral(): usize {
  return END;
}

function pairLiteral(row: usize): usize {
  const satellite = min<u32>(i32(load<f64>(row, 8 * ROW_SATELLITE)), SATELLITES - 1);
  const signal1 = i32(load<f64>(row, 8 * ROW_SIGNAL1));
  const signal2 = i32(load<f64>(row, 8 * ROW_SIGNAL2));
  const literal = PAIRS + satellite * LITERAL_BYTES;
  const key = 1 + signal1 * SIGNALS + signal2;
  if (load<i32>(PAIR_KEYS + 4 * satellite) !== key) {
    describePair(literal, satellite, signal1, signal2);
    store<i32>(PAIR_KEYS + 4 * satellite, key);
  }
  return literal;
}

function calibrationOf(row: usize): i32 {
  if (!isFinite(load<f64>(row, 8 * ROW_STEC))) return CAL_NONE;
  return load<f64>(row, 8 * ROW_PUBLISHED) === 1 ? CAL_PUBLISHED : CAL_SELF;
}

/** Writes the lines of the first `count` rows; those of satellites have a pair and a calibration. Returns the end. */
export function putLines(start: usize, count: u32, ofSatellites: bool): usize {
  let at = start;
  for (let row = ROWS, end = ROWS + min<u32>(count, MAX_ROWS) * ROW_BYTES; row < end; row += ROW_BYTES) {
    at = inline.always(putLiteral(at, startLiteral()));
    at = inline.always(putLiteral(at, TIME));
    if (ofSatellites) at = inline.always(putLiteral(at, pairLiteral(row)));
    at = putNumbers(at, row);
    if (ofSatellites) at = inline.always(putLiteral(at, calibrationLiteral(calibrationOf(row))));
    at = inline.always(putLiteral(at, END));
  }
  return at;
}
