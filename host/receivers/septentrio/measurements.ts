// MeasEpoch and MeasExtra (mosaic-X5 reference guide, 4.2.1).
import {
  MEAS_CHANNEL,
  MEAS_CN0,
  MEAS_DOPPLER_HZ,
  MEAS_LOST_LOCK,
  MEAS_PHASE_CYCLES,
  MEAS_PHASE_SIGMA_CYCLES,
} from "../../model/layout.js";
import { bandOf, parseSignal, systemOf } from "../../model/names.js";
import { frequencyHz, GLONASS, LIGHT_SPEED } from "../../model/signals.js";
import type { StreamContext } from "../context.js";
import type { Frame } from "../framing/frame.js";
import { LockTracker, signalKey } from "../lock-tracker.js";
import { soundChannel, soundCode } from "../measurement.js";
import { MEAS_HEADER_BYTES } from "./frame.js";
import {
  isMainAntenna,
  SBF_SATELLITES,
  SBF_SIGNAL_SYSTEMS,
  SBF_SIGNALS,
  SIGNAL_NUMBERS,
  signalNumber,
} from "./signals.js";

const TYPE1_BYTES = 20;
const TYPE2_BYTES = 12;
/** Up to the lock time; revision 1 adds the counter of losses. */
const EXTRA_BYTES = 12;

const E6B_USED = 0x40;
const SCRAMBLED = 0x80;
const HALF_CYCLE = 4;

const NO_DOPPLER = -(2 ** 31);
const NO_CARRIER = -128 * 65536;
const NO_CODE_OFFSET = -4 * 65536;
const NO_DOPPLER_OFFSET = -16 * 65536;
const NO_CN0 = 255;
const NO_VARIANCE = 65535;
/** Lock times are clipped to these; one more means that there is no phase. */
const MAX_TYPE1_LOCK_S = 65534;
const MAX_TYPE2_LOCK_S = 254;

const GALILEO_E6 = 19;
const E6B = parseSignal("6B");

/** MeasExtra is waited for once it has come with this many epochs in a row. */
const EXTRA_STREAK = 2;

export const SCRAMBLED_ADVICE =
  "the receiver scrambles its measurements because it lacks the Measurement Availability permission; " +
  "see `lif, Permissions` and ask Septentrio for that option";

/** The carrier frequencies by signal number. GLONASS's two FDMA bands, which need a channel, are NaN. */
const FREQUENCIES_HZ = Float64Array.from(SBF_SIGNALS, (signal, number) =>
  signal < 0 ? Number.NaN : frequencyHz(SBF_SIGNAL_SYSTEMS[number], bandOf(signal), Number.NaN),
);

/** What is known of one signal on one of the receiver's channels, by which MeasExtra names it. */
const SLOT_EPOCH = 0;
const SLOT_ROW = 1;
const SLOT_KEY = 2;
/** The counter of losses, plus one; 0 if it is not known. */
const SLOT_LOSSES = 3;
const SLOT_STRIDE = 4;

/** One sub-block, and what its satellite's other sub-blocks share. */
class Reading {
  satellite = -1;
  receiverChannel = 0;
  channel = Number.NaN;
  number = 0;
  frequencyHz = Number.NaN;
  codeM = Number.NaN;
  dopplerHz = Number.NaN;
  carrier = 0;
  cn0 = 0;
  lockS = 0;
  maxLockS = 0;
  info = 0;
}

export class SbfMeasurements {
  private readonly locks = new LockTracker();
  private readonly slots = new Int32Array(256 * SIGNAL_NUMBERS * SLOT_STRIDE);
  private readonly reading = new Reading();
  private time = Number.NaN;
  private serial = 0;
  private usesE6b = false;
  /** Whether the sink's epoch is filled and waits for its MeasExtra. */
  private waiting = false;
  private extraStreak = EXTRA_STREAK;
  private extraSerial = 0;

  constructor(private readonly context: StreamContext) {}

