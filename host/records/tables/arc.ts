import * as report from "../../../assembly/contract/report-layout.js";
import { pairName, satelliteName, signalName } from "../../model/names.js";
import { number, oneOf, optional, table, tag, text, time } from "../table.js";

export const ARC = table(
  "arc",
  {
    sat: tag(text(satelliteName, report.ARC_SATELLITE)),
    signals: tag(text(pairName, report.ARC_SIGNAL1, report.ARC_SIGNAL2)),
    arc: number(0, report.ARC_NUMBER),
    start: time(report.ARC_START),
    end: time(report.ARC_END),
    reason: oneOf(["slip", "lock", "gap", "signals", "restart", "end"], report.ARC_REASON),
    thirdSignal: optional(text((signal) => (signal > 0 ? signalName(signal) : undefined), report.ARC_SIGNAL3)),
    epochs: number(0, report.ARC_EPOCHS),
    repairs: number(0, report.ARC_REPAIRS),
    n1: number(3, report.ARC_N1),
    n2: number(3, report.ARC_N2),
    extraWideLane: optional(number(0, report.ARC_EXTRA_WIDE_LANE)),
    wideLane: optional(number(0, report.ARC_WIDE_LANE)),
    fixedN1: optional(number(0, report.ARC_FIXED_N1)),
    fixedN2: optional(number(0, report.ARC_FIXED_N2)),
    fixedN3: optional(number(0, report.ARC_FIXED_N3)),
    mp1: optional(number(3, report.ARC_MP1_M)),
    mp2: optional(number(3, report.ARC_MP2_M)),
    mp1Filtered: optional(number(3, report.ARC_MP1_FILTERED_M)),
    mp2Filtered: optional(number(3, report.ARC_MP2_FILTERED_M)),
  },
  ["sat", "signals", "arc", "start", "end", "reason", "epochs", "repairs", "n1", "n2"],
);
