// The rows of the table of settings that say where each kind of alert begins.

import { type AlertThresholds, DEFAULT_THRESHOLDS } from "../core/weather-core.js";
import type { Definition } from "./definition.js";
import * as value from "./values.js";

export const ALERTS_TABLE = {
  flareRate: {
    key: "alerts.flare",
    flag: "--alert-flare <TECU/MIN>",
    read: value.between(0.01, 1000, "TECU a minute"),
    help: "the sudden rise of vertical TEC, under an overhead Sun, that is a flare",
    fallback: DEFAULT_THRESHOLDS.flareRate,
  },
  disturbanceTec: {
    key: "alerts.disturbance",
    flag: "--alert-disturbance <TECU>",
    read: value.between(0.01, 1000, "TECU"),
    help: "the amplitude in vertical TEC of a 4-minute pulse that is a disturbance; it grows with the period",
    fallback: DEFAULT_THRESHOLDS.disturbanceTec,
  },
  irregularityRoti: {
    key: "alerts.roti",
    flag: "--alert-roti <TECU/MIN>",
    read: value.between(0.01, 1000, "TECU a minute"),
    help: "the ROTI that means irregularities",
    fallback: DEFAULT_THRESHOLDS.irregularityRoti,
  },
  scintillationS4: {
    key: "alerts.s4",
    flag: "--alert-s4 <S4>",
    read: value.between(0.01, 1000, "a number"),
    help: "the S4 that means scintillation",
    fallback: DEFAULT_THRESHOLDS.scintillationS4,
  },
  scintillationSigmaPhi: {
    key: "alerts.sigma_phi",
    flag: "--alert-sigma-phi <RADIANS>",
    read: value.between(0.01, 1000, "radians"),
    help: "the sigma-phi that means scintillation",
    fallback: DEFAULT_THRESHOLDS.scintillationSigmaPhi,
  },
} satisfies Record<keyof AlertThresholds, Definition>;

export const ALERT_OPTIONS = Object.keys(ALERTS_TABLE) as (keyof AlertThresholds)[];
