// The time, flag and count with which an epoch begins (RINEX 2.11 table A2, RINEX 3.05 table A3).
import { calendarSeconds } from "../../model/time.js";
import { SPACE } from "../text.js";
import type { TextCore } from "../text-core.js";
import { toGpsTime } from "../time-system.js";
import type { ObservationHeader } from "./observation-header.js";

const RINEX2_LIST_COLUMN = 32;
const LONGEST_START = 48;
/** The same fields wherever they stand: some writers miscount the columns. */
const LOOSE_RINEX2 =
  /^ {0,2}(\d\d?|\d{4}) +(\d\d?) +(\d\d?) +(\d\d?) +(\d\d?) +(\d\d?\.\d+) +([01]) {0,3}(\d\d?)(?=[A-Z][ \d]\d)/;
const LOOSE_RINEX3 = /^> *(\d{4}) +(\d\d?) +(\d\d?) +(\d\d?) +(\d\d?) +(\d\d?\.\d+) +([01]) {0,3}(\d{1,3})(?= |$)/;

export class EpochLine {
  /** GPS seconds; NaN if the line has none, as an event's may. */
  time = Number.NaN;
  flag = 0;
  count = 0;
  /** How far RINEX 2's list of satellites stands from its column. */
  shift = 0;

  constructor(
    private readonly core: TextCore,
    private readonly header: ObservationHeader,
  ) {}

  read(start: number, end: number): boolean {
    const isInPlace = this.readColumns(start, end);
    return (isInPlace && !Number.isNaN(this.time)) || this.readLoosely(start, end) || isInPlace;
  }

  private readColumns(start: number, end: number): boolean {
    const { core } = this;
    const isRinex2 = this.header.version < 3;
    const flagAt = start + (isRinex2 ? 28 : 31);
    const next = end > flagAt + 4 ? core.bytes[flagAt + 4] : SPACE;
    if (end < flagAt + 4 || (next >= 0x30 && next <= 0x39)) return false;
    this.flag = core.readCount(flagAt - 2, flagAt + 1);
    this.count = core.readCount(flagAt + 1, flagAt + 4);
    this.shift = 0;
    const isLeap = core.bytes[flagAt - 12] === 0x36;
    this.setTime(core.readTime(start + (isRinex2 ? 1 : 2), isRinex2 ? 2 : 4, flagAt - 2), isLeap);
    return this.flag >= 0 && this.count >= 0;
  }

  private readLoosely(start: number, end: number): boolean {
    const { version, isCompact } = this.header;
    // A compact file's lines are changes to each other, and a wrong one must end its reading.
    if (isCompact) return false;
    const text = this.core.bytes.toString("latin1", start, Math.min(end, start + LONGEST_START));
    const found = (version < 3 ? LOOSE_RINEX2 : LOOSE_RINEX3).exec(text);
    if (!found) return false;
    const [written, month, day, hour, minute, second, flag, count] = found.slice(1).map(Number);
    const year = written + (written < 80 ? 2000 : written < 100 ? 1900 : 0);
    if (year < 1980 || month < 1 || month > 12 || day < 1 || day > 31 || hour > 24 || minute > 60 || second >= 61)
      return false;
    this.setTime(calendarSeconds(year, month, day, hour, minute, second), second >= 60);
    Object.assign(this, { flag, count, shift: found[0].length - RINEX2_LIST_COLUMN });
    return true;
  }

  /** Second 60 of a UTC minute comes one second after 59, whether or not it is a leap second. */
  private setTime(written: number, isSecond60: boolean): void {
    this.time = toGpsTime(written - Number(isSecond60), this.header.timeSystem) + Number(isSecond60);
  }
}