  epoch({ view, start, length }: Frame, time: number): void {
    this.flush();
    if (length < MEAS_HEADER_BYTES || view.getUint8(start + 14) === 0) return;
    if (Number.isNaN(time)) {
      this.context.undated = true;
      return;
    }
    const flags = view.getUint8(start + 17);
    if (flags & SCRAMBLED) {
      this.context.scrambled = true;
      this.context.notify("advice", SCRAMBLED_ADVICE);
      return;
    }
    if (!this.context.admits("SBF", time)) return;
    if (this.extraSerial !== this.serial) this.extraStreak = 0;
    this.serial = (this.serial + 1) | 0;
    this.time = time;
    this.usesE6b = (flags & E6B_USED) !== 0;
    this.context.sink.epoch.begin(time);
    this.readSatellites(view, start, start + length);
    this.waiting = true;
    if (this.extraStreak < EXTRA_STREAK) this.flush();
  }

  extra({ view, start, length }: Frame, time: number): void {
    if (time !== this.time || length < MEAS_HEADER_BYTES) return;
    if (this.extraSerial !== this.serial) this.extraStreak++;
    this.extraSerial = this.serial;
    const size = view.getUint8(start + 15);
    if (size >= EXTRA_BYTES) {
      for (let at = start + MEAS_HEADER_BYTES; at + size <= start + length; at += size) this.addExtra(view, at, size);
    }
    this.flush();
  }

  /** Hands on the epoch that waits, if there is one. */
  flush(): void {
    if (!this.waiting) return;
    this.waiting = false;
    this.context.finishEpoch("SBF");
  }

  private readSatellites(view: DataView, start: number, end: number): void {
    const type1Bytes = view.getUint8(start + 15);
    const type2Bytes = view.getUint8(start + 16);
    if (type1Bytes < TYPE1_BYTES) return;
    const reading = this.reading;
    let at = start + MEAS_HEADER_BYTES;
    for (let left = view.getUint8(start + 14); left > 0 && at + type1Bytes <= end; left--) {
      const next = at + type1Bytes + view.getUint8(at + 19) * type2Bytes;
      if (next > end) return;
      this.readType1(view, at);
      if (isMainAntenna(view.getUint8(at + 1))) this.add();
      const codeM = reading.codeM;
      const dopplerRatio = reading.dopplerHz / reading.frequencyHz;
      for (at += type1Bytes; at < next && type2Bytes >= TYPE2_BYTES; at += type2Bytes) {
        this.readType2(view, at, codeM, dopplerRatio);
        if (isMainAntenna(view.getUint8(at))) this.add();
      }
      at = next;
    }
  }

  private readType1(view: DataView, at: number): void {
    const reading = this.reading;
    reading.receiverChannel = view.getUint8(at);
    reading.satellite = SBF_SATELLITES[view.getUint8(at + 2)];
    reading.info = view.getUint8(at + 18);
    const number = signalNumber(view.getUint8(at + 1), reading.info);
    reading.channel = number >= 8 && number <= 11 ? soundChannel((reading.info >> 3) - 8) : Number.NaN;
    this.selectSignal(number);
    reading.codeM = soundCode(((view.getUint8(at + 3) & 15) * 2 ** 32 + view.getUint32(at + 4, true)) * 0.001);
    const doppler = view.getInt32(at + 8, true);
    reading.dopplerHz = doppler === NO_DOPPLER ? Number.NaN : doppler * 0.0001;
    reading.carrier = (view.getInt8(at + 14) << 16) + view.getUint16(at + 12, true);
    reading.cn0 = view.getUint8(at + 15);
    reading.lockS = view.getUint16(at + 16, true);
    reading.maxLockS = MAX_TYPE1_LOCK_S;
  }

  private readType2(view: DataView, at: number, masterCodeM: number, dopplerRatio: number): void {
    const reading = this.reading;
    reading.info = view.getUint8(at + 5);
    this.selectSignal(signalNumber(view.getUint8(at), reading.info));
    const highBits = view.getInt8(at + 3);
    const codeOffset = (((highBits << 29) >> 29) << 16) + view.getUint16(at + 6, true);
    const dopplerOffset = ((highBits >> 3) << 16) + view.getUint16(at + 10, true);
    reading.codeM = codeOffset === NO_CODE_OFFSET ? Number.NaN : masterCodeM + codeOffset * 0.001;
    reading.dopplerHz =
      dopplerOffset === NO_DOPPLER_OFFSET ? Number.NaN : dopplerRatio * reading.frequencyHz + dopplerOffset * 0.0001;
    reading.carrier = (view.getInt8(at + 4) << 16) + view.getUint16(at + 8, true);
    reading.cn0 = view.getUint8(at + 2);
    reading.lockS = view.getUint8(at + 1);
    reading.maxLockS = MAX_TYPE2_LOCK_S;
  }

