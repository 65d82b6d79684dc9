import type { Writable } from "node:stream";
import type { Batch } from "../../records/batch.js";
import type { RecordType } from "../../records/records.js";
import { drained, type RecordWriter } from "../record-writer.js";
import { LineEncoder } from "./encoder.js";
import { lineFormatOf } from "./formats.js";

const FLUSH_BYTES = 128 * 1024;
const MOST_SPARE_BUFFERS = 48;

/** Writes records as lines to a stream. Lines gather until `flush`, or until there are many. */
export class LineWriter implements RecordWriter {
  private readonly encoder: LineEncoder;
  private readonly spare: Buffer[] = [];
  private written?: Promise<Error | null | undefined>;

  /** CSV holds the first of `records`. */
  constructor(
    private readonly output: Writable,
    format: string,
    records: readonly RecordType[],
  ) {
    this.encoder = new LineEncoder(lineFormatOf(format), records[0]);
  }

  write(batch: Batch): void {
    this.encoder.add(batch);
    if (this.encoder.length >= FLUSH_BYTES) this.flush();
  }

  flush(): void {
    const { bytes, length } = this.encoder;
    if (length === 0) return;
    this.written = new Promise((resolve) => {
      this.output.write(bytes.subarray(0, length), (error) => {
        if (this.spare.length < MOST_SPARE_BUFFERS) this.spare.push(bytes);
        resolve(error);
      });
    });
    this.encoder.restartIn(this.spare.pop() ?? Buffer.allocUnsafeSlow(bytes.length));
  }

  /** Flushes, and waits until the reader can take more. */
  async ready(): Promise<void> {
    this.flush();
    await drained(this.output);
  }

  /** Flushes, and waits until every line has left the process. */
  async finish(): Promise<void> {
    this.flush();
    const error = await this.written;
    if (error) throw error;
  }
}
