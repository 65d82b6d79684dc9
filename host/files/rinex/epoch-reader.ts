// What the readers of plain and compact observation records share: epoch lines, events and recovery from damage.
import { isBlank, readCount, readTime } from "../fields.js";
import type { EpochBuilder } from "./epoch-builder.js";
import { readHeaderLine, startsHeader } from "./header.js";
import type { ObservationHeader } from "./observation-header.js";

/** The file that the records are in. */
export interface RecordContext {
  readonly header: ObservationHeader;
  readonly builder: EpochBuilder;
  damage(cause: string): void;
  /** This line is the first of another file. */
  restart(bytes: Buffer, start: number, end: number): void;
}

export const EPOCH_MARK = 0x3e;
export const MAX_SATELLITES = 999;
const POWER_FAILURE = 1;
const CYCLE_SLIP_RECORDS = 6;

export abstract class EpochReader {
  protected readonly header: ObservationHeader;
  protected readonly builder: EpochBuilder;
  /** The satellites of the open epoch, and how many of them have been read. */
  protected count = 0;
  protected done = 0;
  private eventLines = 0;
  private isLost = false;

  constructor(protected readonly context: RecordContext) {
    this.header = context.header;
    this.builder = context.builder;
  }

  /** A line of the open epoch. */
  protected abstract readRecord(bytes: Buffer, start: number, end: number, mayBeCut: boolean): void;
  /** A line where an epoch should begin. Returns whether one, or an event, did. */
  protected abstract readEpochLine(bytes: Buffer, start: number, end: number): boolean;
  /** Whether a line is surely an epoch's first, wherever it stands. */
  protected abstract isEpochLine(bytes: Buffer, start: number, end: number): boolean;

  readLine(bytes: Buffer, start: number, end: number, mayBeCut: boolean): void {
    if (this.done < this.count) this.readRecord(bytes, start, end, mayBeCut);
    else if (this.eventLines > 0) this.readEventLine(bytes, start, end);
    else this.readBetweenEpochs(bytes, start, end);
  }

  /** Gives up the open epoch. What it has so far is good, and is delivered. */
  lose(cause?: string): void {
    if (cause !== undefined && !this.isLost) this.context.damage(cause);
    this.isLost = true;
    this.count = this.done = 0;
    this.builder.deliver();
  }

  finish(): void {
    this.builder.deliver();
    if (this.done < this.count) {
      this.lose(`the file is cut short: its last epoch has ${this.done} of ${this.count} satellites`);
    }
  }

  protected readBetweenEpochs(bytes: Buffer, start: number, end: number): void {
    if (isBlank(bytes, start, end)) return;
    if (this.readEpochLine(bytes, start, end)) this.isLost = false;
    else if (startsHeader(bytes, start, end)) {
      this.builder.deliver();
      this.context.restart(bytes, start, end);
    } else this.lose(`an epoch should begin here; ${this.recovery()}`);
  }

  protected recovery(): string {
    return "skipped to the next epoch";
  }

  /** Reads time, flag and count (RINEX 2.11 table A2, RINEX 3.05 table A3), and opens the epoch or the event. */
  protected open(bytes: Buffer, start: number, end: number): boolean {
    const isRinex2 = this.header.version < 3;
    const flagAt = start + (isRinex2 ? 28 : 31);
    if (end < flagAt + 4) return false;
    const flag = readCount(bytes, flagAt - 2, flagAt + 1);
    const count = readCount(bytes, flagAt + 1, flagAt + 4);
    if (flag < 0 || flag > CYCLE_SLIP_RECORDS || count < 0) return false;
    if (flag > POWER_FAILURE && (flag < CYCLE_SLIP_RECORDS || this.header.isCompact)) {
      this.builder.deliver();
      this.eventLines = count;
      return true;
    }
    const time = readTime(bytes, start + (isRinex2 ? 1 : 2), isRinex2 ? 2 : 4, flagAt - 2);
    if (Number.isNaN(time)) return false;
    this.builder.deliver();
    this.count = count;
    this.done = 0;
    // Cycle slip records look like observations. They are read, but into no epoch.
    if (flag !== CYCLE_SLIP_RECORDS) this.builder.begin(time, flag === POWER_FAILURE);
    return true;
  }

  /**
   * The builder holds this satellite's observations; a negative one is only counted. A compact epoch waits for the
   * next epoch line, because only that shows that no line was lost.
   */
  protected completeSatellite(satellite: number): void {
    if (satellite >= 0 && this.builder.isOpen) this.builder.addSatellite(satellite);
    if (++this.done === this.count && !this.header.isCompact) this.builder.deliver();
  }

  private readEventLine(bytes: Buffer, start: number, end: number): void {
    const line = readHeaderLine(bytes, start, end);
    // A wrong count must not swallow the epochs behind the event.
    const hasOverrun = line.label !== "COMMENT" && this.isEpochLine(bytes, start, end);
    if (!hasOverrun) this.header.read(line);
    this.eventLines = hasOverrun ? 0 : this.eventLines - 1;
    if (this.eventLines === 0) this.header.apply();
    if (hasOverrun) this.readBetweenEpochs(bytes, start, end);
  }
}
