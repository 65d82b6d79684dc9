// Batches as the bytes of their lines.

import { ROW_STRIDE } from "../../../assembly/contract/layout.js";
import type { Batch } from "../../records/batch.js";
import { type RecordType, TABLES } from "../../records/records.js";
import { ismrLines } from "../ismr/rows.js";
import { csvHeader } from "./csv.js";
import { type FormatName, templateOf } from "./formats.js";
import { printRows } from "./row-printer.js";
import { fill } from "./template.js";

export class LineEncoder {
  /** The lines so far are the first `length` bytes. */
  bytes: Buffer = Buffer.allocUnsafeSlow(0);
  length = 0;
  private header: string;

  /** `csvType` is the one type of record that CSV holds. */
  constructor(
    private readonly format: FormatName = "json",
    private readonly csvType: RecordType = "tec",
  ) {
    this.header = format === "csv" ? csvHeader(TABLES[csvType]) : "";
  }

  /** Goes on in another buffer, so that the owner can keep the present one. */
  restartIn(bytes: Buffer): void {
    this.bytes = bytes;
    this.length = 0;
  }

  add(batch: Batch): void {
    const { format } = this;
    if (format === "ismr") {
      if (batch.scintillation) this.addText(ismrLines(batch.scintillation));
      return;
    }
    this.addText(this.header);
    this.header = "";
    const { tec, zenith } = batch;
    if (tec.count > 0 && this.holds("tec"))
      this.addBytes(printRows(templateOf(format, "tec"), batch, tec.values, tec.count, ROW_STRIDE));
    if (zenith && this.holds("zenith"))
      this.addBytes(printRows(templateOf(format, "zenith"), batch, zenith, 1, zenith.length));
    for (const record of batch.others) {
      if (this.holds(record.type)) this.addText(fill(templateOf(format, record.type).slots, record));
    }
  }

  private holds(type: RecordType): boolean {
    return this.format !== "csv" || type === this.csvType;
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
