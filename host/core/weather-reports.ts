// The core's alerts as records.
import * as layout from "../../assembly/contract/weather-layout.js";
import { satelliteName } from "../model/names.js";
import type { AlertRecord } from "../records/records.js";
import { recordOf, type Stamp } from "../records/table.js";
import { ALERT } from "../records/tables/alert.js";

/** By MEASURE_... of contract/weather-layout.ts: what is happening, and the words for its value. */
const WORDING: [subject: string, measured: (value: string, scale: number) => string][] = [
  ["solar flare", (value) => `TEC rising by ${value} TECU/min`],
  [
    "travelling disturbance",
    (value, scale) => `waves of ${value} TECU with a period of about ${(scale * layout.PULSE_PERIOD_S) / 60} min`,
  ],
  ["irregularities", (value) => `ROTI of ${value} TECU/min`],
  ["scintillation", (value) => `S4 of ${value}`],
  ["scintillation", (value) => `sigma-phi of ${value} rad`],
];

function messageOf(values: Float64Array, level: string): string {
  const [subject, measured] = WORDING[values[layout.ALERT_MEASURE]];
  const count = values[layout.ALERT_SATELLITE_COUNT];
  const facts = `${measured(values[layout.ALERT_VALUE].toFixed(2), values[layout.ALERT_SCALE])}, seen on ${count} satellite${count === 1 ? "" : "s"}`;
  if (values[layout.ALERT_ACTIVE]) return `${level} ${subject}: ${facts}`;
  const ending = values[layout.ALERT_CUT_SHORT] ? `the data stopped during the ${level}` : `end of the ${level}`;
  return `${ending} ${subject}; at the peak, ${facts}`;
}

/** `values` follow ALERT_... of contract/weather-layout.ts. */
export function alertRecord(kind: number, values: Float64Array, stamp: Stamp): AlertRecord {
  const level = values[layout.ALERT_SEVERE] ? "severe" : "moderate";
  const satellites = values.subarray(layout.ALERT_SATELLITES).slice(0, values[layout.ALERT_SATELLITE_COUNT]);
  return recordOf(ALERT, {
    ...stamp,
    kind: ALERT.fields.kind.label?.(kind, 0),
    state: values[layout.ALERT_ACTIVE] ? "start" : "end",
    level,
    value: values[layout.ALERT_VALUE],
    sats: Array.from(satellites.sort(), satelliteName).join(" "),
    message: messageOf(values, level),
  });
}
