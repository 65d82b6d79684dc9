// One epoch's records on their way out. `tec` records stay rows of numbers, so that a line costs no object.
import * as layout from "./layout.js";
import { satelliteName, signalName } from "./names.js";
import { type OutputRecord, rounded, type TecRecord } from "./records.js";

/** A view of the core's memory (model/layout.ts, ROW_...), valid until the next epoch. */
export interface Rows {
  readonly values: Float64Array;
  readonly count: number;
}

export const NO_ROWS: Rows = { values: new Float64Array(0), count: 0 };

export interface Batch {
  readonly gpsTime: number;
  /** The `time` and `station` of the `tec` rows. */
  readonly time: string;
  readonly station: string;
  readonly tec: Rows;
  readonly others: readonly OutputRecord[];
}

export interface BatchSink {
  /** Takes what it needs before it returns. */
  write(batch: Batch): void;
}

type NumericField = Exclude<keyof TecRecord, "type" | "station" | "time" | "sat" | "signals" | "cal">;

/** The numbers of a `tec` record: name, column of the row, decimals. */
export const TEC_NUMBERS: readonly (readonly [NumericField, number, number])[] = [
  ["arc", layout.ROW_ARC, 0],
  ["codeTec", layout.ROW_CODE_TEC, 2],
  ["phaseTec", layout.ROW_PHASE_TEC, 3],
  ["levelledTec", layout.ROW_LEVELLED_TEC, 3],
  ["stec", layout.ROW_STEC, 3],
  ["sigma", layout.ROW_SIGMA, 2],
  ["tripleTec", layout.ROW_TRIPLE_TEC, 3],
  ["vtec", layout.ROW_VTEC, 2],
  ["ippLat", layout.ROW_IPP_LAT_DEG, 3],
  ["ippLon", layout.ROW_IPP_LON_DEG, 3],
  ["el", layout.ROW_ELEVATION_DEG, 2],
  ["az", layout.ROW_AZIMUTH_DEG, 2],
  ["cn0", layout.ROW_CN0, 1],
  ["roti", layout.ROW_ROTI, 3],
];

export function pairName(signal1: number, signal2: number): string {
  return `${signalName(signal1)}-${signalName(signal2)}`;
}

export function tecRecord(batch: Pick<Batch, "time" | "station" | "tec">, index: number): TecRecord {
  const values = batch.tec.values;
  const row = index * layout.ROW_STRIDE;
  const record: Partial<TecRecord> = {
    type: "tec",
    station: batch.station,
    time: batch.time,
    sat: satelliteName(values[row + layout.ROW_SATELLITE]),
    signals: pairName(values[row + layout.ROW_SIGNAL1], values[row + layout.ROW_SIGNAL2]),
  };
  for (const [name, column, decimals] of TEC_NUMBERS) {
    if (Number.isFinite(values[row + column])) record[name] = rounded(values[row + column], decimals);
  }
  if (record.stec !== undefined) record.cal = values[row + layout.ROW_PUBLISHED] ? "published" : "self";
  return record as TecRecord;
}

/** Every record of a batch as an object, in the order of the lines. */
export function recordsOf(batch: Batch): OutputRecord[] {
  return [...Array.from({ length: batch.tec.count }, (_, index) => tecRecord(batch, index)), ...batch.others];
}
