// The sub-blocks of MeasEpoch and MeasExtra (mosaic-X5 reference guide, 4.2.1).

import { GLONASS, LIGHT_SPEED } from "../../../assembly/contract/constellations.js";
import * as layout from "../../../assembly/contract/layout.js";
import type { Lock } from "../../../assembly/contract/lock.js";
import { HALF_CYCLE_SIGMA } from "../../../assembly/contract/screening-layout.js";
import { soundChannel, soundCode } from "../../../assembly/contract/soundness.js";
import { Epoch } from "../../model/epoch.js";
import { systemOf } from "../../model/names.js";
import type { StreamContext } from "../context.js";
import type { Locks } from "../locks.js";
import { MEAS_HEADER_BYTES } from "./frame.js";
import {
  carrierHz,
  isPCode,
  SBF_SATELLITES,
  SBF_SIGNAL_SYSTEMS,
  SBF_SIGNALS,
  SIGNAL_NUMBERS,
  signalOfNumber,
} from "./numbering.js";

const TYPE1_BYTES = 20;
const TYPE2_BYTES = 12;
/** Up to the lock time; revision 1 adds the counter of losses. */
const EXTRA_BYTES = 12;
/** Revision 3 adds a byte with three more bits of C/N0. */
const MISC_BYTES = 16;
const FINE_CN0_REVISION = 3;
const FINE_CN0_STEP_DB = 1 / 32;

const HALF_CYCLE = 4;
const L_BAND = 23;

const NO_DOPPLER = -0x80000000;
const NO_CARRIER = -128 * 65536;
const NO_CODE_OFFSET = -4 * 65536;
const NO_DOPPLER_OFFSET = -16 * 65536;
const NO_CN0 = 255;
const NO_VARIANCE = 65535;
/** Lock times are clipped to these; one more means that there is no phase. */
const MAX_TYPE1_LOCK_S = 65534;
const MAX_TYPE2_LOCK_S = 254;

/** By signal number. GLONASS's two FDMA bands, which need a channel, are NaN. */
const FREQUENCIES_HZ = Float64Array.from(SBF_SIGNALS, (_, number) => carrierHz(number, Number.NaN));

/** From a sub-block's Type, and the byte whose top five bits extend it. */
const signalNumber = (type: number, extension: number): number =>
  (type & 31) === 31 ? 32 + (extension >> 3) : type & 31;
const isMainAntenna = (type: number): boolean => type >> 5 === 0;

/** One sub-block, and what its satellite's other sub-blocks share. */
class SubBlock {
  svid = 0;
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
  private masterCodeM = Number.NaN;
  private dopplerRatio = Number.NaN;

  readType1(view: DataView, at: number): void {
    this.receiverChannel = view.getUint8(at);
    this.svid = view.getUint8(at + 2);
    this.satellite = SBF_SATELLITES[this.svid];
    this.info = view.getUint8(at + 18);
    const number = signalNumber(view.getUint8(at + 1), this.info);
    this.channel = number >= 8 && number <= 11 ? soundChannel((this.info >> 3) - 8) : Number.NaN;
    this.selectSignal(number);
    this.codeM = soundCode(((view.getUint8(at + 3) & 15) * 0x100000000 + view.getUint32(at + 4, true)) * 0.001);
    const doppler = view.getInt32(at + 8, true);
    this.dopplerHz = doppler === NO_DOPPLER ? Number.NaN : doppler * 0.0001;
    this.carrier = (view.getInt8(at + 14) << 16) + view.getUint16(at + 12, true);
    this.cn0 = view.getUint8(at + 15);
    this.lockS = view.getUint16(at + 16, true);
    this.maxLockS = MAX_TYPE1_LOCK_S;
    this.masterCodeM = this.codeM;
    this.dopplerRatio = this.dopplerHz / this.frequencyHz;
  }

