import type { Table } from "../../records/table.js";
import { printable } from "../../text/printable.js";
import type { Syntax } from "./template.js";

/** RFC 4180. An apostrophe keeps a spreadsheet from running text as a formula. */
export function csvCell(value: string): string {
  const text = printable(value).replace(/^(?=\s*[=+\-@])/, "'");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function columnsOf({ fields, csvOrder = [] }: Table): string[] {
  return [...new Set(["station", "time", ...csvOrder, ...Object.keys(fields)])];
}

export function csvHeader(table: Table): string {
  return `type,${columnsOf(table)}\n`;
}

export const CSV: Syntax = (table) => [
  table.type,
  ...columnsOf(table).map((name) => ({ name, before: ",", absent: ",", quote: name === "time" ? String : csvCell })),
  "\n",
];
