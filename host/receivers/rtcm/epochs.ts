import { Epoch } from "../../model/epoch.js";
import {
  MEAS_CHANNEL,
  MEAS_CN0,
  MEAS_DOPPLER_HZ,
  MEAS_LOST_LOCK,
  MEAS_SATELLITE,
  MEAS_SIGNAL,
  MEAS_STRIDE,
} from "../../model/layout.js";
import { bandOf, systemOf } from "../../model/names.js";
import { frequencyHz, LIGHT_SPEED, SATELLITES, SIGNALS, SYSTEMS } from "../../model/signals.js";
import { soundCode } from "../../model/soundness.js";
import type { StreamContext } from "../context.js";
import type { Header } from "./header.js";

/** Tags are whole milliseconds. */
export const SAME_TAG_S = 0.0005;

const signalKey = (satellite: number, signal: number): number => satellite * SIGNALS + signal;

/** One signal of one satellite, as RTCM has it: everything in metres. NaN is not known. */
export class Observation {
  satellite = 0;
  signal = 0;
  codeM = Number.NaN;
  phaseM = Number.NaN;
  rateMps = Number.NaN;
  cn0 = Number.NaN;
  leastLockS = 0.5;
  mostLockS = 0.5;
}

/** Joins the messages of each epoch, which may be one for each system, several for one, or two kinds for the same. */
export class EpochAssembler {
  /** GLONASS frequency channels by satellite, from whichever message last told. */
  readonly channels = new Float64Array(SATELLITES).fill(Number.NaN);
  /** For the message readers to fill and `add`. */
  readonly observation = new Observation();
  /** Not the module's, which another protocol may need between two messages. */
  private readonly epoch = new Epoch();
  private serial = 0;
  private readonly addedIn = new Int32Array(SATELLITES * SIGNALS);
  /** The most detailed kind of message for each system, and the last epoch in which it came. */
  private readonly details = new Uint8Array(SYSTEMS);
  private readonly detailSeenIn = new Int32Array(SYSTEMS);
  private detail = 0;
  private isOpen = false;
  private closedBy = 0;
  /** Message types that have claimed to be an epoch's last when they were not. */
  private readonly falseClosers = new Set<number>();

  constructor(private readonly context: StreamContext) {
    this.epoch.begin(Number.NaN);
  }

  /** Returns whether the message's observations are wanted. */
  beginMessage({ system, detail }: Header, time: number): boolean {
    if (!(Math.abs(time - this.epoch.time) < SAME_TAG_S)) {
      this.flush();
      this.epoch.begin(time);
      this.serial = (this.serial + 1) | 0;
      this.isOpen = true;
    }
    if (detail < this.details[system] && this.serial - this.detailSeenIn[system] <= 1) return false;
    if (this.isOpen && detail > this.details[system] && this.detailSeenIn[system] === this.serial) this.remove(system);
    this.details[system] = detail;
    this.detailSeenIn[system] = this.serial;
    this.detail = detail;
    return true;
  }

  add(): void {
    const { satellite, signal, phaseM, rateMps, cn0, leastLockS, mostLockS } = this.observation;
    const key = signalKey(satellite, signal);
    if (this.addedIn[key] === this.serial) return;
    if (!this.isOpen) {
      if (!Number.isNaN(this.observation.codeM)) this.falseClosers.add(this.closedBy);
      return;
    }
    const channel = this.channels[satellite];
    const cyclesPerM = frequencyHz(systemOf(satellite), bandOf(signal), channel) / LIGHT_SPEED;
    const codeM = soundCode(this.observation.codeM);
    const phase = phaseM * cyclesPerM;
    const hasPhase = !Number.isNaN(phase);
    // Each kind of message may take its own whole number of cycles from the phase.
    const lost = this.context.core.updateRtcmLock(
      satellite,
      signal,
      this.epoch.time,
      leastLockS,
      mostLockS,
      this.detail,
      hasPhase,
    );
    const row = hasPhase || !Number.isNaN(codeM) ? this.epoch.add(satellite, signal, codeM, phase) : -1;
    if (row < 0) return;
    this.addedIn[key] = this.serial;
    const values = this.epoch.values;
    values[row + MEAS_CHANNEL] = channel;
    values[row + MEAS_DOPPLER_HZ] = -rateMps * cyclesPerM;
    values[row + MEAS_CN0] = cn0 > 0 ? cn0 : Number.NaN;
    values[row + MEAS_LOST_LOCK] = lost;
  }

  endMessage({ more }: Header, type: number): void {
    if (more || !this.isOpen || this.epoch.count === 0 || this.falseClosers.has(type)) return;
    this.closedBy = type;
    this.flush();
  }

  flush(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    const { context, epoch } = this;
    if (epoch.count > 0 && context.admits("RTCM", epoch.time)) context.finishEpoch("RTCM", epoch);
  }

  /** Hands on what there is, and forgets which messages the station sends. */
  restart(): void {
    this.flush();
    this.details.fill(0);
    this.falseClosers.clear();
    this.epoch.begin(Number.NaN);
  }

  private remove(system: number): void {
    const { epoch } = this;
    const { values, count } = epoch;
    epoch.begin(epoch.time);
    for (let index = 0; index < count; index++) {
      const row = epoch.offset(index);
      const satellite = values[row + MEAS_SATELLITE];
      if (systemOf(satellite) === system) this.addedIn[signalKey(satellite, values[row + MEAS_SIGNAL])] = 0;
      else {
        const kept = values.slice(row, row + MEAS_STRIDE);
        values.set(kept, epoch.add(0, 0, 0, 0));
      }
    }
  }
}
