// Observation records as RINEX 2, 3 and 4 write them (RINEX 2.11 table A2, RINEX 3.05 table A3).

import { isBlank, MINUS, POINT, readDigits, readReal, SPACE, skipSpaces } from "../../bytes/reading/decimals";
import { byteAt } from "../../bytes/reading/lines";
import {
  MAX_SATELLITES,
  NOT_A_SATELLITE,
  RECORD_FOREIGN,
  RECORD_NO_LIST,
  RECORD_READ,
  RECORD_UNREADABLE,
  UNREAD_SURPLUS,
} from "../../contract/text-layout";
import { readSatellite } from "./fields";
import { completeSatellite, typeCountOf } from "./signals";
import { epoch, file, indicators, values } from "./state";
import { countUnread } from "./unread";

const POINT_COLUMN = 10;
const VALUE_WIDTH = 14;
const FIELD_WIDTH = 16;
const LIST_COLUMN = 32;
const SATELLITES_PER_LINE = 12;
const TYPES_PER_LINE = 5;

const listed = new StaticArray<i32>(MAX_SATELLITES);

/** An F14.3, 0 for a blank field or a bare zero, and NaN for anything else. */
function readValue(start: i32, lineEnd: i32): f64 {
  const end = start + VALUE_WIDTH;
  const point = start + POINT_COLUMN;
  if (end > lineEnd) return isBlank(start, lineEnd) ? 0 : NaN;
  if (byteAt(point) !== POINT) return isBlank(start, end) || readReal(start, end) === 0 ? 0 : NaN;
  const first = skipSpaces(start, point);
  const isNegative = byteAt(first) === MINUS;
  const whole = readDigits(first + i32(isNegative), point);
  const fraction = readDigits(point + 1, end);
  if (whole < 0 || fraction < 0) return NaN;
  const thousandths = whole * 1000 + fraction;
  return <f64>(isNegative ? -thousandths : thousandths) / 1000;
}

/** Reads the observations from `first` to before `last`, and returns whether all are numbers. */
function readValues(start: i32, end: i32, first: i32, last: i32): bool {
  for (let type = first, at = start; type < last; type++, at += FIELD_WIDTH) {
    const value = readValue(at, end);
    if (isNaN(value)) return false;
    values[type] = value;
    indicators[type] = <u8>(at + VALUE_WIDTH < end ? byteAt(at + VALUE_WIDTH) : SPACE);
  }
  // Some writers fill a line up with zeros.
  if (last > 0 && abs(readValue(start + (last - first) * FIELD_WIDTH, end)) > 0) countUnread(UNREAD_SURPLUS);
  return true;
}

/** From RINEX 3 on, each satellite has one line, which begins with its name. */
export function readRinex3Record(start: i32, end: i32): i32 {
  const satellite = end - start < 3 ? NOT_A_SATELLITE : readSatellite(start, file.defaultSystem);
  if (satellite === NOT_A_SATELLITE) return isBlank(start, end) ? RECORD_READ : RECORD_FOREIGN;
  if (satellite >= 0 && !readValues(start + 3, end, 0, typeCountOf(satellite))) return RECORD_UNREADABLE;
  completeSatellite(satellite);
  return RECORD_READ;
}

/** The point of the seconds stands where no observation has one. */
export function isRinex2EpochLine(start: i32, end: i32): bool {
  return start + 18 < end && byteAt(start + 18) === POINT && byteAt(start + 3) === SPACE;
}

/** In RINEX 2 an epoch's first lines list its satellites. Each then has as many lines, which may be empty. */
export function readRinex2Record(start: i32, end: i32): i32 {
  if (isRinex2EpochLine(start, end)) return RECORD_FOREIGN;
  if (epoch.listed < epoch.count) return readList(start, end) ? RECORD_READ : RECORD_NO_LIST;
  if (!readValues(start, end, epoch.nextType, lastTypeOfLine())) return RECORD_UNREADABLE;
  completeLine();
  return RECORD_READ;
}

export function readList(start: i32, end: i32): bool {
  const last = min(epoch.listed + SATELLITES_PER_LINE, epoch.count);
  for (let index = epoch.listed, at = start + LIST_COLUMN; index < last; index++, at += 3) {
    listed[index] = at + 3 > end ? NOT_A_SATELLITE : readSatellite(at, file.defaultSystem);
    if (listed[index] === NOT_A_SATELLITE) return false;
  }
  epoch.listed = last;
  return true;
}

/** All systems have the types of the first. */
function lastTypeOfLine(): i32 {
  return min(epoch.nextType + TYPES_PER_LINE, typeCountOf(0));
}

function completeLine(): void {
  epoch.nextType = lastTypeOfLine();
  if (epoch.nextType < typeCountOf(0)) return;
  epoch.nextType = 0;
  completeSatellite(listed[epoch.done]);
}

/** Passes over a line that was RECORD_UNREADABLE, and leaves its satellite out. */
export function skipSatellite(): void {
  listed[epoch.done] = NOT_A_SATELLITE;
  if (file.isRinex2) completeLine();
  else completeSatellite(NOT_A_SATELLITE);
}
