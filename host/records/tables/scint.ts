import { number, optional, table, tag, text } from "../table.js";

export const SCINT = table("scint", {
  sat: tag(text()),
  signal: tag(text()),
  rateHz: number(1),
  s4: optional(number(3)),
  sigmaPhi: optional(number(3)),
  cn0: optional(number(1)),
  lockS: optional(number(0)),
  el: optional(number(2)),
  az: optional(number(2)),
  ippLat: optional(number(3)),
  ippLon: optional(number(3)),
});
