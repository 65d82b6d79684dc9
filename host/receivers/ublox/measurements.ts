// RXM-RAWX (F9 interface description, 3.17.6), and RXM-RAW, which u-blox 4 to 7 sent in its place.
import type { Epoch } from "../../model/epoch.js";
import {
  MEAS_CHANNEL,
  MEAS_CN0,
  MEAS_DOPPLER_HZ,
  MEAS_LOST_LOCK,
  MEAS_PHASE_SIGMA_CYCLES,
} from "../../model/layout.js";
import { parseSignal, systemOf } from "../../model/names.js";
import { GLONASS } from "../../model/signals.js";
import { type StreamContext, timeOfTag } from "../context.js";
import { LockTracker, signalKey } from "../lock-tracker.js";
import { soundChannel, soundCode, soundDoppler, soundPhase } from "../measurement.js";
import { RAWX_HEADER_BYTES, RAWX_MEASUREMENT_BYTES } from "./frame.js";
import { legacySatellite, ubxSatellite, ubxSignal } from "./signals.js";

const LEAP_SECONDS_KNOWN = 1;

const CODE_VALID = 1;
const PHASE_VALID = 2;
const HALF_CYCLE_RESOLVED = 4;
const HALF_CYCLE_SUBTRACTED = 8;
const PHASE_USABLE = PHASE_VALID | HALF_CYCLE_RESOLVED;

const MAX_LOCK_MS = 64500;
/** The lock time moves in steps of up to this. */
const LOCK_STEP_S = 0.02;
const PHASE_SIGMA_STEP_CYCLES = 0.004;

const RAW_HEADER_BYTES = 8;
const RAW_MEASUREMENT_BYTES = 24;
const L1_CA = parseSignal("1C");

export class UbxMeasurements {
  private readonly locks = new LockTracker();

  constructor(private readonly context: StreamContext) {}

  rawx(view: DataView, payload: number, length: number): void {
    if (length < RAWX_HEADER_BYTES) return;
    const time = timeOfTag(view.getUint16(payload + 8, true), view.getFloat64(payload, true));
    if (view.getUint8(payload + 12) & LEAP_SECONDS_KNOWN) this.context.reporter.leapSeconds(view.getInt8(payload + 10));
    if (!this.begin(time, view.getUint8(payload + 11))) return;
    const epoch = this.context.sink.epoch;
    const end = payload + length;
    for (let at = payload + RAWX_HEADER_BYTES; at < end; at += RAWX_MEASUREMENT_BYTES) this.addRawx(epoch, view, at);
    this.context.finishEpoch("UBX");
  }

  raw(view: DataView, payload: number, length: number): void {
    if (length < RAW_HEADER_BYTES) return;
    const count = view.getUint8(payload + 6);
    if (length !== RAW_HEADER_BYTES + count * RAW_MEASUREMENT_BYTES) return;
    if (!this.begin(timeOfTag(view.getInt16(payload + 4, true), view.getInt32(payload, true) / 1000), count)) return;
    const epoch = this.context.sink.epoch;
    for (let at = payload + RAW_HEADER_BYTES; at < payload + length; at += RAW_MEASUREMENT_BYTES) {
      const satellite = legacySatellite(view.getUint8(at + 20));
      const codeM = soundCode(view.getFloat64(at + 8, true));
      if (satellite < 0 || Number.isNaN(codeM)) continue;
      // RINEX's loss-of-lock indicator.
      const indicator = view.getUint8(at + 23);
      const row = epoch.add(
        satellite,
        L1_CA,
        codeM,
        indicator & 2 ? Number.NaN : soundPhase(view.getFloat64(at, true)),
      );
      epoch.values[row + MEAS_DOPPLER_HZ] = soundDoppler(view.getFloat32(at + 16, true));
      epoch.values[row + MEAS_CN0] = view.getInt8(at + 22);
      epoch.values[row + MEAS_LOST_LOCK] = indicator & 1;
    }
    this.context.finishEpoch("UBX");
  }

  private begin(time: number, count: number): boolean {
    // Until it tracks something, a receiver may hold any date.
    if (count === 0) return false;
    if (Number.isNaN(time)) {
      this.context.undated = true;
      return false;
    }
    this.context.clock.tag(time);
    if (!this.context.admits("UBX", time)) return false;
    this.context.sink.epoch.begin(time);
    return true;
  }

  private addRawx(epoch: Epoch, view: DataView, at: number): void {
    const gnssId = view.getUint8(at + 20);
    const satellite = ubxSatellite(gnssId, view.getUint8(at + 21));
    const signal = ubxSignal(gnssId, view.getUint8(at + 22));
    if (satellite < 0 || signal < 0) return;
    const status = view.getUint8(at + 30);
    const codeM = status & CODE_VALID ? soundCode(view.getFloat64(at, true)) : Number.NaN;
    const phase = (status & PHASE_USABLE) === PHASE_USABLE ? soundPhase(view.getFloat64(at + 8, true)) : Number.NaN;
    const hasPhase = !Number.isNaN(phase);
    const lockMs = view.getUint16(at + 24, true);
    const lockS = lockMs * 0.001;
    const mostS = lockMs >= MAX_LOCK_MS ? Number.POSITIVE_INFINITY : lockS + LOCK_STEP_S;
    const key = signalKey(satellite, signal);
    const lost = this.locks.update(key, epoch.time, lockS, mostS, status & HALF_CYCLE_SUBTRACTED, hasPhase);
    if (!hasPhase && Number.isNaN(codeM)) return;

    // The message holds at most 255 measurements, so the epoch is never full.
    const row = epoch.add(satellite, signal, codeM, phase);
    const values = epoch.values;
    if (systemOf(satellite) === GLONASS) values[row + MEAS_CHANNEL] = soundChannel(view.getUint8(at + 23) - 7);
    values[row + MEAS_DOPPLER_HZ] = soundDoppler(view.getFloat32(at + 16, true));
    values[row + MEAS_CN0] = view.getUint8(at + 26);
    values[row + MEAS_LOST_LOCK] = lost;
    values[row + MEAS_PHASE_SIGMA_CYCLES] = (view.getUint8(at + 28) & 15) * PHASE_SIGMA_STEP_CYCLES;
  }
}
