// RXM-RAWX (F9 interface description, 3.17.6), and RXM-RAW, which u-blox 4 to 7 sent in its place.
// Both hold at most 255 measurements, so the epoch is never full.

import { GLONASS } from "../../../assembly/contract/constellations.js";
import * as layout from "../../../assembly/contract/layout.js";
import { HALF_CYCLE_SIGMA } from "../../../assembly/contract/screening-layout.js";
import type { Epoch } from "../../model/epoch.js";
import { parseSignal, systemOf } from "../../model/names.js";
import { timeOfTag } from "../../navigation/stream-clock.js";
import type { StreamContext } from "../context.js";
import { type Lock, Locks } from "../locks.js";
import { soundChannel, soundCode, soundDoppler, soundPhase } from "../soundness.js";
import { RAWX_HEADER_BYTES, RAWX_MEASUREMENT_BYTES } from "./frame.js";
import { legacySatellite, ubxSatellite, ubxSignal } from "./numbering.js";

const RAW_HEADER_BYTES = 8;
const RAW_MEASUREMENT_BYTES = 24;
const L1_CA = parseSignal("1C");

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

export class UbxMeasurements {
  /** Whether measurements were left out because the receiver had no date. */
  undated = false;
  private readonly locks = new Locks();
  // Signals keep their places in the message for minutes, so each place remembers what its four ids stand for.
  private readonly placeIds = new Int32Array(255);
  private readonly placeLocks = new Array<Lock | undefined>(255).fill(undefined);
  private readonly placeChannels = new Float64Array(255);

  constructor(private readonly context: StreamContext) {}

  /** The framing has checked that the length fits the count. */
  readRawx(view: DataView, payload: number, length: number): void {
    if (length < RAWX_HEADER_BYTES) return;
    const { context } = this;
    const count = view.getUint8(payload + 11);
    if (view.getUint8(payload + 12) & LEAP_SECONDS_KNOWN) context.navigation.leapSeconds(view.getInt8(payload + 10));
    const epoch = this.begin(timeOfTag(view.getUint16(payload + 8, true), view.getFloat64(payload, true)), count);
    if (!epoch) return;
    this.fillRows(epoch.values, view, payload + RAWX_HEADER_BYTES, count);
    context.finishEpoch("UBX", epoch);
  }

  readRaw(view: DataView, payload: number, length: number): void {
    const count = length < RAW_HEADER_BYTES ? 0 : view.getUint8(payload + 6);
    if (length !== RAW_HEADER_BYTES + count * RAW_MEASUREMENT_BYTES) return;
    const epoch = this.begin(timeOfTag(view.getInt16(payload + 4, true), view.getInt32(payload, true) / 1000), count);
    if (!epoch) return;
    for (let at = payload + RAW_HEADER_BYTES; at < payload + length; at += RAW_MEASUREMENT_BYTES) {
      const satellite = legacySatellite(view.getUint8(at + 20));
      const codeM = soundCode(view.getFloat64(at + 8, true));
      if (satellite < 0) this.context.drop("unknown satellite", `UBX PRN ${view.getUint8(at + 20)}`);
      else if (Number.isNaN(codeM)) this.context.dropSignal("no code or phase", satellite, L1_CA);
      if (satellite < 0 || Number.isNaN(codeM)) continue;
      // RINEX's loss-of-lock indicator.
      const indicator = view.getUint8(at + 23);
      const row = epoch.add(
        satellite,
        L1_CA,
        codeM,
        indicator & 2 ? Number.NaN : soundPhase(view.getFloat64(at, true)),
      );
      epoch.values[row + layout.MEAS_DOPPLER_HZ] = soundDoppler(view.getFloat32(at + 16, true));
      epoch.values[row + layout.MEAS_CN0] = view.getInt8(at + 22);
      epoch.values[row + layout.MEAS_LOST_LOCK] = indicator & 1;
      if (indicator & 2) epoch.values[row + layout.MEAS_PHASE_SIGMA_CYCLES] = HALF_CYCLE_SIGMA;
    }
    this.context.finishEpoch("UBX", epoch);
  }

