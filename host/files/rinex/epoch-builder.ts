// From one satellite's observations, however the file wrote them, to rows of the epoch.
import type { DecoderSink } from "../../model/decoder.js";
import { MEAS_CHANNEL, MEAS_CN0, MEAS_DOPPLER_HZ, MEAS_LOST_LOCK } from "../../model/layout.js";
import { systemOf } from "../../model/names.js";
import { SATELLITES, SIGNALS } from "../../model/signals.js";
import { toGpsTime } from "../time-system.js";
import { MAX_TYPES, type ObservationHeader } from "./observation-header.js";

const LOST_LOCK = 1;
const HALF_CYCLE = 2;
/** RINEX 2 allows any unit. A value beyond this is not in dB-Hz. */
const MAX_CN0 = 70;

export class EpochBuilder {
  /** The satellite's observations in the header's order, with 0 for a missing one. The reader fills them. */
  readonly values = new Float64Array(MAX_TYPES + 1);
  /** The character of each loss-of-lock indicator. Its low bits are its value, also for a space. */
  readonly indicators = new Uint8Array(MAX_TYPES + 1);
  /** By satellite and signal: a loss of lock that waits for the next valid phase. */
  private readonly pendingLosses = new Uint8Array(SATELLITES * SIGNALS);
  isOpen = false;
  private hasLostPower = false;
  begun = 0;
  delivered = 0;

  constructor(
    private readonly sink: DecoderSink,
    private readonly header: ObservationHeader,
  ) {}

  begin(fileTime: number, hasLostPower: boolean): void {
    this.sink.epoch.begin(toGpsTime(fileTime, this.header.timeSystem));
    this.hasLostPower = hasLostPower;
    this.isOpen = true;
    this.begun++;
  }

  addSatellite(satellite: number): void {
    const { values, indicators, pendingLosses, header } = this;
    const { typeCount, signals, divisors } = header.layouts[systemOf(satellite)];
    const epoch = this.sink.epoch;
    const rows = epoch.values;
    const sharesPhases = header.version < 3;
    const withheld = header.hasHalfWavelengths ? 0 : HALF_CYCLE;
    const powerLoss = this.hasLostPower ? LOST_LOCK : 0;
    values[typeCount] = indicators[typeCount] = 0;
    if (divisors) for (let type = 0; type < typeCount; type++) values[type] /= divisors[type];
    for (let index = 0; index < signals.length; index++) {
      const columns = signals[index];
      const code = values[columns.code];
      const indicator = indicators[columns.phase];
      const phase = indicator & withheld || (sharesPhases && code === 0) ? 0 : values[columns.phase];
      const key = satellite * SIGNALS + columns.signal;
      const lostLock = pendingLosses[key] | (indicator & LOST_LOCK) | powerLoss;
      pendingLosses[key] = phase === 0 ? lostLock : 0;
      if (code === 0 && phase === 0) continue;
      const row = epoch.add(satellite, columns.signal, code || Number.NaN, phase || Number.NaN);
      if (row < 0) return;
      const strength = values[columns.strength];
      rows[row + MEAS_CHANNEL] = header.channels[satellite];
      rows[row + MEAS_DOPPLER_HZ] = values[columns.doppler] || Number.NaN;
      if (strength > 0 && strength <= MAX_CN0) rows[row + MEAS_CN0] = strength;
      if (phase !== 0) rows[row + MEAS_LOST_LOCK] = lostLock;
    }
  }

  /** Hands over what the open epoch has. */
  deliver(): void {
    if (this.isOpen && this.sink.epoch.count > 0) {
      this.delivered++;
      this.sink.onEpoch();
    }
    this.isOpen = false;
  }

  discard(): void {
    this.isOpen = false;
  }
}
