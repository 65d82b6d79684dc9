// Compact RINEX 1 and 3 (Hatanaka), decoded straight into the epoch. Text is sent as its changes since the last
// epoch, and each observation as a difference of some order.

import { digitAt, eightDigitsAt, isBlank, leadingDigits, MINUS, numberOf, SPACE } from "../../bytes/reading/decimals";
import { byteAt } from "../../bytes/reading/lines";
import { SATELLITES } from "../../contract/constellations";
import {
  EPOCH_LINE_BYTES,
  MAX_TYPES,
  NOT_A_SATELLITE,
  RECORD_READ,
  RECORD_UNREADABLE,
} from "../../contract/text-layout";
import { readSatellite } from "./fields";
import { completeSatellite, typeCountOf } from "./signals";
import { epoch, file, indicators, values } from "./state";

const AMPERSAND = 0x26;
const MAX_ORDER = 5;
/** An F14.3 in thousandths. */
const MAX_VALUE: i64 = 10000000000000;
/** Their differences may have one more digit. */
const MAX_DIGITS = 15;

// One observation type of one satellite: the value and its differences of rising order as i64, then four bytes.
const ORDER_AT = 8 * (MAX_ORDER + 1);
const FULL_ORDER_AT = ORDER_AT + 1;
const IS_STARTED_AT = ORDER_AT + 2;
const INDICATOR_AT = ORDER_AT + 3;
const SERIES_BYTES = ORDER_AT + 8;

/** Never written as a whole, so the pages of satellites that do not occur take no memory. */
const allSeries = <i32>heap.alloc(SATELLITES * MAX_TYPES * SERIES_BYTES);
const epochLine = <i32>heap.alloc(EPOCH_LINE_BYTES);
const lastEpochs = new StaticArray<i32>(SATELLITES);
let epochNumber = 0;

export function epochLineBuffer(): i32 {
  return epochLine;
}

function changed(character: i32, change: i32): i32 {
  return change === SPACE ? character : change === AMPERSAND ? SPACE : change;
}

/** Brings the epoch line up to date. No series continues across a full one. */
export function applyEpochChanges(start: i32, end: i32, isFull: bool): void {
  if (isFull) memory.fill(epochLine, <u8>SPACE, EPOCH_LINE_BYTES);
  epochNumber += isFull ? 2 : 1;
  for (let column = 0; column < min(end - start, EPOCH_LINE_BYTES); column++) {
    store<u8>(epochLine + column, changed(byteAt(epochLine + column), byteAt(start + column)));
  }
}

/** One field for each type, parted by single spaces, then the changes to the indicators. */
export function readCompactRecord(start: i32, end: i32): i32 {
  if (epoch.awaitsClock) {
    epoch.awaitsClock = false;
    return RECORD_READ;
  }
  const satellite = readSatellite(epochLine + (file.isRinex2 ? 32 : 41) + 3 * epoch.done, file.defaultSystem);
  if (satellite === NOT_A_SATELLITE || (satellite >= 0 && !readSatelliteLine(satellite, start, end))) {
    return RECORD_UNREADABLE;
  }
  completeSatellite(satellite);
  return RECORD_READ;
}

function readSatelliteLine(satellite: i32, start: i32, end: i32): bool {
  const typeCount = typeCountOf(satellite);
  const first = allSeries + satellite * MAX_TYPES * SERIES_BYTES;
  if (lastEpochs[satellite] !== epochNumber - 1) memory.fill(first, 0, typeCount * SERIES_BYTES);
  lastEpochs[satellite] = epochNumber;
  let at = start;
  for (let type = 0; type < typeCount; type++) {
    at = readField(first + type * SERIES_BYTES, type, at, end) + 1;
    if (at === 0) return false;
  }
  // Two characters for each type: loss of lock, then signal strength.
  for (let type = 0; type < typeCount; type++, at += 2) {
    const indicator = first + type * SERIES_BYTES + INDICATOR_AT;
    if (at < end) store<u8>(indicator, changed(byteAt(indicator), byteAt(at)));
    indicators[type] = load<u8>(indicator);
  }
  return typeCount === 0 || isBlank(at, end);
}

/** Sets `values[type]`. Returns the field's end, or -1 if it cannot be read. */
function readField(series: i32, type: i32, start: i32, end: i32): i32 {
  if (start >= end || byteAt(start) === SPACE) {
    store<bool>(series + IS_STARTED_AT, false);
    if (file.isRinex2) store<u8>(series + INDICATOR_AT, SPACE);
    values[type] = 0;
    return start;
  }
  const isStart = start + 1 < end && byteAt(start + 1) === AMPERSAND;
  const sign = isStart ? start + 2 : start;
  const first = byteAt(sign) === MINUS ? sign + 1 : sign;
  // Most differences are short, and their length is too random for a loop.
  const digits = eightDigitsAt(first);
  const length = min(leadingDigits(digits), end - first);
  if (length <= 0) return -1;
  let number = <i64>numberOf(digits << (64 - 8 * length));
  let at = first + length;
  for (; at < end && digitAt(at) <= 9; at++) number = number * 10 + digitAt(at);
  if (at - first > MAX_DIGITS || (at < end && byteAt(at) !== SPACE)) return -1;
  if (isStart ? digitAt(start) > <u32>MAX_ORDER : !load<bool>(series + IS_STARTED_AT)) return -1;
  if (isStart) begin(series, digitAt(start));
  const value = advance(series, first > sign ? -number : number);
  values[type] = <f64>value / 1000;
  return abs(value) < MAX_VALUE ? at : -1;
}

function begin(series: i32, fullOrder: i32): void {
  store<i8>(series + ORDER_AT, -1);
  store<i8>(series + FULL_ORDER_AT, fullOrder);
  store<bool>(series + IS_STARTED_AT, true);
}

/** The order rises by one with each epoch, until it is the full one. */
function advance(series: i32, difference: i64): i64 {
  const order = min(<i32>load<i8>(series + ORDER_AT) + 1, <i32>load<i8>(series + FULL_ORDER_AT));
  store<i8>(series + ORDER_AT, order);
  let value = difference;
  store<i64>(series + 8 * order, value);
  for (let term = series + 8 * (order - 1); term >= series; term -= 8) {
    value += load<i64>(term);
    store<i64>(term, value);
  }
  return value;
}
