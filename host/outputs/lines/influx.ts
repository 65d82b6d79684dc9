// InfluxDB's line protocol: the record's type is the measurement, what identifies it is tags, and time is in ns.
import type { OutputRecord } from "../../model/records.js";
import { printable } from "../../model/text.js";
import type { Format } from "./format.js";

const TAGS = new Set(["station", "base", "sat", "refSat", "signals", "kind", "cell"]);

function tag(name: string, value: string): string {
  return `,${name}=${printable(value).replace(/[\\,= ]/g, "\\$&")}`;
}

function field(name: string, value: unknown): string {
  return `${name}=${typeof value === "string" ? `"${printable(value).replace(/[\\"]/g, "\\$&")}"` : value}`;
}

function end(time: string): string {
  return ` ${Date.parse(time)}000000\n`;
}

function line({ type, time, ...rest }: OutputRecord): string {
  const entries = Object.entries(rest).filter(([, value]) => value !== undefined);
  const tags = entries.filter(([name]) => TAGS.has(name)).map(([name, value]) => tag(name, String(value)));
  const fields = entries.filter(([name]) => !TAGS.has(name)).map(([name, value]) => field(name, value));
  return `${type}${tags.join("")} ${fields}${end(time)}`;
}

export const INFLUX_LINES: Format = {
  header: "",
  holds: () => true,
  line,
  rows: {
    start: (type, station) => `${type}${tag("station", station)}`,
    time: () => "",
    pair: (sat, signals) => tag("sat", sat) + tag("signals", signals),
    number: (name, first) => [`${first ? " " : ","}${name}=`, ""],
    calibration: (cal) => (cal ? `,${field("cal", cal)}` : ""),
    end,
  },
};
