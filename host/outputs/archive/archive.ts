// The receiver's bytes and the records, in compressed files named by GNSS time (docs/stored-formats.md).
import { leapSecondsAt, utcText } from "../../model/time.js";
import { ArchiveFolder, type FolderOptions } from "./folder.js";
import { Series } from "./series.js";

export interface ArchiveOptions extends FolderOptions {
  archiveRotationS: number;
  /** The state file that the run began with. A replay needs it to give the same calibrated values. */
  startingState?: string;
}

const BATCH_MS = 4_000;
const BATCH_BYTES = 128 << 10;
/** A full batch is compressed between two epochs, when their reader has had its turn; at twice the size, at once. */
const FULL_BATCH_MS = 15;
/** What waits for an epoch, be it the first, which gives the file its name. */
const MOST_BYTES_WITHOUT_EPOCH = 4 << 20;
const UNDATED = "00000000T000000Z";
/** Time tags sit some milliseconds off the second. */
const TAG_ALLOWANCE_S = 0.02;

/** Writes go to the kernel's cache at once, so a source that is faster than the disk is held back and loses nothing. */
export class Archive {
  private readonly raw: Series;
  private readonly records: Series;
  private readonly state: Series;
  private period?: number;
  /** Of the latest epoch, and of the first in this batch. */
  private time?: number;
  private batchTime?: number;
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly options: ArchiveOptions,
    private readonly folder = new ArchiveFolder(options),
  ) {
    this.raw = new Series(options.folder, "raw");
    this.records = new Series(options.folder, "jsonl");
    this.state = new Series(options.folder, "state.json");
    this.state.add(Buffer.from(options.startingState ?? ""));
  }

  writeRaw(bytes: Uint8Array): void {
    this.add(this.raw, bytes);
  }

  writeLines(bytes: Uint8Array): void {
    this.add(this.records, bytes);
  }

  /** Call with each epoch's GPS time, before its lines. */
  advance(gpsTime: number): void {
    const time = gpsTime + TAG_ALLOWANCE_S;
    const period = Math.floor((time - leapSecondsAt(time)) / this.options.archiveRotationS);
    if (this.period !== undefined && period !== this.period) void this.close();
    else if (this.time !== undefined && this.batchBytes >= 2 * BATCH_BYTES) this.flush();
    this.period = period;
    this.time = time;
    this.batchTime ??= time;
  }

  /** Ends the present files. */
  async close(): Promise<void> {
    this.flush();
    await Promise.all([this.raw.finish(), this.records.finish(), this.state.finish()]);
  }

  private get batchBytes(): number {
    return this.raw.batchBytes + this.records.batchBytes;
  }

  private add(series: Series, bytes: Uint8Array): void {
    const hadRoom = this.batchBytes < BATCH_BYTES;
    series.add(bytes);
    if (this.batchBytes >= MOST_BYTES_WITHOUT_EPOCH) void this.close();
    else if (this.time !== undefined) this.schedule(hadRoom && this.batchBytes >= BATCH_BYTES);
  }

  private schedule(hasFilled: boolean): void {
    if (this.timer && !hasFilled) return;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.flush(), hasFilled ? FULL_BATCH_MS : BATCH_MS);
  }

  /** A batch that cannot be written is lost: memory must not grow while the disk is away. */
  private flush(): void {
    const { raw, records, state, folder } = this;
    const time = this.batchTime ?? this.time;
    clearTimeout(this.timer);
    this.timer = undefined;
    this.batchTime = undefined;
    if (this.batchBytes === 0) return;
    const stamp = time === undefined ? UNDATED : utcText(time).replace(/[-:]|\.\d+/g, "");
    try {
      folder.prepare();
      for (const series of [state, raw, records]) folder.wrote(series.store(stamp));
      folder.trouble.succeeded();
    } catch (error) {
      raw.batchBytes = 0;
      records.batchBytes = 0;
      folder.trouble.failed(error);
    }
  }
}
