// Observation records as RINEX 2, 3 and 4 write them.
import { systemOf } from "../../model/names.js";
import { isBlank, MINUS, POINT, readDigits, readReal, SPACE } from "../fields.js";
import { NOT_A_SATELLITE, readSatellite } from "../satellites.js";
import type { EpochBuilder } from "./epoch-builder.js";
import { EPOCH_MARK, EpochReader, MAX_SATELLITES } from "./epoch-reader.js";

const VALUE_WIDTH = 14;
const FIELD_WIDTH = 16;

/** An F14.3 that has its point in place; NaN if it is no number. */
function readFixed(bytes: Buffer, start: number): number {
  const point = start + 10;
  let at = start;
  while (bytes[at] === SPACE) at++;
  const isNegative = bytes[at] === MINUS;
  if (isNegative) at++;
  const whole = readDigits(bytes, at, point);
  const fraction = readDigits(bytes, point + 1, start + VALUE_WIDTH);
  if (whole < 0 || fraction < 0) return Number.NaN;
  const value = (whole * 1000 + fraction) / 1000;
  return isNegative ? -value : value;
}

/** Any other field: 0 if it is blank or a bare zero, else NaN. */
function readMissing(bytes: Buffer, start: number, lineEnd: number): number {
  const end = start + VALUE_WIDTH;
  if (isBlank(bytes, start, Math.min(end, lineEnd))) return 0;
  return end <= lineEnd && readReal(bytes, start, end) === 0 ? 0 : Number.NaN;
}

/** Reads the observations `first` to `last` into the builder. After an unreadable one the rest count as missing. */
function readFields(builder: EpochBuilder, bytes: Buffer, start: number, end: number, first: number, last: number) {
  const { values, indicators } = builder;
  let isSound = true;
  let type = first;
  for (let at = start; type < last && at < end; type++, at += FIELD_WIDTH) {
    const isFixed = at + VALUE_WIDTH <= end && bytes[at + 10] === POINT;
    const value = isFixed ? readFixed(bytes, at) : readMissing(bytes, at, end);
    if (Number.isNaN(value)) {
      isSound = false;
      break;
    }
    values[type] = value;
    indicators[type] = at + VALUE_WIDTH < end ? bytes[at + VALUE_WIDTH] : SPACE;
  }
  for (; type < last; type++) values[type] = indicators[type] = 0;
  return isSound;
}

/** Each satellite has one line, which begins with its name. */
export class Rinex3Epochs extends EpochReader {
  protected isEpochLine(bytes: Buffer, start: number, end: number): boolean {
    return start < end && bytes[start] === EPOCH_MARK;
  }

  protected readEpochLine(bytes: Buffer, start: number, end: number): boolean {
    return bytes[start] === EPOCH_MARK && this.open(bytes, start, end);
  }

  protected readRecord(bytes: Buffer, start: number, end: number): void {
    const satellite = end - start < 3 ? NOT_A_SATELLITE : readSatellite(bytes, start, this.header.defaultSystem);
    if (satellite === NOT_A_SATELLITE) {
      if (isBlank(bytes, start, end)) return;
      this.lose(`an epoch breaks off after ${this.done} of its ${this.count} satellites`);
      this.readBetweenEpochs(bytes, start, end);
      return;
    }
    const typeCount = satellite < 0 ? 0 : this.header.layouts[systemOf(satellite)].typeCount;
    if (readFields(this.builder, bytes, start + 3, end, 0, typeCount)) this.completeSatellite(satellite);
    else {
      this.context.damage("a satellite with an unreadable observation was skipped");
      this.completeSatellite(NOT_A_SATELLITE);
    }
  }
}

const LIST_COLUMN = 32;
const SATELLITES_PER_LINE = 12;
const TYPES_PER_LINE = 5;

/** The epoch's first lines list its satellites, and each then has the same number of lines, which may be empty. */
export class Rinex2Epochs extends EpochReader {
  private readonly satellites = new Int16Array(MAX_SATELLITES);
  private listed = 0;
  private nextType = 0;

  /** The point of the seconds stands where no observation has one. */
  protected isEpochLine(bytes: Buffer, start: number, end: number): boolean {
    return start + 18 < end && bytes[start + 18] === POINT && bytes[start + 3] === SPACE;
  }

  protected readEpochLine(bytes: Buffer, start: number, end: number): boolean {
    this.listed = this.nextType = 0;
    return this.open(bytes, start, end) && (this.done === this.count || this.readList(bytes, start, end));
  }

  protected readRecord(bytes: Buffer, start: number, end: number, mayBeCut: boolean): void {
    if (this.isEpochLine(bytes, start, end)) {
      this.drop("lines are missing from an epoch, which was skipped");
      this.readBetweenEpochs(bytes, start, end);
    } else if (this.listed === this.count) this.readObservations(bytes, start, end, mayBeCut);
    else if (!this.readList(bytes, start, end)) this.lose("an epoch with an unreadable satellite list was skipped");
  }

  private readList(bytes: Buffer, start: number, end: number): boolean {
    const last = Math.min(this.listed + SATELLITES_PER_LINE, this.count);
    for (let at = start + LIST_COLUMN; this.listed < last; at += 3) {
      const satellite = at + 3 > end ? NOT_A_SATELLITE : readSatellite(bytes, at, this.header.defaultSystem);
      if (satellite === NOT_A_SATELLITE) return false;
      this.satellites[this.listed++] = satellite;
    }
    return true;
  }

  private readObservations(bytes: Buffer, start: number, end: number, mayBeCut: boolean): void {
    const typeCount = this.header.sharedTypeCount;
    const last = Math.min(this.nextType + TYPES_PER_LINE, typeCount);
    if (!readFields(this.builder, bytes, start, end, this.nextType, last)) {
      if (mayBeCut) return;
      this.context.damage("a satellite with an unreadable observation was skipped");
      this.satellites[this.done] = NOT_A_SATELLITE;
    }
    this.nextType = last === typeCount ? 0 : last;
    if (last === typeCount) this.completeSatellite(this.satellites[this.done]);
  }

  /** Only their order ties lines to satellites, so with one missing none can be trusted. */
  private drop(cause: string): void {
    this.builder.discard();
    this.lose(cause);
  }
}
