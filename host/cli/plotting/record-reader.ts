// Reads records back: JSON lines, the JSON arrays of the MQTT topics, or CSV.
import { parse } from "csv-parse/sync";
import { FormatError } from "../../files/format-error.js";
import { LineDecoder } from "../../files/line-decoder.js";
import { decodeText } from "../../files/text.js";
import type { Notice } from "../../model/decoder.js";
import type { LooseRecord } from "../../outputs/plot/figure.js";

/** An input that has given no record by this line is something else. */
const MOST_LINES_BEFORE_A_RECORD = 100;
const CSV_HEADER = /(?:^|[,;\t])"?time"?([,;\t])/;
const INFLUX_LINE = /^\w+,\w+=.* \d+$/;

const isRecord = (value: unknown): value is LooseRecord =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export class RecordReader extends LineDecoder {
  records = 0;
  private table?: { delimiter: string; columns: string[] };
  /** Unreadable lines are damage only in an input that turns out to hold records. */
  private unreadable: number[] = [];

  constructor(
    private readonly onRecord: (record: LooseRecord) => void,
    onNotice: (notice: Notice) => void,
  ) {
    super(onNotice);
  }

  get isOtherFormat(): boolean {
    return this.records === 0 && this.lineNumber > MOST_LINES_BEFORE_A_RECORD;
  }

  protected readLine(bytes: Buffer, start: number, end: number): void {
    const line = decodeText(bytes.subarray(start, end)).trim();
    if (line === "") return;
    const records = this.recordsIn(line);
    if (!records) this.unreadable.push(this.lineNumber);
    for (const record of records ?? []) this.onRecord(record);
    this.records += records?.length ?? 0;
    if (this.records > 0) for (const number of this.unreadable.splice(0)) this.damage("not a record; skipped", number);
  }

  private recordsIn(line: string): LooseRecord[] | undefined {
    if (this.records === 0) refuseOtherFormats(line);
    try {
      if (line[0] !== "{" && line[0] !== "[") return this.rowIn(line);
      const values: unknown[] = [JSON.parse(line)].flat();
      return values.every(isRecord) ? values : undefined;
    } catch {
      return undefined;
    }
  }

  /** A header may come again further down, where files were joined. */
  private rowIn(line: string): LooseRecord[] | undefined {
    const headerDelimiter = line.includes("type") ? CSV_HEADER.exec(line)?.[1] : undefined;
    const delimiter = headerDelimiter ?? this.table?.delimiter;
    if (delimiter === undefined) return undefined;
    const cells = line.includes('"') ? parse(line, { delimiter })[0] : line.split(delimiter);
    if (headerDelimiter && cells.includes("type")) {
      this.table = { delimiter, columns: cells };
      return [];
    }
    const columns = this.table?.columns ?? [];
    // Trimming has taken the empty cells off the end of a row with tabs.
    if (cells.length > columns.length || (cells.length < columns.length && delimiter !== "\t")) return undefined;
    const withPoint = (cell: string) => (delimiter === "," ? cell : cell.replace(/^(-?\d+),(\d+)$/, "$1.$2"));
    return [Object.fromEntries(cells.map((cell, index) => [columns[index], withPoint(cell)]))];
  }
}

function refuseOtherFormats(line: string): void {
  if (line === "{" || line === "[") {
    throw new FormatError("plot reads one record a line; pass this JSON through `jq -c` (an array: `jq -c '.[]'`)");
  }
  if (INFLUX_LINE.test(line)) throw new FormatError("plot reads JSON lines and CSV, not --format influx");
}
