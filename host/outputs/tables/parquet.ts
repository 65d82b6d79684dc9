// One type of record as a Parquet file, with the columns of its CSV. Row groups leave as they fill.
import type { Writable } from "node:stream";
import { ByteWriter, ParquetWriter, type SchemaElement } from "hyparquet-writer";
import { type Batch, NO_ROWS, recordsOf } from "../../records/batch.js";
import { type RecordType, TABLES } from "../../records/records.js";
import type { Field } from "../../records/table.js";
import { columnsOf } from "../lines/csv.js";
import { drained, type Provenance, type RecordWriter, written } from "../record-writer.js";

const GROUP_ROWS = 20_000;

type Cell = string | number | bigint | null;

function elementOf(name: string, { kind, decimals }: Pick<Field, "kind" | "decimals">): SchemaElement {
  const element = { name, repetition_type: "OPTIONAL" } as const;
  if (kind === "text") return { ...element, type: "BYTE_ARRAY", converted_type: "UTF8" };
  if (kind === "number") return { ...element, type: decimals === 0 ? "INT64" : "DOUBLE" };
  const logical_type = { type: "TIMESTAMP", isAdjustedToUTC: true, unit: "MILLIS" } as const;
  return { ...element, type: "INT64", converted_type: "TIMESTAMP_MILLIS", logical_type };
}

function cellOf({ type }: SchemaElement, value: unknown): Cell {
  if (value === undefined) return null;
  if (type !== "INT64") return value as Cell;
  return BigInt(typeof value === "string" ? Date.parse(value) : (value as number));
}

export class ParquetTable implements RecordWriter {
  private readonly bytes = new ByteWriter();
  private readonly file: ParquetWriter;
  private readonly elements: SchemaElement[];
  private columns: Cell[][];

  constructor(
    private readonly output: Writable,
    private readonly type: RecordType,
    private readonly provenance: () => Provenance,
  ) {
    const table = TABLES[type];
    const fieldOf = (name: string) => table.fields[name] ?? { kind: name === "time" ? "time" : "text" };
    this.elements = ["type", ...columnsOf(table)].map((name) => elementOf(name, fieldOf(name)));
    this.columns = this.elements.map(() => []);
    const schema = [{ name: "root", num_children: this.elements.length }, ...this.elements];
    this.file = new ParquetWriter({ writer: this.bytes, schema });
  }

  write(batch: Batch): void {
    for (const record of recordsOf(this.type === "tec" ? batch : { ...batch, tec: NO_ROWS })) {
      if (record.type !== this.type) continue;
      for (const [index, element] of this.elements.entries())
        this.columns[index].push(cellOf(element, Reflect.get(record, element.name)));
    }
    if (this.columns[0].length < GROUP_ROWS) return;
    this.writeGroup();
    this.output.write(this.takeBytes());
  }

  ready(): Promise<void> {
    return drained(this.output);
  }

  finish(): Promise<void> {
    if (this.columns[0].length > 0) this.writeGroup();
    const { station, position, version, options } = this.provenance();
    const place = position && {
      latitude: position.latitudeDeg.toFixed(7),
      longitude: position.longitudeDeg.toFixed(7),
      height: position.heightM.toFixed(2),
    };
    const about = { station, ...place, software: `tecsonde ${version}`, options };
    this.file.kvMetadata = Object.entries(about).map(([key, value]) => ({ key, value }));
    this.file.finish();
    return written(this.output, this.takeBytes());
  }

  private writeGroup(): void {
    const columnData = this.elements.map(({ name }, index) => ({ name, data: this.columns[index] }));
    this.file.write({ columnData, rowGroupSize: this.columns[0].length });
    this.columns = this.elements.map(() => []);
  }

  private takeBytes(): Uint8Array {
    const bytes = this.bytes.getBytes().slice();
    this.bytes.index = 0;
    return bytes;
  }
}
