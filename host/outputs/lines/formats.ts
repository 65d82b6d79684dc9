import { type RecordType, TABLES } from "../../records/records.js";
import { CSV } from "./csv.js";
import { INFLUX_LINES } from "./influx.js";
import { JSON_LINES } from "./json.js";
import type { Template } from "./template.js";

const SYNTAXES = { json: JSON_LINES, csv: CSV, influx: INFLUX_LINES };
export type FormatName = keyof typeof SYNTAXES;

const templates: Partial<Record<FormatName, Partial<Record<RecordType, Template>>>> = {};

export function templateOf(format: FormatName, type: RecordType): Template {
  templates[format] ??= {};
  templates[format][type] ??= { table: TABLES[type], slots: SYNTAXES[format](TABLES[type]) };
  return templates[format][type];
}
