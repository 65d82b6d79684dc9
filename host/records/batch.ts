// One epoch's records on their way out. `tec` and `zenith` records stay numbers, so that a line costs no object.
import { ROW_STRIDE } from "../../assembly/contract/layout.js";
import type { OutputRecord, TecRecord } from "./records.js";
import { recordOf } from "./table.js";
import type { ScintMinute } from "./tables/scint.js";
import { TEC } from "./tables/tec.js";
import { ZENITH } from "./tables/zenith.js";

/** A view of the core's memory (contract/layout.ts, ROW_...), valid until the next epoch. */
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
  /** The `zenith` record, as ZENITH_... of contract/report-layout.ts. Like the rows, it lasts until the next epoch. */
  readonly zenith?: Float64Array;
  readonly others: readonly OutputRecord[];
  /** Comes along with `scint` records. */
  readonly scintillation?: ScintMinute;
}

export interface BatchSink {
  /** Takes what it needs before it returns. */
  write(batch: Batch): void;
}

export function tecRecord({ station, time, tec }: Pick<Batch, "time" | "station" | "tec">, index: number): TecRecord {
  return recordOf(TEC, { station, time }, tec.values.subarray(index * ROW_STRIDE));
}

/** Every record of a batch as an object, in the order of the lines. */
export function recordsOf(batch: Batch): OutputRecord[] {
  const { station, time, zenith, others } = batch;
  const tec = Array.from({ length: batch.tec.count }, (_, index) => tecRecord(batch, index));
  return [...tec, ...(zenith ? [recordOf(ZENITH, { station, time }, zenith)] : []), ...others];
}
