// One epoch's records on their way out. `tec` and `zenith` records stay numbers, so that a line costs no object.
import * as layout from "./layout.js";
import { satelliteName, signalName } from "./names.js";
import { type OutputRecord, rounded, type TecRecord, type ZenithRecord } from "./records.js";
import * as report from "./report-layout.js";

/** A view of the core's memory (model/layout.ts, ROW_...), valid until the next epoch. */
export interface Rows {
  readonly values: Float64Array;
  readonly count: number;
}

export const NO_ROWS: Rows = { values: new Float64Array(0), count: 0 };

export interface Batch {
  readonly gpsTime: number;
  /** The `time` and `station` of `tec` and `zenith`. */
  readonly time: string;
  readonly station: string;
  readonly tec: Rows;
  /** The `zenith` record, as ZENITH_... of model/report-layout.ts. Like the rows, it lasts until the next epoch. */
  readonly zenith?: Float64Array;
  readonly others: readonly OutputRecord[];
}

export interface BatchSink {
  /** Takes what it needs before it returns. */
  write(batch: Batch): void;
}

/** The numbers of a record: name, place among the core's values, decimals. */
export type Numbers<Record> = readonly (readonly [keyof Record, index: number, decimals: number])[];

export const ZENITH_NUMBERS: Numbers<ZenithRecord> = [
  ["vtec", report.ZENITH_VTEC, 2],
  ["sigma", report.ZENITH_SIGMA, 2],
  ["gradientNorth", report.ZENITH_NORTH, 3],
  ["gradientEast", report.ZENITH_EAST, 3],
  ["sats", report.ZENITH_SATELLITES, 0],
  ["klobucharVtec", report.ZENITH_KLOBUCHAR, 2],
];

export const TEC_NUMBERS: Numbers<TecRecord> = [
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

export function withNumbers<Record>(record: Partial<Record>, numbers: Numbers<Record>, values: Float64Array): Record {
  for (const [name, index, decimals] of numbers) {
    if (Number.isFinite(values[index])) (record[name] as number) = rounded(values[index], decimals);
  }
  return record as Record;
}

export function zenithRecord(values: Float64Array, station: string, time: string): ZenithRecord {
  return withNumbers({ type: "zenith", station, time }, ZENITH_NUMBERS, values);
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
  withNumbers(record, TEC_NUMBERS, values.subarray(row));
  if (record.stec !== undefined) record.cal = values[row + layout.ROW_PUBLISHED] ? "published" : "self";
  return record as TecRecord;
}

/** Every record of a batch as an object, in the order of the lines. */
export function recordsOf(batch: Batch): OutputRecord[] {
  const tec = Array.from({ length: batch.tec.count }, (_, index) => tecRecord(batch, index));
  return [...tec, ...(batch.zenith ? [zenithRecord(batch.zenith, batch.station, batch.time)] : []), ...batch.others];
}
