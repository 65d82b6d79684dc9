import { UsageError } from "../../model/errors.js";
import { type RecordType, TABLES } from "../../records/records.js";
import { CSV } from "./csv.js";
import { INFLUX_LINES } from "./influx.js";
import { JSON_LINES } from "./json.js";
import type { Template } from "./template.js";

const SYNTAXES = { json: JSON_LINES, csv: CSV, influx: INFLUX_LINES };
type SyntaxName = keyof typeof SYNTAXES;
/** ISMR's rows are no records, and so follow from no table. */
export type FormatName = SyntaxName | "ismr";

/** For a command that writes as it goes. */
export function lineFormatOf(name: string): FormatName {
  if (name === "ismr" || Object.hasOwn(SYNTAXES, name)) return name as FormatName;
  throw new UsageError(
    `--format ${name} is a whole file, which replay and batch write; choose json, csv, influx or ismr`,
  );
}

/** What a pipeline must give for a format, besides what was asked for. */
export function recordsFor(format: string, asked: readonly RecordType[]): readonly RecordType[] {
  return format === "ismr" ? [...asked, "scint"] : format === "cmn" ? [...asked, "tec"] : asked;
}

const templates: Partial<Record<SyntaxName, Partial<Record<RecordType, Template>>>> = {};

export function templateOf(format: SyntaxName, type: RecordType): Template {
  templates[format] ??= {};
  templates[format][type] ??= { table: TABLES[type], slots: SYNTAXES[format](TABLES[type]) };
  return templates[format][type];
}
