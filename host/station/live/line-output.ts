// A live station's lines. The receiver cannot be told to wait, so a reader that stalls loses lines and nothing else.
import type { Writable } from "node:stream";
import { codeOf } from "../../model/errors.js";
import { LineEncoder } from "../../outputs/lines/encoder.js";
import { lineFormatOf } from "../../outputs/lines/formats.js";
import type { Batch } from "../../records/batch.js";
import type { RecordType } from "../../records/records.js";
import { type ReportEvent, WriteTrouble } from "../../storage/errors.js";

/** Twenty minutes of every record at 1 Hz. */
const WAITING_LIMIT_BYTES = 16e6;

export class LineOutput {
  readonly trouble: WriteTrouble;
  private readonly encoder: LineEncoder;
  private stalled = false;
  private closed = false;
  private written: Promise<unknown> = Promise.resolve();

  /** `onClosed` hears that the reader has gone. */
  constructor(
    private readonly output: Writable,
    { format, records }: { format: string; records: readonly RecordType[] },
    report: ReportEvent,
    onClosed: () => void,
  ) {
    this.encoder = new LineEncoder(lineFormatOf(format), records[0]);
    this.trouble = new WriteTrouble("to standard output", report, "output");
    output.on("error", (error) => {
      if (this.closed) return;
      this.closed = codeOf(error) === "EPIPE" || codeOf(error) === "ECONNRESET";
      if (this.closed) onClosed();
      else this.trouble.failed(error);
    });
  }

  write(batch: Batch): void {
    const waitingBytes = this.output.writableLength;
    this.stalled = waitingBytes > (this.stalled ? WAITING_LIMIT_BYTES / 2 : WAITING_LIMIT_BYTES);
    if (this.stalled) this.trouble.failed(new Error("its reader does not keep up, so lines are left out"));
    if (this.stalled || this.closed) return;
    const { encoder } = this;
    encoder.length = 0;
    encoder.add(batch);
    if (encoder.length === 0) return;
    this.written = new Promise((resolve) => {
      this.output.write(Buffer.from(encoder.bytes.subarray(0, encoder.length)), (error) => {
        if (!error && !this.stalled) this.trouble.succeeded();
        resolve(error);
      });
    });
  }

  /** Resolves when the reader has every line, which may be never. */
  async flush(): Promise<void> {
    await this.written;
  }
}
