// The names in a batch's folder. A file appears there whole, by rename, or not at all.
import { renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../model/errors.js";
import { calendarSeconds, DAY_S, dateText } from "../model/time.js";
import { describeFileError } from "../storage/errors.js";

const EXTENSIONS: Record<string, string> = { json: "jsonl", influx: "lp" };

/** Ledgers, and files that are being written. */
export const workFolder = (out: string): string => join(out, ".tecsonde");

export const dayText = (day: number): string => dateText(day * DAY_S);

export function dayFileName(stem: string, day: number, format: string): string {
  if (format !== "cmn") return `${stem}_${dayText(day)}.${EXTENSIONS[format] ?? format}`;
  const dayOfYear = day - calendarSeconds(Number(dayText(day).slice(0, 4)), 1, 1) / DAY_S + 1;
  return `${stem.toLowerCase()}${String(dayOfYear).padStart(3, "0")}-${dayText(day)}.Cmn`;
}

export function writeWhole(path: string, draft: string, text: string): void {
  try {
    writeFileSync(draft, text);
    renameSync(draft, path);
  } catch (error) {
    throw new InputError(`cannot write ${path}: ${describeFileError(error)}`);
  }
}