  readType2(view: DataView, at: number): void {
    this.info = view.getUint8(at + 5);
    this.selectSignal(signalNumber(view.getUint8(at), this.info));
    const highBits = view.getInt8(at + 3);
    const codeOffset = (((highBits << 29) >> 29) << 16) + view.getUint16(at + 6, true);
    const dopplerOffset = ((highBits >> 3) << 16) + view.getUint16(at + 10, true);
    this.codeM = codeOffset === NO_CODE_OFFSET ? Number.NaN : this.masterCodeM + codeOffset * 0.001;
    this.dopplerHz =
      dopplerOffset === NO_DOPPLER_OFFSET ? Number.NaN : this.dopplerRatio * this.frequencyHz + dopplerOffset * 0.0001;
    this.carrier = (view.getInt8(at + 4) << 16) + view.getUint16(at + 8, true);
    this.cn0 = view.getUint8(at + 2);
    this.lockS = view.getUint8(at + 1);
    this.maxLockS = MAX_TYPE2_LOCK_S;
  }

  private selectSignal(number: number): void {
    this.number = number;
    this.frequencyHz =
      SBF_SIGNAL_SYSTEMS[number] === GLONASS ? carrierHz(number, this.channel) : FREQUENCIES_HZ[number];
  }
}

/** One signal on one of the receiver's channels, by which MeasExtra names it. */
interface Slot {
  lock: Lock;
  /** The last epoch that had it, and its row there. */
  serial: number;
  row: number;
  /** MeasExtra's counter of losses; -1 if it is not known. */
  losses: number;
}

export class MeasEpochReader {
  /** Not the sink's, since it may wait for its MeasExtra. */
  readonly epoch = new Epoch();
  private readonly slots = new Array<Slot | undefined>(256 * SIGNAL_NUMBERS).fill(undefined);
  private readonly subBlock = new SubBlock();
  private serial = 0;
  private commonFlags = 0;

  constructor(
    private readonly context: StreamContext,
    private readonly locks: Locks,
  ) {}

  /** Fills the epoch from a whole block. */
  read(view: DataView, start: number, length: number, time: number): void {
    this.serial++;
    this.commonFlags = view.getUint8(start + 17);
    this.epoch.begin(time);
    const type1Bytes = view.getUint8(start + 15);
    const type2Bytes = view.getUint8(start + 16);
    if (type1Bytes < TYPE1_BYTES) return;
    const end = start + length;
    let at = start + MEAS_HEADER_BYTES;
    for (let left = view.getUint8(start + 14); left > 0 && at + type1Bytes <= end; left--) {
      const next = at + type1Bytes + view.getUint8(at + 19) * type2Bytes;
      if (next > end) return;
      this.subBlock.readType1(view, at);
      this.addSubBlock(view.getUint8(at + 1));
      for (at += type1Bytes; at < next && type2Bytes >= TYPE2_BYTES; at += type2Bytes) {
        this.subBlock.readType2(view, at);
        this.addSubBlock(view.getUint8(at));
      }
      at = next;
    }
  }

  /** Reads the block that goes with the last MeasEpoch. If that epoch has gone on already, its losses stay pending. */
  readExtra(view: DataView, start: number, length: number, epochWaits: boolean): void {
    const size = view.getUint8(start + 15);
    if (size < EXTRA_BYTES) return;
    const hasFineCn0 = view.getUint8(start + 5) >> 5 >= FINE_CN0_REVISION;
    const { values } = this.epoch;
    for (let at = start + MEAS_HEADER_BYTES; at + size <= start + length; at += size) {
      const type = view.getUint8(at + 1);
      const misc = size >= MISC_BYTES ? view.getUint8(at + 15) : 0;
      const number = signalNumber(type, misc);
      const slot = this.slots[view.getUint8(at) * SIGNAL_NUMBERS + number];
      if (!isMainAntenna(type) || slot?.serial !== this.serial) continue;
      const { row, losses } = slot;
      const variance = view.getUint16(at + 8, true);
      const hasPhase = !Number.isNaN(values[row + layout.MEAS_PHASE_CYCLES]);
      if (hasPhase && variance !== NO_VARIANCE)
        values[row + layout.MEAS_PHASE_SIGMA_CYCLES] = Math.sqrt(variance) * 0.001;
      if (hasFineCn0) values[row + layout.MEAS_CN0] += (misc & 7) * FINE_CN0_STEP_DB;
      if (size === EXTRA_BYTES) continue;
      slot.losses = view.getUint8(at + 12);
      if (losses < 0 || losses === slot.losses) continue;
      if (epochWaits && hasPhase) values[row + layout.MEAS_LOST_LOCK] = 1;
      else slot.lock.pending = 1;
    }
  }