  /** The epoch to fill, if it is wanted. */
  private begin(time: number, count: number): Epoch | undefined {
    // Until it tracks something, a receiver may hold any date.
    if (count === 0) return undefined;
    if (Number.isNaN(time)) {
      this.undated = true;
      this.context.drop("no date");
      return undefined;
    }
    const { context } = this;
    context.clock.tag(time);
    if (!context.admits("UBX", time)) return undefined;
    context.sink.epoch.begin(time);
    return context.sink.epoch;
  }

  /** The hottest loop of a replay, so it writes each cell once and not through `Epoch.add`. */
  private fillRows(values: Float64Array, view: DataView, first: number, count: number): void {
    const { placeIds, placeLocks, placeChannels } = this;
    const time = values[layout.EPOCH_TIME];
    let rows = 0;
    for (let place = 0, at = first; place < count; place++, at += RAWX_MEASUREMENT_BYTES) {
      const ids = view.getInt32(at + 20, true);
      if (ids !== placeIds[place]) this.identify(place, ids);
      const lock = placeLocks[place];
      if (lock === undefined) {
        this.dropUnknown(ids);
        continue;
      }
      const status = view.getUint8(at + 30);
      const codeM = soundCode(status & CODE_VALID ? view.getFloat64(at, true) : 0);
      const phase = soundPhase((status & PHASE_USABLE) === PHASE_USABLE ? view.getFloat64(at + 8, true) : 0);
      const hasPhase = !Number.isNaN(phase);
      const lockMs = view.getUint16(at + 24, true);
      const mostS = lockMs >= MAX_LOCK_MS ? Number.POSITIVE_INFINITY : lockMs * 0.001 + LOCK_STEP_S;
      const lost = lock.update(time, lockMs * 0.001, mostS, status & HALF_CYCLE_SUBTRACTED, hasPhase);
      if (!hasPhase && Number.isNaN(codeM)) {
        this.context.dropSignal("no code or phase", lock.satellite, lock.signal);
        continue;
      }
      const row = layout.EPOCH_HEADER + rows++ * layout.MEAS_STRIDE;
      values[row + layout.MEAS_SATELLITE] = lock.satellite;
      values[row + layout.MEAS_SIGNAL] = lock.signal;
      values[row + layout.MEAS_CHANNEL] = placeChannels[place];
      values[row + layout.MEAS_CODE_M] = codeM;
      values[row + layout.MEAS_PHASE_CYCLES] = phase;
      values[row + layout.MEAS_DOPPLER_HZ] = soundDoppler(view.getFloat32(at + 16, true));
      values[row + layout.MEAS_CN0] = view.getUint8(at + 26);
      values[row + layout.MEAS_LOST_LOCK] = lost;
      values[row + layout.MEAS_PHASE_SIGMA_CYCLES] =
        (status & PHASE_USABLE) === PHASE_VALID
          ? HALF_CYCLE_SIGMA
          : (view.getUint8(at + 28) & 15) * PHASE_SIGMA_STEP_CYCLES;
    }
    values[layout.EPOCH_COUNT] = rows;
  }

  private dropUnknown(ids: number): void {
    const [gnssId, svId, sigId] = [ids & 255, (ids >> 8) & 255, (ids >> 16) & 255];
    if (ubxSatellite(gnssId, svId) < 0) this.context.drop("unknown satellite", `UBX gnssId ${gnssId} svId ${svId}`);
    else this.context.drop("unknown signal", `UBX gnssId ${gnssId} sigId ${sigId}`);
  }

  /** `ids` holds gnssId, svId, sigId and freqId, from its lowest byte up. */
  private identify(place: number, ids: number): void {
    const satellite = ubxSatellite(ids & 255, (ids >> 8) & 255);
    const signal = ubxSignal(ids & 255, (ids >> 16) & 255);
    this.placeIds[place] = ids;
    this.placeLocks[place] = satellite < 0 || signal < 0 ? undefined : this.locks.of(satellite, signal);
    this.placeChannels[place] = systemOf(satellite) === GLONASS ? soundChannel((ids >>> 24) - 7) : Number.NaN;
  }
}
