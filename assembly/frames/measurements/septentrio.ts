// The sub-blocks of MeasEpoch and MeasExtra (mosaic-X5 reference guide, 4.2.1).

import { frequencyHz, GLONASS, LIGHT_SPEED, SIGNALS_PER_BAND } from "../../contract/constellations";
import { MEAS_HEADER_BYTES } from "../../contract/frame-layout";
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
import { soundChannel, soundCode } from "../../contract/soundness";
import { byteAt, littleEndian16, reserve } from "../memory";
import { SBF_SIGNAL_NUMBERS, SBF_SIGNAL_SYSTEMS, SBF_SIGNALS, sbfSatellite, signalAt, systemOf } from "../numbering";
import { closeEpoch, endOfRows, field, firstRow, ownEpoch, ROW_BYTES, setField } from "./epoch";
import { Locks, markLost, signalKey, updateLock } from "./locks";

const TYPE1_BYTES = 20;
const TYPE2_BYTES = 12;
/** Up to the lock time; revision 1 adds the counter of losses. */
const EXTRA_BYTES = 12;

const E6B_USED = 0x40;
const HALF_CYCLE = 4;

const NO_DOPPLER = i32.MIN_VALUE;
const NO_CARRIER = -128 * 65536;
const NO_CODE_OFFSET = -4 * 65536;
const NO_DOPPLER_OFFSET = -16 * 65536;
const NO_CN0 = 255;
const NO_VARIANCE = 65535;
/** Lock times are clipped to these; one more means that there is no phase. */
const MAX_TYPE1_LOCK_S = 65534;
const MAX_TYPE2_LOCK_S = 254;

const GALILEO_E6 = 19;
const E6B = signalAt("6B", 0);

function carrierHz(number: i32, channel: f64): f64 {
  const signal = SBF_SIGNALS[number];
  return signal < 0 ? NaN : frequencyHz(SBF_SIGNAL_SYSTEMS[number], signal / SIGNALS_PER_BAND, channel);
}

/** By signal number. GLONASS's two FDMA bands, which need a channel, are NaN. */
const FREQUENCIES_HZ = new StaticArray<f64>(SBF_SIGNAL_NUMBERS);
for (let number = 0; number < SBF_SIGNAL_NUMBERS; number++) FREQUENCIES_HZ[number] = carrierHz(number, NaN);

// What is known of one signal on one of the receiver's channels, by which MeasExtra names it.
const SLOT_EPOCH = 0;
const SLOT_ROW = 4;
const SLOT_KEY = 8;
/** The counter of losses, plus one; 0 if it is not known. */
const SLOT_LOSSES = 12;
const SLOT_BYTES = 16;
const slots = reserve(256 * SBF_SIGNAL_NUMBERS * SLOT_BYTES);

function slotOf(receiverChannel: i32, number: i32): usize {
  return slots + (receiverChannel * SBF_SIGNAL_NUMBERS + number) * SLOT_BYTES;
}

/** From a sub-block's Type, and the byte whose top five bits extend it. */
function signalNumber(type: i32, extension: i32): i32 {
  return (type & 31) === 31 ? 32 + (extension >> 3) : type & 31;
}

function isMainAntenna(type: i32): bool {
  return type >> 5 === 0;
}

/** One sub-block, and what its satellite's other sub-blocks share. */
class Reading {
  satellite: i32 = -1;
  receiverChannel: i32 = 0;
  channel: f64 = NaN;
  number: i32 = 0;
  frequencyHz: f64 = NaN;
  codeM: f64 = NaN;
  dopplerHz: f64 = NaN;
  carrier: i32 = 0;
  cn0: i32 = 0;
  lockS: i32 = 0;
  maxLockS: i32 = 0;
  info: i32 = 0;

  readType1(at: usize): void {
    this.receiverChannel = byteAt(at);
    this.satellite = sbfSatellite(byteAt(at + 2));
    this.info = byteAt(at + 18);
    const number = signalNumber(byteAt(at + 1), this.info);
    this.channel = number >= 8 && number <= 11 ? soundChannel((this.info >> 3) - 8) : NaN;
    this.selectSignal(number);
    this.codeM = soundCode(f64((i64(byteAt(at + 3) & 15) << 32) | i64(load<u32>(at + 4))) * 0.001);
    const doppler = load<i32>(at + 8);
    this.dopplerHz = doppler === NO_DOPPLER ? NaN : f64(doppler) * 0.0001;
    this.carrier = (i32(load<i8>(at + 14)) << 16) + littleEndian16(at + 12);
    this.cn0 = byteAt(at + 15);
    this.lockS = littleEndian16(at + 16);
    this.maxLockS = MAX_TYPE1_LOCK_S;
  }

  readType2(at: usize, masterCodeM: f64, dopplerRatio: f64): void {
    this.info = byteAt(at + 5);
    this.selectSignal(signalNumber(byteAt(at), this.info));
    const highBits = i32(load<i8>(at + 3));
    const codeOffset = (((highBits << 29) >> 29) << 16) + littleEndian16(at + 6);
    const dopplerOffset = ((highBits >> 3) << 16) + littleEndian16(at + 10);
    this.codeM = codeOffset === NO_CODE_OFFSET ? NaN : masterCodeM + f64(codeOffset) * 0.001;
    this.dopplerHz =
      dopplerOffset === NO_DOPPLER_OFFSET ? NaN : dopplerRatio * this.frequencyHz + f64(dopplerOffset) * 0.0001;
    this.carrier = (i32(load<i8>(at + 4)) << 16) + littleEndian16(at + 8);
    this.cn0 = byteAt(at + 2);
    this.lockS = byteAt(at + 1);
    this.maxLockS = MAX_TYPE2_LOCK_S;
  }

