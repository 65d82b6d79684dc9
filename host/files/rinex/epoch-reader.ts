// What the readers of plain and compact observations share: epoch lines, events and recovery from damage.

import { EPOCH_COUNT, EPOCH_LENGTH, EPOCH_TIME } from "../../../assembly/contract/layout.js";
import type { DecoderSink } from "../../model/decoder.js";
import type { TextCore } from "../text-core.js";
import { EpochLine } from "./epoch-line.js";
import { readHeaderLine, startsHeader } from "./header.js";
import type { ObservationHeader } from "./observation-header.js";

/** The file that the epochs are in. */
export interface EpochContext {
  readonly core: TextCore;
  readonly header: ObservationHeader;
  readonly sink: DecoderSink;
  damage(cause: string): void;
  /** This line is the first of another file. */
  restart(start: number, end: number): void;
}

export const EPOCH_MARK = 0x3e;
const POWER_FAILURE = 1;
const CYCLE_SLIP_RECORDS = 6;

export abstract class EpochReader {
  begun = 0;
  delivered = 0;
  protected readonly core: TextCore;
  protected readonly header: ObservationHeader;
  protected readonly isRinex2: boolean;
  protected readonly line: EpochLine;
  private readonly rows: Float64Array;
  /** The time of the rows that wait to be delivered, if any do. */
  private time = Number.NaN;
  private count = 0;
  private eventLines = 0;
  private isLost = false;

  constructor(protected readonly context: EpochContext) {
    this.core = context.core;
    this.header = context.header;
    this.isRinex2 = this.header.version < 3;
    this.line = new EpochLine(this.core, this.header);
    this.rows = new Float64Array(this.core.memory.buffer, this.core.epochBuffer(), EPOCH_LENGTH);
  }

  /** A line of the open epoch that `readRun` has left: one that is not sound, or the file's unfinished last. */
  protected abstract readRecord(start: number, end: number, mayBeCut: boolean): void;
  /** A line where an epoch should begin. Returns whether one, or an event, did. */
  protected abstract readEpochLine(start: number, end: number): boolean;
  /** Whether a line is surely an epoch's first, wherever it stands. */
  protected abstract isEpochLine(start: number, end: number): boolean;
  /** How reading goes on after damage, in the words of a warning. */
  protected abstract readonly recovery: string;

  /** Reads the sound lines of the open epoch at once, and returns where they end. */
  readRun(start: number, limit: number): number {
    return this.core.readRecords(start, limit);
  }

  readLine(start: number, end: number, mayBeCut: boolean): void {
    if (this.core.isInEpoch()) this.readRecord(start, end, mayBeCut);
    else if (this.eventLines > 0) this.readEventLine(start, end);
    else this.readBetweenEpochs(start, end);
  }

  /** Gives up the open epoch. What it has so far is delivered, unless it was discarded. */
  lose(cause?: string): void {
    if (cause !== undefined && !this.isLost) this.context.damage(cause);
    this.isLost = true;
    this.core.closeEpoch();
    this.deliver();
  }

  finish(): void {
    this.deliver();
    if (this.core.isInEpoch()) this.lose(`the file is cut short: its last epoch has ${this.progress()}`);
  }

  protected progress(): string {
    return `${this.core.satellitesDone()} of ${this.count} satellites`;
  }

  protected deliver(): void {
    const { rows, time } = this;
    const { sink } = this.context;
    this.discard();
    if (Number.isNaN(time) || rows[EPOCH_COUNT] === 0) return;
    this.core.completeRows();
    rows[EPOCH_TIME] = time;
    sink.epoch.values.set(rows.subarray(0, sink.epoch.offset(rows[EPOCH_COUNT])));
    this.delivered++;
    sink.onEpoch();
  }

  protected discard(): void {
    this.time = Number.NaN;
  }

  protected readBetweenEpochs(start: number, end: number): void {
    if (this.core.isBlank(start, end)) return;
    if (this.readEpochLine(start, end)) this.isLost = false;
    else if (startsHeader(this.core.bytes, start, end)) {
      this.deliver();
      this.context.restart(start, end);
    } else this.lose(`an epoch should begin here; ${this.recovery}`);
  }

  /** Opens the epoch or the event of this line. */
  protected open(start: number, end: number): boolean {
    const { core, header, line } = this;
    if (!line.read(start, end)) return false;
    const { flag, count, time } = line;
    const isEvent = flag > POWER_FAILURE && (flag < CYCLE_SLIP_RECORDS || header.isCompact);
    if (flag > CYCLE_SLIP_RECORDS || (!isEvent && Number.isNaN(time))) return false;
    this.deliver();
    if (isEvent) {
      this.eventLines = count;
      return true;
    }
    core.beginEpoch(count, flag === POWER_FAILURE);
    this.count = count;
    this.begun++;
    // Cycle slip records look like observations. They are read, but never delivered.
    if (flag !== CYCLE_SLIP_RECORDS) this.time = time;
    return true;
  }

  private readEventLine(start: number, end: number): void {
    const line = readHeaderLine(this.core.bytes, start, end);
    // A wrong count must not swallow the epochs behind the event.
    const hasOverrun = line.label !== "COMMENT" && this.isEpochLine(start, end);
    if (!hasOverrun) this.header.read(line);
    this.eventLines = hasOverrun ? 0 : this.eventLines - 1;
    if (this.eventLines === 0) this.header.apply();
    if (hasOverrun) this.readBetweenEpochs(start, end);
  }
}
