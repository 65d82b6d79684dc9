// A format is one function, which turns a record type's table into the template of its lines.
import type { Table } from "../../records/table.js";

/** The place of one field in a line. */
export interface Slot {
  name: string;
  before: string;
  /** What stands in the place of `before` and a value that is not known. */
  absent: string;
  /** Numbers are written as they are, and texts by this. */
  quote(text: string): string;
}

export type Syntax = (table: Table) => (Slot | string)[];

export interface Template {
  table: Table;
  slots: (Slot | string)[];
}

export function slotText({ before, absent, quote }: Slot, value: unknown): string {
  return value === undefined ? absent : before + (typeof value === "string" ? quote(value) : value);
}

export function fill(slots: Template["slots"], record: object): string {
  let line = "";
  for (const slot of slots)
    line += typeof slot === "string" ? slot : slotText(slot, (record as Record<string, unknown>)[slot.name]);
  return line;
}
