import type { OutputRecord, RecordType } from "../../model/records.js";

export type FormatName = "json" | "csv" | "influx";

/** The types whose lines are written straight from the core's numbers. */
export type RowType = "tec" | "zenith";

/**
 * The parts of their lines, in order; `zenith` has no pair and no calibration.
 * All but the start must fit a literal of model/line-layout.ts.
 */
export interface RowFormat {
  start(type: RowType, station: string): string;
  time(time: string): string;
  pair(sat: string, signals: string): string;
  /** What comes before a number, and what stands for one that is not known. */
  number(name: string, first: boolean): [before: string, absent: string];
  calibration(cal: string | undefined): string;
  end(time: string): string;
}

/** One way to write records as lines. */
export interface Format {
  header: string;
  holds(type: RecordType): boolean;
  /** Any record as a whole line. */
  line(record: OutputRecord): string;
  rows: RowFormat;
}
