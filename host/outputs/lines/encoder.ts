// Batches as the bytes of their lines.
import type { Batch } from "../../model/batch.js";
import type { RecordType } from "../../model/records.js";
import { csvOf } from "./csv.js";
import type { Format, FormatName } from "./format.js";
import { INFLUX_LINES } from "./influx.js";
import { JSON_LINES } from "./json.js";
import { RowLines } from "./row-lines.js";

export class LineEncoder {
  /** The lines so far are the first `length` bytes. */
  bytes: Buffer = Buffer.allocUnsafeSlow(0);
  length = 0;
  private readonly format: Format;
  private header: string;

  /** `csvType` is the one type of record that CSV holds. */
  constructor(name: FormatName = "json", csvType: RecordType = "tec") {
    this.format = name === "csv" ? csvOf(csvType) : name === "influx" ? INFLUX_LINES : JSON_LINES;
    this.header = this.format.header;
  }

  /** Goes on in another buffer, so that the owner can keep the present one. */
  restartIn(bytes: Buffer): void {
    this.bytes = bytes;
    this.length = 0;
  }

  add(batch: Batch): void {
    const { format } = this;
    this.addText(this.header);
    this.header = "";
    const { tec, zenith } = batch;
    if (tec.count > 0 && format.holds("tec"))
      this.addBytes(RowLines.of(format.rows).tec.encode(batch, tec.values, tec.count));
    if (zenith && format.holds("zenith")) this.addBytes(RowLines.of(format.rows).zenith.encode(batch, zenith, 1));
    for (const record of batch.others) if (format.holds(record.type)) this.addText(format.line(record));
  }

  private addText(text: string): void {
    if (text === "") return;
    this.reserve(3 * text.length);
    this.length += this.bytes.write(text, this.length);
  }

  private addBytes(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  private reserve(byteCount: number): void {
    if (this.length + byteCount <= this.bytes.length) return;
    const { bytes, length } = this;
    this.restartIn(Buffer.allocUnsafeSlow(2 * (length + byteCount)));
    this.length = bytes.copy(this.bytes, 0, 0, length);
  }
}
