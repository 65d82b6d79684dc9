import type { OutputRecord } from "../../model/records.js";

export type FormatName = "json" | "csv" | "influx";

/** The parts of a `tec` line, in their order. All but the start must fit a literal of model/line-layout.ts. */
export interface TecFormat {
  start(station: string): string;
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
  /** Any record as a whole line; empty if this format leaves it out. */
  line(record: OutputRecord): string;
  /** Absent if this format leaves `tec` records out. */
  tec?: TecFormat;
}
