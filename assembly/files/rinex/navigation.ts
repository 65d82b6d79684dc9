// The numbers of one RINEX navigation record. The first is its time; a blank, cut or unreadable one is NaN.

import { isBlank, readReal, SPACE } from "../../bytes/reading/decimals";
import { byteAt, readRun } from "../../bytes/reading/lines";
import { KEPLER_LINES, NAVIGATION_NUMBERS, NUMBERS_PER_LINE } from "../../contract/text-layout";
import { readTime } from "./fields";

const FIELD_WIDTH = 19;
const LABEL_COLUMN = 60;
const LETTER_R = 0x52;

const numbers = new StaticArray<f64>(NAVIGATION_NUMBERS);
let lines = 0;
let isWanted = false;
let indent = 0;
let yearDigits = 0;

export function numberBuffer(): usize {
  return changetype<usize>(numbers);
}

export function recordLines(): i32 {
  return lines;
}

/** The lines of a record that is not wanted are passed over. */
export function beginRecord(wanted: bool, firstColumn: i32, digitsOfYear: i32): void {
  isWanted = wanted;
  indent = firstColumn;
  yearDigits = digitsOfYear;
  lines = 0;
  if (wanted) numbers.fill(NaN);
}

export function readNumbers(start: i32, end: i32): void {
  if (!isWanted || ++lines > KEPLER_LINES) return;
  let index = (lines - 1) * NUMBERS_PER_LINE;
  for (let at = start + indent; index < lines * NUMBERS_PER_LINE && at + FIELD_WIDTH <= end; at += FIELD_WIDTH) {
    numbers[index] = index === 0 ? readTime(at, yearDigits, at + FIELD_WIDTH) : readReal(at, at + FIELD_WIDTH);
    index++;
  }
}

/** Reads a line if it is blank or goes on with the record. A joined file's "RINEX VERSION / TYPE" does not. */
export function continueRecord(start: i32, end: i32): bool {
  if (isBlank(start, end)) return true;
  const hasLabel = start + LABEL_COLUMN < end && byteAt(start + LABEL_COLUMN) === LETTER_R;
  if (hasLabel || byteAt(start) !== SPACE || byteAt(start + 1) !== SPACE) return false;
  readNumbers(start, end);
  return true;
}

export function continueRecords(start: i32, limit: i32): i32 {
  return readRun(start, limit, continueRecord);
}