  private selectSignal(number: number): void {
    const reading = this.reading;
    reading.number = number;
    reading.frequencyHz =
      SBF_SIGNAL_SYSTEMS[number] === GLONASS
        ? frequencyHz(GLONASS, bandOf(SBF_SIGNALS[number]), reading.channel)
        : FREQUENCIES_HZ[number];
  }

  private add(): void {
    const { satellite, number, codeM, carrier, lockS, maxLockS, cn0 } = this.reading;
    const reading = this.reading;
    // The phase is coded relative to the code, so without a code there is nothing.
    if (satellite < 0 || SBF_SIGNAL_SYSTEMS[number] !== systemOf(satellite) || Number.isNaN(codeM)) return;
    const signal = number === GALILEO_E6 && this.usesE6b ? E6B : SBF_SIGNALS[number];
    const usable = carrier !== NO_CARRIER && (reading.info & HALF_CYCLE) === 0;
    const phase = usable ? (codeM * reading.frequencyHz) / LIGHT_SPEED + carrier * 0.001 : Number.NaN;
    const epoch = this.context.sink.epoch;
    const row = epoch.add(satellite, signal, codeM, phase);
    if (row < 0) return;

    const key = signalKey(satellite, signal);
    const mostS = lockS >= maxLockS ? Number.POSITIVE_INFINITY : lockS + 1;
    const lost = lockS > maxLockS ? 0 : this.locks.update(key, this.time, lockS, mostS, 0, !Number.isNaN(phase));
    const values = epoch.values;
    values[row + MEAS_CHANNEL] = reading.channel;
    values[row + MEAS_DOPPLER_HZ] = reading.dopplerHz;
    // The two P(Y) signals are weaker, and have no offset.
    if (cn0 !== NO_CN0) values[row + MEAS_CN0] = cn0 * 0.25 + (number === 1 || number === 2 ? 0 : 10);
    values[row + MEAS_LOST_LOCK] = lost;

    const slots = this.slots;
    const slot = (reading.receiverChannel * SIGNAL_NUMBERS + number) * SLOT_STRIDE;
    // A loss that the lock time has shown must not count again when the counter shows it.
    if (lost === 1 || slots[slot + SLOT_KEY] !== key) slots[slot + SLOT_LOSSES] = 0;
    slots[slot + SLOT_EPOCH] = this.serial;
    slots[slot + SLOT_ROW] = row;
    slots[slot + SLOT_KEY] = key;
  }

  private addExtra(view: DataView, at: number, size: number): void {
    const type = view.getUint8(at + 1);
    const number = signalNumber(type, size >= 16 ? view.getUint8(at + 15) : 0);
    const slots = this.slots;
    const slot = (view.getUint8(at) * SIGNAL_NUMBERS + number) * SLOT_STRIDE;
    if (!isMainAntenna(type) || slots[slot + SLOT_EPOCH] !== this.serial) return;
    const values = this.context.sink.epoch.values;
    const row = slots[slot + SLOT_ROW];
    const variance = view.getUint16(at + 8, true);
    if (this.waiting && variance !== NO_VARIANCE) values[row + MEAS_PHASE_SIGMA_CYCLES] = Math.sqrt(variance) * 0.001;
    if (size === EXTRA_BYTES) return;

    const before = slots[slot + SLOT_LOSSES];
    slots[slot + SLOT_LOSSES] = view.getUint8(at + 12) + 1;
    if (before === 0 || before === slots[slot + SLOT_LOSSES]) return;
    if (this.waiting && !Number.isNaN(values[row + MEAS_PHASE_CYCLES])) values[row + MEAS_LOST_LOCK] = 1;
    else this.locks.markLost(slots[slot + SLOT_KEY]);
  }
}
