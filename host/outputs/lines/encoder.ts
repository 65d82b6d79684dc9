// Batches as the bytes of their lines.
import { type Batch, pairName, TEC_NUMBERS } from "../../model/batch.js";
import { ROW_PUBLISHED, ROW_SATELLITE, ROW_SIGNAL1, ROW_SIGNAL2, ROW_STEC, ROW_STRIDE } from "../../model/layout.js";
import { satelliteName } from "../../model/names.js";
import type { RecordType } from "../../model/records.js";
import { SIGNALS } from "../../model/signals.js";
import { Literal, putLiteral, putNumber, SLACK_BYTES } from "./byte-buffer.js";
import { csvOf } from "./csv.js";
import type { Format, FormatName } from "./format.js";
import { INFLUX_LINES } from "./influx.js";
import { JSON_LINES } from "./json.js";

/** More than the pair, numbers and calibration of any `tec` line. */
const MOST_ROW_BYTES = (TEC_NUMBERS.length + 3) * (16 + SLACK_BYTES);

export class LineEncoder {
  /** The lines so far are the first `length` bytes. */
  bytes: Buffer;
  length = 0;
  private view: DataView;
  private readonly format: Format;
  private header: string;
  private readonly pairs = new Map<number, Literal>();
  private readonly numbers: { column: number; decimals: number; before: Literal; absent: Literal }[];
  private readonly calibrations: Literal[];

  /** `csvType` is the one type of record that CSV holds. */
  constructor(name: FormatName = "json", csvType: RecordType = "tec") {
    const format = name === "csv" ? csvOf(csvType) : name === "influx" ? INFLUX_LINES : JSON_LINES;
    this.format = format;
    this.header = format.header;
    this.bytes = Buffer.allocUnsafeSlow(0);
    this.view = new DataView(this.bytes.buffer);
    this.numbers = TEC_NUMBERS.map(([field, column, decimals], index) => {
      const [before, absent] = format.tecNumber(field, index === 0);
      return { column, decimals, before: new Literal(before), absent: new Literal(absent) };
    });
    this.calibrations = ["self", "published", undefined].map((cal) => new Literal(format.tecCalibration(cal)));
  }

  /** Goes on in another buffer, so that the owner can keep the present one. */
  restartIn(bytes: Buffer): void {
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.length = 0;
  }

  add(batch: Batch): void {
    this.addText(this.header);
    this.header = "";
    if (batch.tec.count > 0 && this.format.hasTec) this.addRows(batch);
    for (const record of batch.others) this.addText(this.format.line(record));
  }

  private addText(text: string): void {
    if (text === "") return;
    this.reserve(3 * text.length);
    this.length += this.bytes.write(text, this.length);
  }

  private addRows({ station, time, tec: { values, count } }: Batch): void {
    const start = new Literal(this.format.tecStart(station, time));
    const end = new Literal(this.format.tecEnd(time));
    this.reserve(count * (start.length + MOST_ROW_BYTES + end.length));
    const { view, numbers } = this;
    let at = this.length;
    for (let row = 0; row < count * ROW_STRIDE; row += ROW_STRIDE) {
      at = putLiteral(view, at, start);
      at = putLiteral(
        view,
        at,
        this.pairOf(values[row + ROW_SATELLITE], values[row + ROW_SIGNAL1], values[row + ROW_SIGNAL2]),
      );
      for (let index = 0; index < numbers.length; index++) {
        const { column, decimals, before, absent } = numbers[index];
        const value = values[row + column];
        at = Number.isFinite(value)
          ? putNumber(view, putLiteral(view, at, before), value, decimals)
          : putLiteral(view, at, absent);
      }
      at = putLiteral(
        view,
        at,
        this.calibrations[Number.isFinite(values[row + ROW_STEC]) ? values[row + ROW_PUBLISHED] | 0 : 2],
      );
      at = putLiteral(view, at, end);
    }
    this.length = at;
  }

  private pairOf(satellite: number, signal1: number, signal2: number): Literal {
    const key = ((satellite * SIGNALS + signal1) * SIGNALS + signal2) | 0;
    let pair = this.pairs.get(key);
    if (!pair) {
      pair = new Literal(this.format.tecPair(satelliteName(satellite), pairName(signal1, signal2)));
      this.pairs.set(key, pair);
    }
    return pair;
  }

  private reserve(byteCount: number): void {
    if (this.length + byteCount <= this.bytes.length) return;
    const { bytes, length } = this;
    this.restartIn(Buffer.allocUnsafeSlow(2 * (length + byteCount)));
    this.length = bytes.copy(this.bytes, 0, 0, length);
  }
}
