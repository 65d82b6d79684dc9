import { frequencyHz, LIGHT_SPEED, SATELLITES, SYSTEMS } from "../../../assembly/contract/constellations.js";
import * as layout from "../../../assembly/contract/layout.js";
import { HALF_CYCLE_SIGMA } from "../../../assembly/contract/screening-layout.js";
import { soundCode } from "../../../assembly/contract/soundness.js";
import { Epoch } from "../../model/epoch.js";
import { bandOf, systemOf } from "../../model/names.js";
import type { StreamContext } from "../context.js";
import { Locks } from "../locks.js";
import type { Header } from "./header.js";

/** Tags are whole milliseconds. */
export const SAME_TAG_S = 0.0005;

/** One signal of one satellite, as RTCM has it: everything in metres. NaN is not known. */
class Observation {
  codeM = Number.NaN;
  phaseM = Number.NaN;
  hasHalfCycle = false;
  rateMps = Number.NaN;
  cn0 = Number.NaN;
  leastLockS = Number.NaN;
  mostLockS = Number.NaN;
}

/** Joins the messages of each epoch, which may be one for each system, several for one, or two kinds for the same. */
export class EpochAssembler {
  /** GLONASS frequency channels by satellite, from whichever message last told. */
  readonly channels = new Float64Array(SATELLITES).fill(Number.NaN);
  /** Readers fill this for `addObservation`: as arguments, V8 would allocate each number. */
  readonly observation = new Observation();
  /** Not the sink's, since frames of other protocols may come between two messages. */
  private readonly epoch = new Epoch();
  private readonly locks = new Locks();
  private serial = 0;
  /** The most detailed kind of message for each system, and the last epoch in which it came. */
  private readonly details = new Uint8Array(SYSTEMS);
  private readonly detailSeenIn = new Int32Array(SYSTEMS);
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
    if (this.isOpen && detail > this.details[system] && this.detailSeenIn[system] === this.serial) {
      this.removeSystem(system);
    }
    this.details[system] = detail;
    this.detailSeenIn[system] = this.serial;
    return true;
  }

  addObservation(satellite: number, signal: number): void {
    const { epoch, observation } = this;
    const lock = this.locks.of(satellite, signal);
    if (lock.addedIn === this.serial || !this.isOpen) {
      const isLate = lock.addedIn !== this.serial;
      if (isLate && !Number.isNaN(observation.codeM)) this.falseClosers.add(this.closedBy);
      this.context.dropSignal(isLate ? "out of order" : "repeated time", satellite, signal);
      return;
    }
    const system = systemOf(satellite);
    const channel = this.channels[satellite];
    const cyclesPerM = frequencyHz(system, bandOf(signal), channel) / LIGHT_SPEED;
    const codeM = soundCode(observation.codeM);
    const phase = observation.hasHalfCycle ? Number.NaN : observation.phaseM * cyclesPerM;
    const hasPhase = !Number.isNaN(phase);
    // Each kind of message may take its own whole number of cycles from the phase.
    const lost = lock.update(epoch.time, observation.leastLockS, observation.mostLockS, this.details[system], hasPhase);
    const row = hasPhase || !Number.isNaN(codeM) ? epoch.add(satellite, signal, codeM, phase) : -1;
    if (row < 0) {
      this.context.dropSignal(
        epoch.count < layout.MAX_MEASUREMENTS ? "no code or phase" : "full epoch",
        satellite,
        signal,
      );
      return;
    }
    lock.addedIn = this.serial;
    epoch.values[row + layout.MEAS_CHANNEL] = channel;
    epoch.values[row + layout.MEAS_DOPPLER_HZ] = -observation.rateMps * cyclesPerM;
    if (observation.cn0 > 0) epoch.values[row + layout.MEAS_CN0] = observation.cn0;
    epoch.values[row + layout.MEAS_LOST_LOCK] = lost;
    if (observation.hasHalfCycle) epoch.values[row + layout.MEAS_PHASE_SIGMA_CYCLES] = HALF_CYCLE_SIGMA;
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
    if (epoch.count > 0 && context.admits("RTCM", epoch.time, false)) context.finishEpoch("RTCM", epoch);
  }

  /** Hands on what there is, and forgets which messages the station sends. */
  restart(): void {
    this.flush();
    this.details.fill(0);
    this.falseClosers.clear();
    this.epoch.begin(Number.NaN);
  }

  /** Makes way for a more detailed message of this system. */
  private removeSystem(system: number): void {
    const { epoch } = this;
    const { values } = epoch;
    let kept = 0;
    for (let index = 0; index < epoch.count; index++) {
      const row = epoch.offset(index);
      const satellite = values[row + layout.MEAS_SATELLITE];
      if (systemOf(satellite) === system) this.locks.of(satellite, values[row + layout.MEAS_SIGNAL]).addedIn = 0;
      else values.copyWithin(epoch.offset(kept++), row, row + layout.MEAS_STRIDE);
    }
    values[layout.EPOCH_COUNT] = kept;
  }
}
