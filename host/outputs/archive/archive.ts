// The receiver's bytes and the records, in compressed files named by GNSS time (docs/stored-formats.md).
import { leapSecondsAt, utcText } from "../../model/time.js";
import { type Reporter, WriteTrouble } from "../../storage/errors.js";
import { makeRoom, prepareFolder } from "./folder.js";
import { Series } from "./series.js";

export interface ArchiveOptions {
  folder: string;
  archiveRotationS: number;
  archiveMinFreeBytes: number;
  /** The state file that the run began with. A replay needs it to give the same calibrated values. */
  startingState?: string;
  report: Reporter;
}

const BATCH_MS = 4_000;
const BATCH_BYTES = 512 << 10;
/** What may wait for a slow disk, or for the first epoch to give it a name. */
const WAITING_LIMIT_BYTES = 16 << 20;
const UNDATED_LIMIT_BYTES = 4 << 20;
const UNDATED = "00000000T000000Z";

export class Archive {
  readonly trouble: WriteTrouble;
  private readonly raw: Series;
  private readonly records: Series;
  private rawChunks: Buffer[] = [];
  private recordChunks: Buffer[] = [];
  private batchBytes = 0;
  private waitingBytes = 0;
  private period?: number;
  /** Of the latest epoch, and of the first in this batch. */
  private time?: number;
  private batchTime?: number;
  private startingState?: string;
  private timer?: NodeJS.Timeout;
  private writing = Promise.resolve();

  constructor(private readonly options: ArchiveOptions) {
    this.trouble = new WriteTrouble("the archive", options.report);
    this.raw = new Series(options.folder, "raw");
    this.records = new Series(options.folder, "jsonl");
    this.startingState = options.startingState;
  }

  writeRaw(bytes: Uint8Array): void {
    this.add(this.rawChunks, bytes);
  }

  writeLines(bytes: Uint8Array): void {
    this.add(this.recordChunks, bytes);
  }

  /** Call with each epoch's GPS time, before its lines. */
  advance(time: number): void {
    // Time tags sit some milliseconds off the second.
    const period = Math.floor((time - leapSecondsAt(time) + 0.02) / this.options.archiveRotationS);
    if (this.period !== undefined && period !== this.period) this.flush(true);
    this.period = period;
    this.time = time;
    this.batchTime ??= time;
  }

  close(): Promise<void> {
    this.flush(true);
    return this.writing;
  }

  private add(chunks: Buffer[], bytes: Uint8Array): void {
    chunks.push(Buffer.from(bytes));
    this.batchBytes += bytes.length;
    if (this.time === undefined) {
      if (this.batchBytes >= UNDATED_LIMIT_BYTES) this.flush(true);
    } else if (this.batchBytes >= BATCH_BYTES) this.flush(false);
    else this.timer ??= setTimeout(() => this.flush(false), BATCH_MS);
  }

  private flush(endsFiles: boolean): void {
    const time = this.batchTime ?? this.time;
    const stamp = time === undefined ? UNDATED : utcText(time + 0.02).replace(/[-:]|\.\d+/g, "");
    const raw = Buffer.concat(this.rawChunks);
    const lines = Buffer.concat(this.recordChunks);
    const bytes = this.batchBytes;
    clearTimeout(this.timer);
    this.timer = undefined;
    this.rawChunks = [];
    this.recordChunks = [];
    this.batchBytes = 0;
    this.batchTime = undefined;
    if (this.waitingBytes > WAITING_LIMIT_BYTES) {
      this.trouble.failed(new Error("the disk does not keep up"));
      return;
    }
    this.waitingBytes += bytes;
    this.writing = this.writing.then(async () => {
      try {
        if (bytes > 0) await this.store(raw, lines, stamp);
        if (endsFiles) await Promise.all([this.raw.finish(), this.records.finish()]);
      } catch (error) {
        this.trouble.failed(error);
      }
      this.waitingBytes -= bytes;
    });
  }

  private async store(raw: Buffer, lines: Buffer, stamp: string): Promise<void> {
    const { folder, archiveMinFreeBytes } = this.options;
    if (this.raw.name === undefined || this.trouble.problem) await prepareFolder(folder);
    await makeRoom(folder, archiveMinFreeBytes, [this.raw.name, this.records.name]);
    if (this.startingState) await new Series(folder, "state.json").append(this.startingState, stamp);
    this.startingState = undefined;
    await this.raw.append(raw, stamp);
    await this.records.append(lines, stamp);
    this.trouble.succeeded();
  }
}
