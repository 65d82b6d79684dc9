// The core's reports (model/report-layout.ts) as records and messages.
import { type Numbers, pairName, withNumbers } from "../model/batch.js";
import { satelliteName, signalName } from "../model/names.js";
import type { ArcRecord } from "../model/records.js";
import * as report from "../model/report-layout.js";

const ARC_NUMBERS: Numbers<ArcRecord> = [
  ["epochs", report.ARC_EPOCHS, 0],
  ["repairs", report.ARC_REPAIRS, 0],
  ["n1", report.ARC_N1, 3],
  ["n2", report.ARC_N2, 3],
  ["extraWideLane", report.ARC_EXTRA_WIDE_LANE, 0],
  ["wideLane", report.ARC_WIDE_LANE, 0],
  ["fixedN1", report.ARC_FIXED_N1, 0],
  ["fixedN2", report.ARC_FIXED_N2, 0],
  ["fixedN3", report.ARC_FIXED_N3, 0],
  ["mp1", report.ARC_MP1_M, 3],
  ["mp2", report.ARC_MP2_M, 3],
  ["mp1Filtered", report.ARC_MP1_FILTERED_M, 3],
  ["mp2Filtered", report.ARC_MP2_FILTERED_M, 3],
];

/** In the order of END_... */
const REASONS: readonly ArcRecord["reason"][] = ["slip", "lock", "gap", "signals", "restart", "end"];

export function arcRecord(
  values: Float64Array,
  station: string,
  time: string,
  utc: (time: number) => string,
): ArcRecord {
  const record: Partial<ArcRecord> = {
    type: "arc",
    station,
    time,
    sat: satelliteName(values[report.ARC_SATELLITE]),
    signals: pairName(values[report.ARC_SIGNAL1], values[report.ARC_SIGNAL2]),
    arc: values[report.ARC_NUMBER],
    start: utc(values[report.ARC_START]),
    end: utc(values[report.ARC_END]),
    reason: REASONS[values[report.ARC_REASON]],
  };
  if (values[report.ARC_SIGNAL3] > 0) record.thirdSignal = signalName(values[report.ARC_SIGNAL3]);
  return withNumbers(record, ARC_NUMBERS, values);
}

export function describeEvent(kind: number, satellite: number, value: number): [kind: string, message: string] {
  switch (kind) {
    case report.EVENT_CLOCK_STEP:
      return ["clock step", `the receiver's clock stepped by ${(value * 1000).toPrecision(3)} ms; the arcs go on`];
    case report.EVENT_SATELLITE_BIAS_JUMP:
      return [
        "calibration reset",
        `the bias of ${satelliteName(satellite)} jumped by about ${value.toFixed(0)} TECU and is being relearned`,
      ];
    case report.EVENT_RECEIVER_BIAS_JUMP:
      return [
        "calibration reset",
        `the receiver's biases jumped by about ${value.toFixed(0)} TECU, as after a change of receiver, cable or antenna, and are being relearned`,
      ];
    case report.EVENT_USER_POSITION_CONTRADICTED:
      return [
        "position",
        `the measurements put the antenna ${(value / 1000).toFixed(0)} km from --position, which is still used. Is it LAT,LON,HEIGHT, with south and west negative?`,
      ];
    default:
      return [
        "position",
        `the position in the input is implausible: the measurements put the antenna ${(value / 1000).toFixed(0)} km from it. Their position is used; --position overrides both`,
      ];
  }
}
