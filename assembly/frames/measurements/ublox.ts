// RXM-RAWX (F9 interface description, 3.17.6), and RXM-RAW, which u-blox 4 to 7 sent in its place.
// Both hold at most 255 measurements, so the epoch is never full.

import { GLONASS } from "../../contract/constellations";
import {
  RAW_HEADER_BYTES,
  RAW_MEASUREMENT_BYTES,
  RAWX_HEADER_BYTES,
  RAWX_MEASUREMENT_BYTES,
} from "../../contract/frame-layout";
import {
  MEAS_CHANNEL,
  MEAS_CN0,
  MEAS_CODE_M,
  MEAS_DOPPLER_HZ,
  MEAS_LOST_LOCK,
  MEAS_PHASE_CYCLES,
  MEAS_PHASE_SIGMA_CYCLES,
  MEAS_SATELLITE,
  MEAS_SIGNAL,
} from "../../contract/layout";
import { soundChannel, soundCode, soundDoppler, soundPhase } from "../../contract/soundness";
import { byteAt, littleEndian16, reserve } from "../memory";
import { legacySatellite, signalAt, systemOf, ubxSatellite, ubxSignal } from "../numbering";
import { closeEpoch, firstRow, ownEpoch, ROW_BYTES, setField } from "./epoch";
import { Locks, signalKey, updateLock } from "./locks";

const CODE_VALID = 1;
const PHASE_VALID = 2;
const HALF_CYCLE_RESOLVED = 4;
const HALF_CYCLE_SUBTRACTED = 8;
const PHASE_USABLE = PHASE_VALID | HALF_CYCLE_RESOLVED;

const MAX_LOCK_MS = 64500;
/** The lock time moves in steps of up to this. */
const LOCK_STEP_S = 0.02;
const PHASE_SIGMA_STEP_CYCLES = 0.004;

const L1_CA = signalAt("1C", 0);

const locks = new Locks();

// Signals keep their places in the message for minutes, so each place remembers what its four ids stand for.
const PLACE_IDS = 0;
/** 0 where the ids name no known signal, as four zeros do. */
const PLACE_LOCK = 4;
const PLACE_SATELLITE = 8;
const PLACE_SIGNAL = 16;
const PLACE_CHANNEL = 24;
const PLACE_BYTES = 32;
const places = reserve(255 * PLACE_BYTES);

/** `ids` is the address of gnssId, svId, sigId and freqId. */
function identify(ids: usize, place: usize): void {
  const satellite = ubxSatellite(byteAt(ids), byteAt(ids + 1));
  const signal = ubxSignal(byteAt(ids), byteAt(ids + 2));
  store<u32>(place, load<u32>(ids), PLACE_IDS);
  store<usize>(place, satellite < 0 || signal < 0 ? 0 : locks.of(signalKey(satellite, signal)), PLACE_LOCK);
  store<f64>(place, satellite, PLACE_SATELLITE);
  store<f64>(place, signal, PLACE_SIGNAL);
  store<f64>(place, systemOf(satellite) === GLONASS ? soundChannel(byteAt(ids + 3) - 7) : NaN, PLACE_CHANNEL);
}

/** Returns whether the measurement at `at` has filled the row. */
function readRawxMeasurement(at: usize, place: usize, time: f64, row: usize): bool {
  const lock = load<usize>(place, PLACE_LOCK);
  if (lock === 0) return false;
  const status = byteAt(at + 30);
  const codeM = status & CODE_VALID ? soundCode(load<f64>(at)) : NaN;
  const phase = (status & PHASE_USABLE) === PHASE_USABLE ? soundPhase(load<f64>(at + 8)) : NaN;
  setField(row, MEAS_SATELLITE, load<f64>(place, PLACE_SATELLITE));
  setField(row, MEAS_SIGNAL, load<f64>(place, PLACE_SIGNAL));
  setField(row, MEAS_CHANNEL, load<f64>(place, PLACE_CHANNEL));
  setField(row, MEAS_CODE_M, codeM);
  setField(row, MEAS_PHASE_CYCLES, phase);
  setField(row, MEAS_DOPPLER_HZ, soundDoppler(load<f32>(at + 16)));
  setField(row, MEAS_CN0, byteAt(at + 26));
  setField(row, MEAS_PHASE_SIGMA_CYCLES, f64(byteAt(at + 28) & 15) * PHASE_SIGMA_STEP_CYCLES);

  const lockMs = littleEndian16(at + 24);
  const lockS = f64(lockMs) * 0.001;
  const mostS = lockMs >= MAX_LOCK_MS ? Infinity : lockS + LOCK_STEP_S;
  const hasPhase = !isNaN(phase);
  const lost = inline.always(updateLock(lock, time, lockS, mostS, status & HALF_CYCLE_SUBTRACTED, hasPhase));
  setField(row, MEAS_LOST_LOCK, lost);
  return hasPhase || !isNaN(codeM);
}

/** Fills the epoch from a payload whose length fits its count. */
export function readRawx(payload: usize, time: f64): void {
  const first = payload + RAWX_HEADER_BYTES;
  const end = first + byteAt(payload + 11) * RAWX_MEASUREMENT_BYTES;
  let row = firstRow(ownEpoch);
  for (let at = first, place = places; at < end; at += RAWX_MEASUREMENT_BYTES, place += PLACE_BYTES) {
    if (load<u32>(at + 20) !== load<u32>(place, PLACE_IDS)) identify(at + 20, place);
    if (inline.always(readRawxMeasurement(at, place, time, row))) row += ROW_BYTES;
  }
  closeEpoch(ownEpoch, time, row);
}

function readRawMeasurement(at: usize, row: usize): bool {
  const satellite = legacySatellite(byteAt(at + 20));
  const codeM = soundCode(load<f64>(at + 8));
  // RINEX's loss-of-lock indicator.
  const indicator = byteAt(at + 23);
  setField(row, MEAS_SATELLITE, satellite);
  setField(row, MEAS_SIGNAL, L1_CA);
  setField(row, MEAS_CHANNEL, NaN);
  setField(row, MEAS_CODE_M, codeM);
  setField(row, MEAS_PHASE_CYCLES, indicator & 2 ? NaN : soundPhase(load<f64>(at)));
  setField(row, MEAS_DOPPLER_HZ, soundDoppler(load<f32>(at + 16)));
  setField(row, MEAS_CN0, load<i8>(at + 22));
  setField(row, MEAS_LOST_LOCK, indicator & 1);
  setField(row, MEAS_PHASE_SIGMA_CYCLES, NaN);
  return satellite >= 0 && !isNaN(codeM);
}

/** As `readRawx`. */
export function readRaw(payload: usize, time: f64): void {
  const first = payload + RAW_HEADER_BYTES;
  const end = first + byteAt(payload + 6) * RAW_MEASUREMENT_BYTES;
  let row = firstRow(ownEpoch);
  for (let at = first; at < end; at += RAW_MEASUREMENT_BYTES) if (readRawMeasurement(at, row)) row += ROW_BYTES;
  closeEpoch(ownEpoch, time, row);
}
