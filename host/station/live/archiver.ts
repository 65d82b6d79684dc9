// A live station's archive: its records, and its raw stream whole or thinned.
import { Archive, type ArchiveOptions } from "../../outputs/archive/archive.js";
import { ArchiveFolder } from "../../outputs/archive/folder.js";
import { LineEncoder } from "../../outputs/lines/encoder.js";
import type { Batch, BatchSink } from "../../records/batch.js";
import { Thinner, type Thinning } from "./thinner.js";

export class Archiver implements BatchSink {
  readonly folder: ArchiveFolder;
  /** Takes the frames, where the raw stream is thinned. */
  readonly thinner?: Thinner;
  private readonly json = new LineEncoder();
  private readonly records: Archive;
  /** Thinned frames lag behind the records, and so have files and times of their own. */
  private readonly raw: Archive;

  /** `now` gives the GPS time of the latest epoch, or NaN. */
  constructor(
    options: ArchiveOptions & Thinning,
    private readonly now: () => number,
  ) {
    this.folder = new ArchiveFolder(options);
    this.raw = new Archive(options, this.folder);
    this.records = this.raw;
    if (options.archiveIntervalS === 0) return;
    this.records = new Archive({ ...options, startingState: undefined }, this.folder);
    this.thinner = new Thinner(this.raw, options, now);
  }

  /** Call it with each chunk before it is decoded, and `decoded` after. */
  received(chunk: Uint8Array): void {
    if (!this.thinner) this.raw.writeRaw(chunk);
  }

  decoded(): void {
    if (!Number.isNaN(this.now())) this.records.advance(this.now());
  }

  write(batch: Batch): void {
    const { json } = this;
    json.length = 0;
    json.add(batch);
    // An alert's own time may lie before the present file.
    this.decoded();
    this.records.writeLines(json.bytes.subarray(0, json.length));
  }

  /** Ends the present files. What comes later begins new ones. */
  async close(): Promise<void> {
    this.thinner?.flush();
    await Promise.all([this.raw.close(), this.records.close()]);
  }
}
