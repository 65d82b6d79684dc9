import * as report from "../../../assembly/contract/report-layout.js";
import { number, optional, table } from "../table.js";

export const ZENITH = table("zenith", {
  vtec: number(2, report.ZENITH_VTEC),
  sigma: number(2, report.ZENITH_SIGMA),
  /** TECU per degree of arc. */
  gradientNorth: number(3, report.ZENITH_NORTH),
  gradientEast: number(3, report.ZENITH_EAST),
  sats: number(0, report.ZENITH_SATELLITES),
  klobucharVtec: optional(number(2, report.ZENITH_KLOBUCHAR)),
  aatr: optional(number(3, report.ZENITH_AATR)),
});
