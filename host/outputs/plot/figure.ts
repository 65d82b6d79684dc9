/** A record as it was read: any field may be missing or of the wrong type. From CSV, numbers are text. */
export type LooseRecord = Record<string, unknown>;

/** Gathers records in bounded memory, and then draws them. */
export interface Figure {
  add(record: LooseRecord): void;
  /** What the user should know about records that were left out. */
  warnings(): string[];
  /** Throws an InputError if there is nothing to draw. */
  svg(title?: string): string;
}

/** No quantity that is plotted comes near this. */
const LARGEST = 1e6;

export function numberIn(field: unknown): number | undefined {
  const value = typeof field === "string" && field !== "" ? Number(field) : field;
  return typeof value === "number" && Math.abs(value) < LARGEST ? value : undefined;
}

const LONGEST_TEXT = 500;

/** A station may be named by a number. */
export function textIn(field: unknown): string {
  return typeof field === "string" || typeof field === "number" ? String(field).slice(0, LONGEST_TEXT) : "";
}

/** An ISO 8601 time as Unix seconds, taken as UTC unless it says otherwise; NaN for anything else. */
export function unixSecondsIn(field: unknown): number {
  const pattern = /^((?:19[89]|2\d\d)\d-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:\d\d)?)?$/;
  const [, day, clock = "00:00", zone = "Z"] = (typeof field === "string" && pattern.exec(field)) || [];
  // Date.parse would take 30 February for 2 March.
  if (day === undefined || new Date(day).getUTCDate() !== Number(day.slice(8))) return Number.NaN;
  return Date.parse(`${day}T${clock}${zone}`) / 1000;
}
