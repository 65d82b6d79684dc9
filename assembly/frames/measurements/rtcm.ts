// The rows of the epoch that RTCM's messages fill. The host decides which messages belong to it.

import { frequencyHz, LIGHT_SPEED, SATELLITES, SIGNALS, SIGNALS_PER_BAND } from "../../contract/constellations";
import {
  EPOCH_COUNT,
  EPOCH_TIME,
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
import { soundCode } from "../../contract/soundness";
import { reserve } from "../memory";
import { systemOf } from "../numbering";
import { closeEpoch, endOfRows, field, firstRow, ROW_BYTES, reserveEpoch, setField } from "./epoch";
import { Locks, signalKey, updateLock } from "./locks";

/** Not that of UBX and SBF, which may come between two messages. */
const epoch = reserveEpoch();
/** GLONASS frequency channels by satellite, from whichever message last told. */
export const channels = new StaticArray<f64>(SATELLITES).fill(NaN);
/** By signal key, the serial number of the last epoch that it was added to. */
const addedIn = reserve(4 * SATELLITES * SIGNALS);
const locks = new Locks();

let serial = 0;
let detail = 0;
let isOpen = false;
let cameLate = false;

export function rtcmEpochBuffer(): usize {
  return epoch;
}

export function rtcmChannelBuffer(): usize {
  return changetype<usize>(channels);
}

export function beginRtcmMessage(epochSerial: i32, messageDetail: i32, epochIsOpen: bool): void {
  serial = epochSerial;
  detail = messageDetail;
  isOpen = epochIsOpen;
}

/** Whether a new signal has come, since this was last asked, for an epoch that was already closed. */
export function takeRtcmLateness(): bool {
  const late = cameLate;
  cameLate = false;
  return late;
}

function nextRow(): usize {
  return firstRow(epoch) + i32(field(epoch, EPOCH_COUNT)) * ROW_BYTES;
}

/** One signal of one satellite, as RTCM has it: everything in metres. NaN is not known. */
export function addRtcmObservation(
  satellite: i32,
  signal: i32,
  rangeM: f64,
  phaseM: f64,
  rateMps: f64,
  cn0: f64,
  leastLockS: f64,
  mostLockS: f64,
): void {
  if (u32(satellite) >= u32(SATELLITES) || u32(signal) >= u32(SIGNALS)) return;
  const key = signalKey(satellite, signal);
  if (load<i32>(addedIn + 4 * key) === serial) return;
  if (!isOpen) {
    if (!isNaN(rangeM)) cameLate = true;
    return;
  }
  const time = field(epoch, EPOCH_TIME);
  const channel = channels[satellite];
  const cyclesPerM = frequencyHz(systemOf(satellite), signal / SIGNALS_PER_BAND, channel) / LIGHT_SPEED;
  const codeM = soundCode(rangeM);
  const phase = phaseM * cyclesPerM;
  // Each kind of message may take its own whole number of cycles from the phase.
  const lost = updateLock(locks.of(key), time, leastLockS, mostLockS, detail, !isNaN(phase));
  const row = nextRow();
  if ((isNaN(phase) && isNaN(codeM)) || row >= endOfRows(epoch)) return;
  store<i32>(addedIn + 4 * key, serial);
  setField(row, MEAS_SATELLITE, satellite);
  setField(row, MEAS_SIGNAL, signal);
  setField(row, MEAS_CHANNEL, channel);
  setField(row, MEAS_CODE_M, codeM);
  setField(row, MEAS_PHASE_CYCLES, phase);
  setField(row, MEAS_DOPPLER_HZ, -rateMps * cyclesPerM);
  setField(row, MEAS_CN0, cn0 > 0 ? cn0 : NaN);
  setField(row, MEAS_LOST_LOCK, lost);
  setField(row, MEAS_PHASE_SIGMA_CYCLES, NaN);
  closeEpoch(epoch, time, row + ROW_BYTES);
}

/** Makes way for a more detailed message of this system. */
export function removeRtcmSystem(system: i32): void {
  const end = nextRow();
  let kept = firstRow(epoch);
  for (let row = kept; row < end; row += ROW_BYTES) {
    const satellite = i32(field(row, MEAS_SATELLITE));
    if (systemOf(satellite) === system) {
      store<i32>(addedIn + 4 * signalKey(satellite, i32(field(row, MEAS_SIGNAL))), 0);
      continue;
    }
    memory.copy(kept, row, ROW_BYTES);
    kept += ROW_BYTES;
  }
  closeEpoch(epoch, field(epoch, EPOCH_TIME), kept);
}