  @inline
  private selectSignal(number: i32): void {
    this.number = number;
    this.frequencyHz =
      SBF_SIGNAL_SYSTEMS[number] === GLONASS ? carrierHz(number, this.channel) : FREQUENCIES_HZ[number];
  }
}

const locks = new Locks();
const reading = new Reading();
let serial = 0;
let usesE6b = false;
let nextRow = firstRow(ownEpoch);

function addReading(time: f64): void {
  const satellite = reading.satellite;
  const number = reading.number;
  const row = nextRow;
  // The phase is coded relative to the code, so without a code there is nothing.
  if (satellite < 0 || SBF_SIGNAL_SYSTEMS[number] !== systemOf(satellite) || isNaN(reading.codeM)) return;
  if (row === endOfRows(ownEpoch)) return;
  nextRow += ROW_BYTES;
  const signal = number === GALILEO_E6 && usesE6b ? E6B : SBF_SIGNALS[number];
  const usable = reading.carrier !== NO_CARRIER && (reading.info & HALF_CYCLE) === 0;
  const phase = usable ? (reading.codeM * reading.frequencyHz) / LIGHT_SPEED + f64(reading.carrier) * 0.001 : NaN;
  const key = signalKey(satellite, signal);
  const lockS = reading.lockS;
  const mostS = lockS >= reading.maxLockS ? Infinity : f64(lockS + 1);
  const lost =
    lockS > reading.maxLockS ? 0 : inline.always(updateLock(locks.of(key), time, lockS, mostS, 0, !isNaN(phase)));
  // The two P(Y) signals are weaker, and have no offset.
  const cn0Offset: f64 = number === 1 || number === 2 ? 0 : 10;
  setField(row, MEAS_SATELLITE, satellite);
  setField(row, MEAS_SIGNAL, signal);
  setField(row, MEAS_CHANNEL, reading.channel);
  setField(row, MEAS_CODE_M, reading.codeM);
  setField(row, MEAS_PHASE_CYCLES, phase);
  setField(row, MEAS_DOPPLER_HZ, reading.dopplerHz);
  setField(row, MEAS_CN0, reading.cn0 === NO_CN0 ? NaN : f64(reading.cn0) * 0.25 + cn0Offset);
  setField(row, MEAS_LOST_LOCK, lost);
  setField(row, MEAS_PHASE_SIGMA_CYCLES, NaN);

  const slot = slotOf(reading.receiverChannel, number);
  // A loss that the lock time has shown must not count again when the counter shows it.
  if (lost === 1 || load<i32>(slot, SLOT_KEY) !== key) store<i32>(slot, 0, SLOT_LOSSES);
  store<i32>(slot, serial, SLOT_EPOCH);
  store<usize>(slot, row, SLOT_ROW);
  store<i32>(slot, key, SLOT_KEY);
}

function readSatellites(start: usize, end: usize, time: f64): void {
  const type1Bytes = byteAt(start + 15);
  const type2Bytes = byteAt(start + 16);
  if (type1Bytes < TYPE1_BYTES) return;
  let at = start + MEAS_HEADER_BYTES;
  for (let left = byteAt(start + 14); left > 0 && at + type1Bytes <= end; left--) {
    const next = at + type1Bytes + byteAt(at + 19) * type2Bytes;
    if (next > end) return;
    reading.readType1(at);
    if (isMainAntenna(byteAt(at + 1))) addReading(time);
    const codeM = reading.codeM;
    const dopplerRatio = reading.dopplerHz / reading.frequencyHz;
    for (at += type1Bytes; at < next && type2Bytes >= TYPE2_BYTES; at += type2Bytes) {
      reading.readType2(at, codeM, dopplerRatio);
      if (isMainAntenna(byteAt(at))) addReading(time);
    }
    at = next;
  }
}

/** Fills the epoch from a whole block. */
export function readMeasEpoch(start: usize, length: i32, time: f64): void {
  serial++;
  usesE6b = (byteAt(start + 17) & E6B_USED) !== 0;
  nextRow = firstRow(ownEpoch);
  readSatellites(start, start + length, time);
  closeEpoch(ownEpoch, time, nextRow);
}

function addExtra(at: usize, size: i32, epochWaits: bool): void {
  const type = byteAt(at + 1);
  const slot = slotOf(byteAt(at), signalNumber(type, size >= 16 ? byteAt(at + 15) : 0));
  if (!isMainAntenna(type) || load<i32>(slot, SLOT_EPOCH) !== serial) return;
  const row = load<usize>(slot, SLOT_ROW);
  const variance = littleEndian16(at + 8);
  if (epochWaits && variance !== NO_VARIANCE) setField(row, MEAS_PHASE_SIGMA_CYCLES, sqrt(f64(variance)) * 0.001);
  if (size === EXTRA_BYTES) return;

  const before = load<i32>(slot, SLOT_LOSSES);
  const losses = byteAt(at + 12) + 1;
  store<i32>(slot, losses, SLOT_LOSSES);
  if (before === 0 || before === losses) return;
  if (epochWaits && !isNaN(field(row, MEAS_PHASE_CYCLES))) setField(row, MEAS_LOST_LOCK, 1);
  else markLost(locks.of(load<i32>(slot, SLOT_KEY)));
}

/** Reads the block that goes with the last MeasEpoch. If that epoch has gone on already, its losses stay pending. */
export function readMeasExtra(start: usize, length: i32, epochWaits: bool): void {
  const size = byteAt(start + 15);
  if (size < EXTRA_BYTES) return;
  for (let at = start + MEAS_HEADER_BYTES; at + size <= start + length; at += size) addExtra(at, size, epochWaits);
}