  private addSubBlock(type: number): void {
    const { subBlock, epoch } = this;
    const { satellite, number, codeM, carrier, lockS, maxLockS } = subBlock;
    const isKnown = satellite >= 0 && SBF_SIGNAL_SYSTEMS[number] === systemOf(satellite);
    // The phase is coded relative to the code, so without a code there is nothing.
    if (!isMainAntenna(type) || !isKnown || Number.isNaN(codeM)) {
      this.dropSubBlock(type, isKnown);
      return;
    }
    const signal = signalOfNumber(number, this.commonFlags);
    const usable = carrier !== NO_CARRIER && (subBlock.info & HALF_CYCLE) === 0;
    const phase = usable ? (codeM * subBlock.frequencyHz) / LIGHT_SPEED + carrier * 0.001 : Number.NaN;
    const row = epoch.add(satellite, signal, codeM, phase);
    if (row < 0) {
      this.context.dropSignal("full epoch", satellite, signal);
      return;
    }
    const slot = this.slotOf(subBlock.receiverChannel * SIGNAL_NUMBERS + number, satellite, signal);
    const mostS = lockS >= maxLockS ? Number.POSITIVE_INFINITY : lockS + 1;
    const lost = lockS > maxLockS ? 0 : slot.lock.update(epoch.time, lockS, mostS, 0, !Number.isNaN(phase));
    const cn0Offset = isPCode(number) ? 0 : 10;
    const { values } = epoch;
    values[row + layout.MEAS_CHANNEL] = subBlock.channel;
    values[row + layout.MEAS_DOPPLER_HZ] = subBlock.dopplerHz;
    if (subBlock.cn0 !== NO_CN0) values[row + layout.MEAS_CN0] = subBlock.cn0 * 0.25 + cn0Offset;
    values[row + layout.MEAS_LOST_LOCK] = lost;
    if (!usable && carrier !== NO_CARRIER) values[row + layout.MEAS_PHASE_SIGMA_CYCLES] = HALF_CYCLE_SIGMA;
    // A loss that the lock time has shown must not count again when the counter shows it.
    if (lost === 1) slot.losses = -1;
    slot.serial = this.serial;
    slot.row = row;
  }

  private dropSubBlock(type: number, isKnown: boolean): void {
    const { context } = this;
    const { svid, satellite, number } = this.subBlock;
    // An L-band beam carries corrections, and is no measurement.
    if (number === L_BAND) return;
    if (!isMainAntenna(type)) context.drop("second antenna", `SBF antenna ${type >> 5}`);
    else if (satellite < 0) context.drop("unknown satellite", `SBF SVID ${svid}`);
    else if (!isKnown) context.drop("unknown signal", `SBF signal ${number}`);
    else context.dropSignal("no code or phase", satellite, SBF_SIGNALS[number]);
  }

  private slotOf(index: number, satellite: number, signal: number): Slot {
    const slot = this.slots[index];
    if (slot?.lock.satellite === satellite && slot.lock.signal === signal) return slot;
    this.slots[index] = { lock: this.locks.of(satellite, signal), serial: 0, row: 0, losses: -1 };
    return this.slots[index];
  }
}
