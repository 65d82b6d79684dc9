// From one satellite's observations, however the file wrote them, to rows of the epoch (contract/layout.ts).

import { SATELLITES, SATELLITES_PER_SYSTEM, SIGNALS, SYSTEMS } from "../../contract/constellations";
import * as layout from "../../contract/layout";
import { HALF_CYCLE_SIGMA } from "../../contract/screening-layout";
import * as text from "../../contract/text-layout";
import { epoch, file, indicators, values } from "./state";
import { cn0Of, settleStrengths } from "./strengths";
import { countUnread } from "./unread";

const MAX_TYPES = text.MAX_TYPES;
const LOST_LOCK = 1;
const HALF_CYCLE = 2;

/** Where one signal's observations are among a satellite's. A type that the file lacks points past the last one. */
class Columns {
  signal: i32 = 0;
  code: i32 = 0;
  phase: i32 = 0;
  doppler: i32 = 0;
  strength: i32 = 0;
  sharing: i32 = 0;
}

class SystemLayout {
  typeCount: i32 = 0;
  signalCount: i32 = 0;
  unreadCount: i32 = 0;
  /** Codes and phases that belong to no signal. */
  unread: StaticArray<i32> = new StaticArray<i32>(MAX_TYPES);
  isScaled: bool = false;
  divisors: StaticArray<f64> = new StaticArray<f64>(MAX_TYPES);
  signals: StaticArray<Columns> = new StaticArray<Columns>(MAX_TYPES);

  constructor() {
    for (let index = 0; index < MAX_TYPES; index++) this.signals[index] = new Columns();
  }
}

const layouts = new StaticArray<SystemLayout>(SYSTEMS);
for (let system = 0; system < SYSTEMS; system++) layouts[system] = new SystemLayout();
const channels = new StaticArray<f64>(SATELLITES);
/** By satellite and signal: a loss of lock that waits for the next valid phase. */
const pendingLosses = new StaticArray<u8>(SATELLITES * SIGNALS);
/** By type: the count of satellites so far, when a code last took that phase. */
const takenAt = new StaticArray<i32>(MAX_TYPES + 1);
let satellitesRead = 0;
const rows = new StaticArray<f64>(layout.EPOCH_LENGTH);

export function epochBuffer(): usize {
  return changetype<usize>(rows);
}

export function clearRows(): void {
  rows[layout.EPOCH_COUNT] = 0;
}

export function typeCountOf(satellite: i32): i32 {
  return layouts[satellite / SATELLITES_PER_SYSTEM].typeCount;
}

/** Starts a system's layout anew. The host has refused a header with more than MAX_TYPES. */
export function setTypeCount(system: i32, count: i32): void {
  const own = layouts[system];
  own.typeCount = count;
  own.signalCount = own.unreadCount = 0;
  own.isScaled = false;
}

export function setDivisor(system: i32, type: i32, divisor: f64): void {
  layouts[system].divisors[type] = divisor;
  if (divisor !== 1) layouts[system].isScaled = true;
}

/** Each signal has a type of its own, so there are no more of them than of types. */
export function addSignal(
  system: i32,
  signal: i32,
  code: i32,
  phase: i32,
  doppler: i32,
  strength: i32,
  sharing: i32,
): void {
  const own = layouts[system];
  const columns = own.signals[own.signalCount++];
  columns.signal = signal;
  columns.code = code;
  columns.phase = phase;
  columns.doppler = doppler;
  columns.strength = strength;
  columns.sharing = sharing;
}

export function addUnreadType(system: i32, type: i32): void {
  const own = layouts[system];
  own.unread[own.unreadCount++] = type;
}

/** Call it before the rows are taken. */
export function completeRows(): void {
  settleStrengths(rows);
}

export function setChannel(satellite: i32, channel: f64): void {
  channels[satellite] = channel;
}

/** Takes `values` and `indicators` as this satellite's. A negative one is only counted. */
export function completeSatellite(satellite: i32): void {
  epoch.done++;
  if (satellite <= text.UNKNOWN_SATELLITES) countUnread(text.UNKNOWN_SATELLITES - satellite);
  if (satellite < 0) return;
  satellitesRead++;
  const system = satellite / SATELLITES_PER_SYSTEM;
  const own = layouts[system];
  if (own.typeCount === 0) countUnread(text.UNREAD_UNTYPED + satellite);
  for (let index = 0; index < own.unreadCount; index++) {
    if (values[own.unread[index]] !== 0) countUnread(text.UNREAD_TYPES + system * MAX_TYPES + own.unread[index]);
  }
  values[own.typeCount] = 0;
  indicators[own.typeCount] = 0;
  if (own.isScaled) for (let type = 0; type < own.typeCount; type++) values[type] /= own.divisors[type];
  for (let index = 0; index < own.signalCount; index++) addRow(satellite, own.signals[index]);
}

function known(value: f64): f64 {
  return value === 0 ? NaN : value;
}

function addRow(satellite: i32, columns: Columns): void {
  const code = values[columns.code];
  const indicator = <i32>indicators[columns.phase];
  const isUnresolved = (indicator & HALF_CYCLE) !== 0 && !file.hasHalfWavelengths;
  if (code !== 0) takenAt[columns.phase] = satellitesRead;
  const isLeftOver = columns.sharing === text.PHASE_SHARED_LAST && takenAt[columns.phase] !== satellitesRead;
  const written = code !== 0 || columns.sharing === text.PHASE_OWN || isLeftOver ? values[columns.phase] : 0.0;
  const phase = isUnresolved ? 0.0 : written;
  const key = satellite * SIGNALS + columns.signal;
  const lostLock = pendingLosses[key] | (indicator & LOST_LOCK) | i32(epoch.hasLostPower);
  pendingLosses[key] = <u8>(phase === 0 ? lostLock : 0);
  const count = <i32>rows[layout.EPOCH_COUNT];
  if (code === 0 && phase === 0) return;
  if (count === layout.MAX_MEASUREMENTS) {
    countUnread(text.UNREAD_OVERFLOW);
    return;
  }
  rows[layout.EPOCH_COUNT] = count + 1;
  const row = layout.EPOCH_HEADER + count * layout.MEAS_STRIDE;
  rows[row + layout.MEAS_SATELLITE] = satellite;
  rows[row + layout.MEAS_SIGNAL] = columns.signal;
  rows[row + layout.MEAS_CHANNEL] = channels[satellite];
  rows[row + layout.MEAS_CODE_M] = known(code);
  rows[row + layout.MEAS_PHASE_CYCLES] = known(phase);
  rows[row + layout.MEAS_DOPPLER_HZ] = known(values[columns.doppler]);
  rows[row + layout.MEAS_CN0] = cn0Of(values[columns.strength]);
  rows[row + layout.MEAS_LOST_LOCK] = phase === 0 ? 0 : lostLock;
  rows[row + layout.MEAS_PHASE_SIGMA_CYCLES] = phase === written ? NaN : HALF_CYCLE_SIGMA;
}
