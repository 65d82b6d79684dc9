// The records of a RINEX 3.04 observation file (table A3).

import { GLONASS, SATELLITES, SIGNALS, SYSTEMS } from "../../../assembly/contract/constellations.js";
import {
  MEAS_CHANNEL,
  MEAS_CN0,
  MEAS_CODE_M,
  MEAS_DOPPLER_HZ,
  MEAS_LOST_LOCK,
  MEAS_PHASE_CYCLES,
  MEAS_SATELLITE,
  MEAS_SIGNAL,
} from "../../../assembly/contract/layout.js";
import type { OnDropped } from "../../model/drops.js";
import type { Epoch } from "../../model/epoch.js";
import { SYSTEM_LETTERS, satelliteName, signalName, systemOf } from "../../model/names.js";
import { type Contents, OBSERVABLES } from "./observation-header.js";
import { isInVersion } from "./signals.js";
import { dateText, fixed, timeParts } from "./text.js";

const NAME_BYTES = 3;
/** A number in F14.3, a loss-of-lock indicator and a strength. */
const NUMBER_BYTES = 14;
const COLUMN_BYTES = 16;
const SIGNAL_BYTES = OBSERVABLES.length * COLUMN_BYTES;
/** The version has no more signals for one system. */
const MAX_SIGNALS_PER_SYSTEM = 32;
const LINE_BYTES = NAME_BYTES + MAX_SIGNALS_PER_SYSTEM * SIGNAL_BYTES + 1;

const MOST_STEPS = 1000;

const BLANK = 0x20;
const ZERO = 0x30;

export const NEW_SITE_EVENT = 3;
export const HEADER_EVENT = 4;

/** An event without a time, and the header lines that belong to it. */
export function eventRecord(flag: number, lines: readonly string[]): string {
  return `>${fixed(flag, 31)}${fixed(lines.length, 3)}\n${lines.join("")}`;
}

/** Writes into blanks. Returns false, and writes nothing, for a number that is not known or does not fit. */
function putNumber(line: Uint8Array, start: number, value: number): boolean {
  const thousandths = Math.round(Math.abs(value) * 1000);
  if (!(thousandths < (value < 0 ? 1e12 : 1e13))) return false;
  // In two parts, each of which is a small integer.
  let high = Math.floor(thousandths / 1e7) | 0;
  let digits = (thousandths - high * 1e7) | 0;
  let at = start + NUMBER_BYTES;
  for (let place = 0; place < 4 || digits > 0 || high > 0; place++) {
    if (place === 3) line[--at] = 0x2e;
    if (place === 7) {
      digits = high;
      high = 0;
    }
    const rest = (digits / 10) | 0;
    line[--at] = ZERO + digits - 10 * rest;
    digits = rest;
  }
  if (value < 0 && thousandths > 0) line[at - 1] = 0x2d;
  return true;
}

/**
 * Signals take columns in the order in which they appear. Earlier lines are then merely short, as the format allows,
 * and the records can be written in one pass, before their header is known.
 */
export class ObservationRecords implements Contents {
  readonly signals: number[][] = Array.from({ length: SYSTEMS }, () => []);
  readonly channels = new Map<number, number>();
  firstTime = Number.NaN;
  lastTime = Number.NaN;
  epochs = 0;
  private readonly steps = new Map<number, number>();
  private readonly columns = new Int8Array(SYSTEMS * SIGNALS).fill(-1);
  private readonly lines = new Uint8Array(SATELLITES * LINE_BYTES).fill(BLANK);
  /** Of each satellite's line in this epoch; 0 if it has none. */
  private readonly lengths = new Uint16Array(SATELLITES);

  constructor(
    private readonly output: { write(text: string | Uint8Array): void },
    private readonly onDropped: OnDropped,
  ) {}

  /** The commonest step between epochs, to the millisecond. */
  get usualStepS(): number | undefined {
    return [...this.steps].sort(([, a], [, b]) => b - a).at(0)?.[0];
  }

