import * as layout from "../../../assembly/contract/layout.js";
import { pairName, satelliteName } from "../../model/names.js";
import { number, oneOf, optional, table, tag, text } from "../table.js";

export const TEC = table("tec", {
  sat: tag(text(satelliteName, layout.ROW_SATELLITE)),
  signals: tag(text(pairName, layout.ROW_SIGNAL1, layout.ROW_SIGNAL2)),
  arc: number(0, layout.ROW_ARC),
  codeTec: number(2, layout.ROW_CODE_TEC),
  phaseTec: number(3, layout.ROW_PHASE_TEC),
  levelledTec: number(3, layout.ROW_LEVELLED_TEC),
  stec: optional(number(3, layout.ROW_STEC)),
  sigma: optional(number(2, layout.ROW_SIGMA)),
  tripleTec: optional(number(3, layout.ROW_TRIPLE_TEC)),
  vtec: optional(number(2, layout.ROW_VTEC)),
  ippLat: optional(number(3, layout.ROW_IPP_LAT_DEG)),
  ippLon: optional(number(3, layout.ROW_IPP_LON_DEG)),
  el: optional(number(2, layout.ROW_ELEVATION_DEG)),
  az: optional(number(2, layout.ROW_AZIMUTH_DEG)),
  cn0: optional(number(1, layout.ROW_CN0)),
  roti: optional(number(3, layout.ROW_ROTI)),
  cal: optional(oneOf(["self", "published"], layout.ROW_PUBLISHED)),
  rot: optional(number(3, layout.ROW_ROT)),
  dtec: optional(number(3, layout.ROW_DTEC)),
});
