// The epoch that the host has filled, indexed by satellite and band.

import { BANDS, SATELLITES_PER_SYSTEM, SIGNALS, TEC_SATELLITES } from "../contract/constellations";
import * as layout from "../contract/layout";
import { bandOf } from "./pair";
import { preferenceOf } from "./preferences";

export const epoch = new StaticArray<f64>(layout.EPOCH_LENGTH);
/** The satellites of this epoch, in ascending order. */
export const present = new StaticArray<i32>(TEC_SATELLITES);
export let presentCount: i32 = 0;

// A measurement is known by its offset in `epoch`; 0 is none. Each satellite's measurements form a list.
const firstOfSatellite = new StaticArray<i32>(TEC_SATELLITES);
const nextOfMeasurement = new StaticArray<i32>(layout.EPOCH_LENGTH);
const bestOfBand = new StaticArray<i32>(TEC_SATELLITES * BANDS);

const previousLabels = new StaticArray<f64>(layout.MAX_MEASUREMENTS);
let previousCount = 0;

const LONGEST_CODE_M: f64 = 1e10;
/** Ten years of drift at the fastest clock rate that receivers have. */
const MOST_PHASE_CYCLES: f64 = 1e13;

export function signalAt(offset: i32): i32 {
  return i32(epoch[offset + layout.MEAS_SIGNAL]);
}

export function isComplete(offset: i32): bool {
  const codeM = epoch[offset + layout.MEAS_CODE_M];
  const phaseCycles = abs(epoch[offset + layout.MEAS_PHASE_CYCLES]);
  const hasCode = i32(codeM > 0) & i32(codeM < LONGEST_CODE_M);
  return bool(i32(offset > 0) & hasCode & i32(phaseCycles > 0) & i32(phaseCycles < MOST_PHASE_CYCLES));
}

export function hasLostLock(offset: i32): bool {
  return offset > 0 && epoch[offset + layout.MEAS_LOST_LOCK] > 0;
}

export function findSignal(satellite: i32, signal: i32): i32 {
  let offset = firstOfSatellite[satellite];
  while (offset > 0 && signalAt(offset) !== signal) offset = nextOfMeasurement[offset];
  return offset;
}

/** The preferred signal with code and phase on this band. */
export function bestOnBand(satellite: i32, band: i32): i32 {
  return bestOfBand[satellite * BANDS + band];
}

/** The signal with code and phase that comes after this one in the preference of its band; 0 if there is none. */
export function nextOnBand(satellite: i32, after: i32): i32 {
  const system = satellite / SATELLITES_PER_SYSTEM;
  const passed = preferenceOf(system, signalAt(after));
  let best = 0;
  for (let offset = firstOfSatellite[satellite]; offset > 0; offset = nextOfMeasurement[offset]) {
    const preference = preferenceOf(system, signalAt(offset));
    if (bandOf(signalAt(offset)) !== bandOf(signalAt(after)) || preference <= passed || !isComplete(offset)) continue;
    if (best === 0 || preference < preferenceOf(system, signalAt(best))) best = offset;
  }
  return best;
}

function forgetPrevious(): void {
  for (let i = 0; i < presentCount; i++) {
    const satellite = present[i];
    firstOfSatellite[satellite] = 0;
    for (let band = 0; band < BANDS; band++) bestOfBand[satellite * BANDS + band] = 0;
  }
  presentCount = 0;
}

/** Whether each place in the buffer holds the same signal as before, and as complete. Most epochs do. */
function hasSameSignals(count: i32): bool {
  let differences = count ^ previousCount;
  previousCount = count;
  for (let i = 0, offset = layout.EPOCH_HEADER; i < count; i++, offset += layout.MEAS_STRIDE) {
    const label = epoch[offset + layout.MEAS_SATELLITE] * SIGNALS + epoch[offset + layout.MEAS_SIGNAL];
    const signedLabel = isComplete(offset) ? label : -label;
    differences |= i32(signedLabel !== previousLabels[i]);
    previousLabels[i] = signedLabel;
  }
  return differences === 0;
}

/** Returns false if the index of the epoch before still holds. */
export function indexEpoch(): bool {
  const count = i32(min(epoch[layout.EPOCH_COUNT], layout.MAX_MEASUREMENTS));
  if (hasSameSignals(count)) return false;
  forgetPrevious();
  for (let i = 0; i < count; i++) {
    const offset = layout.EPOCH_HEADER + i * layout.MEAS_STRIDE;
    const satellite = i32(epoch[offset + layout.MEAS_SATELLITE]);
    const signal = signalAt(offset);
    if (u32(satellite) >= u32(TEC_SATELLITES) || u32(signal) >= u32(SIGNALS)) continue;
    nextOfMeasurement[offset] = firstOfSatellite[satellite];
    firstOfSatellite[satellite] = offset;
    if (!isComplete(offset)) continue;
    const system = satellite / SATELLITES_PER_SYSTEM;
    const place = satellite * BANDS + bandOf(signal);
    const rival = bestOfBand[place];
    if (rival === 0 || preferenceOf(system, signal) < preferenceOf(system, signalAt(rival))) bestOfBand[place] = offset;
  }
  for (let satellite = 0; satellite < TEC_SATELLITES; satellite++) {
    if (firstOfSatellite[satellite] > 0) present[presentCount++] = satellite;
  }
  return true;
}
