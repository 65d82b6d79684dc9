// Observation records as RINEX 2, 3 and 4 write them (RINEX 2.11 table A2, RINEX 3.05 table A3).

import { isBlank, MINUS, numberOf, POINT, readReal, SPACE, ZERO } from "../../bytes/reading/decimals";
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
/** A bit for each column of a value but the point's. */
const DIGIT_COLUMNS = 0x3bff;
const FIELD_WIDTH = 16;
const LIST_COLUMN = 32;
const SATELLITES_PER_LINE = 12;
const TYPES_PER_LINE = 5;

const listed = new StaticArray<i32>(MAX_SATELLITES);

/** An F14.3, 0 for a blank field or a bare zero, and NaN for anything else. */
function readValue(start: i32, lineEnd: i32): f64 {
  const end = start + VALUE_WIDTH;
  if (end > lineEnd) return isBlank(start, lineEnd) ? 0 : NaN;
  const text = v128.load(start);
  const first = ctz(~i8x16.bitmask(i8x16.eq(text, i8x16.splat(<i8>SPACE))));
  if (first >= VALUE_WIDTH) return 0;
  if (byteAt(start + POINT_COLUMN) !== POINT) return readReal(start, end) === 0 ? 0 : NaN;
  const isNegative = byteAt(start + first) === MINUS;
  const digits = i8x16.sub(text, i8x16.splat(<i8>ZERO));
  const areDigits = i8x16.lt_u(digits, i8x16.splat(10));
  const wanted = DIGIT_COLUMNS & (-1 << (first + i32(isNegative)));
  if ((i8x16.bitmask(areDigits) & DIGIT_COLUMNS) !== wanted) return NaN;
  // The 13 digits to the right, without the point. The last lanes of the second vector are zeros.
  const joined = i8x16.shuffle(
    v128.and(digits, areDigits),
    i8x16.splat(0),
    31,
    31,
    31,
    0,
    1,
    2,
    3,
    4,
    5,
    6,
    7,
    8,
    9,
    11,
    12,
    13,
  );
  const thousandths = <i64>(
    (numberOf(i64x2.extract_lane(joined, 0)) * 100000000 + numberOf(i64x2.extract_lane(joined, 1)))
  );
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
