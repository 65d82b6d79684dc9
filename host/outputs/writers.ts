// Every format in which `replay` and `batch` write records. Those that need more than lines load on demand.
import type { Writable } from "node:stream";
import type { RecordType } from "../records/records.js";
import { LineWriter } from "./lines/writer.js";
import type { Provenance, RecordWriter } from "./record-writer.js";

/** A table holds the first of `records`. `provenance` is asked once there are records. */
export async function openWriter(
  output: Writable,
  format: string,
  records: readonly RecordType[],
  provenance: () => Provenance,
): Promise<RecordWriter> {
  if (format === "parquet")
    return new (await import("./tables/parquet.js")).ParquetTable(output, records[0], provenance);
  if (format === "cmn") return new (await import("./tables/cmn.js")).CmnTable(output, provenance);
  return new LineWriter(output, format, records);
}