  write(epoch: Epoch): void {
    if (this.epochs++ === 0) this.firstTime = epoch.time;
    const stepS = Math.round((epoch.time - this.lastTime) * 1000) / 1000;
    if (stepS > 0 && (this.steps.has(stepS) || this.steps.size < MOST_STEPS))
      this.steps.set(stepS, (this.steps.get(stepS) ?? 0) + 1);
    this.lastTime = epoch.time;
    this.addColumns(epoch);
    for (let index = 0; index < epoch.count; index++) this.putSignal(epoch.values, epoch.offset(index));
    const { lines, lengths } = this;
    const parts = timeParts(epoch.time);
    const count = lengths.reduce((sum, length) => sum + Number(length > 0), 0);
    this.output.write(`> ${dateText(parts.slice(0, 5))}${fixed(parts[5], 11, 7)}  0${fixed(count, 3)}\n`);
    for (let satellite = 0; satellite < SATELLITES; satellite++) {
      if (lengths[satellite] === 0) continue;
      const start = satellite * LINE_BYTES;
      for (let i = 0; i < NAME_BYTES; i++) lines[start + i] = satelliteName(satellite).charCodeAt(i);
      let end = start + lengths[satellite];
      while (lines[end - 1] === BLANK) end--;
      lines[end++] = 0x0a;
      this.output.write(lines.subarray(start, end));
      lines.fill(BLANK, start, end);
      lengths[satellite] = 0;
    }
  }

  private addColumns(epoch: Epoch): void {
    const added = new Set<number>();
    for (let index = 0; index < epoch.count; index++) {
      const row = epoch.offset(index);
      const system = systemOf(epoch.values[row + MEAS_SATELLITE]);
      const signal = epoch.values[row + MEAS_SIGNAL];
      if (this.columns[system * SIGNALS + signal] >= 0) continue;
      if (isInVersion(system, signal)) added.add(system * SIGNALS + signal);
      else this.onDropped("not in version", `${SYSTEM_LETTERS[system]} ${signalName(signal)}`, 1);
    }
    for (const key of [...added].sort((a, b) => a - b)) {
      this.columns[key] = this.signals[Math.floor(key / SIGNALS)].push(key % SIGNALS) - 1;
    }
  }

  private putSignal(values: Float64Array, row: number): void {
    const satellite = values[row + MEAS_SATELLITE] | 0;
    const system = systemOf(satellite);
    const channel = values[row + MEAS_CHANNEL];
    if (system === GLONASS && !Number.isNaN(channel)) this.channels.set(satellite, channel);
    const column = this.columns[system * SIGNALS + values[row + MEAS_SIGNAL]];
    if (column < 0) return;
    const offset = NAME_BYTES + column * SIGNAL_BYTES;
    this.lengths[satellite] = Math.max(this.lengths[satellite], offset + SIGNAL_BYTES);

    const { lines } = this;
    const code = satellite * LINE_BYTES + offset;
    const phase = code + COLUMN_BYTES;
    // A receiver may name one signal twice; the last one holds.
    if (lines[code + NUMBER_BYTES - 1] !== BLANK || lines[phase + NUMBER_BYTES - 1] !== BLANK) {
      lines.fill(BLANK, code, code + SIGNAL_BYTES);
    }
    const cn0 = values[row + MEAS_CN0];
    // Section 5.7: steps of 6 dB-Hz.
    const strength = Number.isNaN(cn0) ? BLANK : ZERO + Math.min(Math.max(Math.floor(cn0 / 6), 1), 9);
    if (putNumber(lines, code, values[row + MEAS_CODE_M])) lines[code + NUMBER_BYTES + 1] = strength;
    if (putNumber(lines, phase, values[row + MEAS_PHASE_CYCLES])) {
      if (values[row + MEAS_LOST_LOCK] === 1) lines[phase + NUMBER_BYTES] = ZERO + 1;
      lines[phase + NUMBER_BYTES + 1] = strength;
    }
    putNumber(lines, code + 2 * COLUMN_BYTES, values[row + MEAS_DOPPLER_HZ]);
    putNumber(lines, code + 3 * COLUMN_BYTES, cn0);
  }
}
