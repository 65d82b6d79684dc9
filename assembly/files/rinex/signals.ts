// From one satellite's observations, however the file wrote them, to rows of the epoch (contract/layout.ts).

import { SATELLITES, SATELLITES_PER_SYSTEM, SIGNALS, SYSTEMS } from "../../contract/constellations";
import * as layout from "../../contract/layout";
import { MAX_TYPES } from "../../contract/text-layout";
import { epoch, file, indicators, values } from "./state";

const LOST_LOCK = 1;
const HALF_CYCLE = 2;
/** RINEX 2 allows any unit. A value beyond this is not in dB-Hz. */
const MAX_CN0 = 70.0;

/** Where one signal's observations are among a satellite's. A type that the file lacks points past the last one. */
class Columns {
  signal: i32 = 0;
  code: i32 = 0;
  phase: i32 = 0;
  doppler: i32 = 0;
  strength: i32 = 0;
}

class SystemLayout {
  typeCount: i32 = 0;
  signalCount: i32 = 0;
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
  own.signalCount = 0;
  own.isScaled = false;
}

export function setDivisor(system: i32, type: i32, divisor: f64): void {
  layouts[system].divisors[type] = divisor;
  if (divisor !== 1) layouts[system].isScaled = true;
}

/** Each signal has a type of its own, so there are no more of them than of types. */
export function addSignal(system: i32, signal: i32, code: i32, phase: i32, doppler: i32, strength: i32): void {
  const own = layouts[system];
  const columns = own.signals[own.signalCount++];
  columns.signal = signal;
  columns.code = code;
  columns.phase = phase;
  columns.doppler = doppler;
  columns.strength = strength;
}

export function setChannel(satellite: i32, channel: f64): void {
  channels[satellite] = channel;
}

/** Takes `values` and `indicators` as this satellite's. A negative one is only counted. */
export function completeSatellite(satellite: i32): void {
  epoch.done++;
  if (satellite < 0) return;
  const own = layouts[satellite / SATELLITES_PER_SYSTEM];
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
  // RINEX 2 has one phase for a band, which goes to the codes that are there.
  const phase = isUnresolved || (file.isRinex2 && code === 0) ? 0.0 : values[columns.phase];
  const key = satellite * SIGNALS + columns.signal;
  const lostLock = pendingLosses[key] | (indicator & LOST_LOCK) | i32(epoch.hasLostPower);
  pendingLosses[key] = <u8>(phase === 0 ? lostLock : 0);
  const count = <i32>rows[layout.EPOCH_COUNT];
  if ((code === 0 && phase === 0) || count === layout.MAX_MEASUREMENTS) return;
  rows[layout.EPOCH_COUNT] = count + 1;
  const row = layout.EPOCH_HEADER + count * layout.MEAS_STRIDE;
  const strength = values[columns.strength];
  rows[row + layout.MEAS_SATELLITE] = satellite;
  rows[row + layout.MEAS_SIGNAL] = columns.signal;
  rows[row + layout.MEAS_CHANNEL] = channels[satellite];
  rows[row + layout.MEAS_CODE_M] = known(code);
  rows[row + layout.MEAS_PHASE_CYCLES] = known(phase);
  rows[row + layout.MEAS_DOPPLER_HZ] = known(values[columns.doppler]);
  rows[row + layout.MEAS_CN0] = strength > 0 && strength <= MAX_CN0 ? strength : NaN;
  rows[row + layout.MEAS_LOST_LOCK] = phase === 0 ? 0 : lostLock;
  rows[row + layout.MEAS_PHASE_SIGMA_CYCLES] = NaN;
}
