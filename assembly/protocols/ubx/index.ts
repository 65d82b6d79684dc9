// RXM-RAWX (F9 interface description, 3.17.6). It is here because in TypeScript it slows a whole replay by a tenth.
import { GLONASS, SATELLITES_PER_SYSTEM, SIGNALS } from "../../contract/constellations";
import * as layout from "../../contract/layout";
import { Lock } from "../../contract/lock";
import { HALF_CYCLE_SIGMA } from "../../contract/screening-layout";
import { soundChannel, soundCode, soundDoppler, soundPhase } from "../../contract/soundness";
import { onDropped, ubxSatellite, ubxSignal } from "./host";

const HEADER_BYTES = 16;
const MEASUREMENT_BYTES = 32;
/** So the epoch is never full. */
const MAX_COUNT = 255;

const LEAP_SECONDS_KNOWN = 1;
const CODE_VALID = 1;
const PHASE_VALID = 2;
/** Also with its half cycle resolved. */
const PHASE_USABLE = PHASE_VALID | 4;
const HALF_CYCLE_SUBTRACTED = 8;

const MAX_LOCK_MS = 64500;
/** The lock time moves in steps of up to this. */
const LOCK_STEP_S = 0.02;
const PHASE_SIGMA_STEP_CYCLES = 0.004;

/** Signals keep their places in the message for minutes, so each place remembers what its four ids stand for. */
class Place {
  ids: u32 = 0;
  /** Null where the ids name no known signal, as four zeros do. */
  lock: Lock | null = null;
  channel: f64 = NaN;
}

const payload = heap.alloc(HEADER_BYTES + MAX_COUNT * MEASUREMENT_BYTES);
const epoch = new StaticArray<f64>(layout.EPOCH_HEADER + MAX_COUNT * layout.MEAS_STRIDE);
const locks = new Map<i32, Lock>();
const places = new StaticArray<Place>(MAX_COUNT);
for (let i = 0; i < MAX_COUNT; i++) places[i] = new Place();

/** Where the host puts a payload whose length fits its count. */
export function payloadBuffer(): usize {
  return payload;
}

export function epochBuffer(): usize {
  return changetype<usize>(epoch);
}

export function secondsOfWeek(): f64 {
  return load<f64>(payload);
}

export function week(): i32 {
  return load<u16>(payload + 8);
}

/** 0 while the receiver has only its default. */
export function leapSeconds(): i32 {
  return load<u8>(payload + 12) & LEAP_SECONDS_KNOWN ? load<i8>(payload + 10) : 0;
}

export function count(): i32 {
  return load<u8>(payload + 11);
}

/** `ids` is the address of gnssId, svId, sigId and freqId. */
function identify(place: Place, ids: usize): void {
  const satellite = ubxSatellite(load<u8>(ids), load<u8>(ids + 1));
  const signal = ubxSignal(load<u8>(ids), load<u8>(ids + 2));
  const key = satellite * SIGNALS + signal;
  const isKnown = satellite >= 0 && signal >= 0;
  if (isKnown && !locks.has(key)) locks.set(key, new Lock(satellite, signal));
  place.ids = load<u32>(ids);
  place.lock = isKnown ? locks.get(key) : null;
  place.channel = satellite / SATELLITES_PER_SYSTEM === GLONASS ? soundChannel(i32(load<u8>(ids + 3)) - 7) : NaN;
}

/** Returns whether the measurement at `at` has filled the row. */
function readMeasurement(at: usize, place: Place, time: f64, row: i32): bool {
  const lock = place.lock;
  if (!lock) return false;
  const status = i32(load<u8>(at + 30));
  const codeM = status & CODE_VALID ? soundCode(load<f64>(at)) : NaN;
  const phase = (status & PHASE_USABLE) === PHASE_USABLE ? soundPhase(load<f64>(at + 8)) : NaN;
  const lockMs = i32(load<u16>(at + 24));
  const leastS = f64(lockMs) * 0.001;
  const mostS = lockMs >= MAX_LOCK_MS ? Infinity : leastS + LOCK_STEP_S;
  const lost = inline.always(lock.update(time, leastS, mostS, status & HALF_CYCLE_SUBTRACTED, !isNaN(phase)));
  const sigma = f64(load<u8>(at + 28) & 15) * PHASE_SIGMA_STEP_CYCLES;
  epoch[row + layout.MEAS_SATELLITE] = lock.satellite;
  epoch[row + layout.MEAS_SIGNAL] = lock.signal;
  epoch[row + layout.MEAS_CHANNEL] = place.channel;
  epoch[row + layout.MEAS_CODE_M] = codeM;
  epoch[row + layout.MEAS_PHASE_CYCLES] = phase;
  epoch[row + layout.MEAS_DOPPLER_HZ] = soundDoppler(load<f32>(at + 16));
  epoch[row + layout.MEAS_CN0] = load<u8>(at + 26);
  epoch[row + layout.MEAS_LOST_LOCK] = lost;
  epoch[row + layout.MEAS_PHASE_SIGMA_CYCLES] = (status & PHASE_USABLE) === PHASE_VALID ? HALF_CYCLE_SIGMA : sigma;
  return !isNaN(phase) || !isNaN(codeM);
}

export function fillEpoch(time: f64): void {
  let rows = 0;
  for (let index = 0; index < count(); index++) {
    const at = payload + HEADER_BYTES + index * MEASUREMENT_BYTES;
    const place = places[index];
    if (load<u32>(at + 20) !== place.ids) identify(place, at + 20);
    const row = layout.EPOCH_HEADER + rows * layout.MEAS_STRIDE;
    if (inline.always(readMeasurement(at, place, time, row))) rows++;
    else onDropped(load<u8>(at + 20), load<u8>(at + 21), load<u8>(at + 22));
  }
  epoch[layout.EPOCH_TIME] = time;
  epoch[layout.EPOCH_COUNT] = rows;
}
