// The typed face of the module that writes `tec` and `zenith` lines (assembly/lines/).
import { type Batch, pairName, TEC_NUMBERS, ZENITH_NUMBERS } from "../../model/batch.js";
import { MAX_ROWS, ROW_STRIDE } from "../../model/layout.js";
import { CAL_NONE, CAL_PUBLISHED, CAL_SELF, LITERAL_BYTES, LITERAL_HEADER_BYTES } from "../../model/line-layout.js";
import { satelliteName } from "../../model/names.js";
import { rounded } from "../../model/records.js";
import { instantiate } from "../../model/wasm.js";
import type { RowFormat, RowType } from "./format.js";

interface LineExports {
  memory: WebAssembly.Memory;
  rowBuffer(): number;
  startLiteral(): number;
  timeLiteral(): number;
  addNumber(column: number, decimals: number): number;
  calibrationLiteral(calibration: number): number;
  endLiteral(): number;
  putLines(at: number, count: number, ofSatellites: boolean): number;
}

const PAGE_BYTES = 65536;
/** Of a line after its start: the time, the pair, the calibration, the end, and each number with its name. */
const MOST_LINE_BYTES = (4 + 2 * TEC_NUMBERS.length) * LITERAL_BYTES;

export class RowLines {
  private static readonly shared = new Map<RowFormat, Record<RowType, RowLines>>();
  private readonly module: LineExports;
  private bytes: Buffer;
  private rows = new Float64Array(0);
  private station?: string;
  private end?: string;
  /** Where the lines begin. */
  private output = 0;

  /** It keeps nothing of a batch, so one serves every encoder of a format. */
  static of(format: RowFormat): Record<RowType, RowLines> {
    const lines = RowLines.shared.get(format) ?? {
      tec: new RowLines(format, "tec"),
      zenith: new RowLines(format, "zenith"),
    };
    RowLines.shared.set(format, lines);
    return lines;
  }

  private constructor(
    private readonly format: RowFormat,
    private readonly type: RowType,
  ) {
    const module = instantiate<LineExports>("lines", {
      host: {
        describePair: (literal: number, satellite: number, signal1: number, signal2: number) =>
          this.setLiteral(literal, format.pair(satelliteName(satellite), pairName(signal1, signal2))),
        putLargeNumber: (at: number, value: number, decimals: number) =>
          at + this.bytes.write(rounded(value, decimals).toFixed(decimals), at),
      },
    });
    this.module = module;
    this.bytes = Buffer.from(module.memory.buffer);
    for (const [index, [name, column, decimals]] of (type === "tec" ? TEC_NUMBERS : ZENITH_NUMBERS).entries()) {
      const literals = module.addNumber(column, decimals);
      const [before, absent] = format.number(name, index === 0);
      this.setLiteral(literals, before);
      this.setLiteral(literals + LITERAL_BYTES, absent);
    }
    this.setLiteral(module.calibrationLiteral(CAL_SELF), format.calibration("self"));
    this.setLiteral(module.calibrationLiteral(CAL_PUBLISHED), format.calibration("published"));
    this.setLiteral(module.calibrationLiteral(CAL_NONE), format.calibration(undefined));
  }

  /** The lines of `count` rows of a batch, valid until the next call. */
  encode({ station, time }: Batch, values: Float64Array, count: number): Uint8Array {
    const { module, format } = this;
    if (station !== this.station) this.rename(station);
    this.setLiteral(module.timeLiteral(), format.time(time));
    const end = format.end(time);
    if (end !== this.end) this.setLiteral(module.endLiteral(), end);
    this.end = end;
    this.rows.set(values.subarray(0, count * ROW_STRIDE));
    return new Uint8Array(
      this.bytes.buffer,
      this.output,
      module.putLines(this.output, count, this.type === "tec") - this.output,
    );
  }

  /** Every line holds the name, so the memory grows with it. */
  private rename(station: string): void {
    const { memory, rowBuffer, startLiteral } = this.module;
    const start = this.format.start(this.type, station);
    const startBytes = LITERAL_HEADER_BYTES + Buffer.byteLength(start);
    this.output = startLiteral() + startBytes;
    const missingBytes = this.output + MAX_ROWS * (startBytes + MOST_LINE_BYTES) - memory.buffer.byteLength;
    if (missingBytes > 0) memory.grow(Math.ceil(missingBytes / PAGE_BYTES));
    this.bytes = Buffer.from(memory.buffer);
    this.rows = new Float64Array(memory.buffer, rowBuffer(), MAX_ROWS * ROW_STRIDE);
    this.setLiteral(startLiteral(), start);
    this.station = station;
  }

  private setLiteral(address: number, text: string): void {
    this.bytes.writeUInt32LE(this.bytes.write(text, address + LITERAL_HEADER_BYTES), address);
  }
}
