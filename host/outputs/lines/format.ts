import type { OutputRecord } from "../../model/records.js";

export type FormatName = "json" | "csv" | "influx";

/** One way to write records as lines. A `tec` line is its start, pair, numbers, calibration and end, in that order. */
export interface Format {
  header: string;
  /** Any record as a whole line; empty if this format leaves it out. */
  line(record: OutputRecord): string;
  hasTec: boolean;
  tecStart(station: string, time: string): string;
  tecPair(sat: string, signals: string): string;
  /** What comes before a number, and what stands for one that is not known. */
  tecNumber(name: string, first: boolean): [before: string, absent: string];
  tecCalibration(cal: string | undefined): string;
  tecEnd(time: string): string;
}
