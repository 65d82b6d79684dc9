import { UsageError } from "../../model/errors.js";
import { type RecordType, TABLES } from "../../records/records.js";
import { CSV } from "./csv.js";
import { INFLUX_LINES } from "./influx.js";
import { JSON_LINES } from "./json.js";
import type { Template } from "./template.js";

const SYNTAXES = { json: JSON_LINES, csv: CSV, influx: INFLUX_LINES };
export type FormatName = keyof typeof SYNTAXES;

/** For a command that writes as it goes. */
export function lineFormatOf(name: string): FormatName {
  if (Object.hasOwn(SYNTAXES, name)) return name as FormatName;
  throw new UsageError(`--format ${name} is a whole file, which replay and batch write; choose json, csv or influx`);
}

const templates: Partial<Record<FormatName, Partial<Record<RecordType, Template>>>> = {};

export function templateOf(format: FormatName, type: RecordType): Template {
  templates[format] ??= {};
  templates[format][type] ??= { table: TABLES[type], slots: SYNTAXES[format](TABLES[type]) };
  return templates[format][type];
}
