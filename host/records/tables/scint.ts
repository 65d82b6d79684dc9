import * as layout from "../../../assembly/contract/weather-layout.js";
import { satelliteName, signalName } from "../../model/names.js";
import { number, optional, table, tag, text } from "../table.js";

export const SCINT = table("scint", {
  sat: tag(text(satelliteName, layout.SCINT_SATELLITE)),
  signal: tag(text(signalName, layout.SCINT_SIGNAL)),
  rateHz: number(1, layout.SCINT_RATE_HZ),
  s4: optional(number(3, layout.SCINT_S4)),
  sigmaPhi: optional(number(3, layout.SCINT_SIGMA_PHI)),
  cn0: optional(number(1, layout.SCINT_CN0)),
  lockS: optional(number(0, layout.SCINT_LOCK_S)),
  el: optional(number(2, layout.SCINT_ELEVATION_DEG)),
  az: optional(number(2, layout.SCINT_AZIMUTH_DEG)),
  ippLat: optional(number(3, layout.SCINT_IPP_LAT_DEG)),
  ippLon: optional(number(3, layout.SCINT_IPP_LON_DEG)),
});

/** All that the core reports of a minute, which is more than the records hold. It lasts until the next epoch. */
export interface ScintMinute {
  /** In GPS seconds. */
  end: number;
  /** Each follows SCINT_... of contract/weather-layout.ts. */
  rows: readonly Float64Array[];
}
