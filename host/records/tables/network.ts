import * as layout from "../../../assembly/contract/network-layout.js";
import { pairName, satelliteName } from "../../model/names.js";
import { number, oneOf, optional, table, tag, text } from "../table.js";

/** In the order of FIX_... */
const FIXES = ["float", "wide", "full"] as const;

const DOUBLE_DIFFERENCE = {
  base: tag(text()),
  sat: tag(text(satelliteName, layout.DD_SATELLITE)),
  refSat: tag(text(satelliteName, layout.DD_REFERENCE)),
  signals: optional(tag(text(pairName, layout.DD_SIGNAL1, layout.DD_SIGNAL2))),
  fix: oneOf(FIXES, layout.DD_FIX),
  ddTec: number(3, layout.DD_TEC),
  sigma: optional(number(3, layout.DD_SIGMA_TEC)),
  el: optional(number(2, layout.DD_ELEVATION_DEG)),
  wideLane: optional(number(0, layout.DD_WIDE_LANE)),
  n1: optional(number(0, layout.DD_N1)),
  n2: optional(number(0, layout.DD_N2)),
  /** The ionosphere-free residual, in metres. */
  residual: optional(number(4, layout.DD_RESIDUAL_M)),
};
// biome-ignore format: one line
const CSV_ORDER = ["base", "sat", "refSat", "signals", "fix", "wideLane", "n1", "n2", "ddTec", "sigma", "residual"] as const;

export const DD = table("dd", DOUBLE_DIFFERENCE, CSV_ORDER);
export const CORRECTION = table("correction", DOUBLE_DIFFERENCE, CSV_ORDER);

export const POSITION = table("position", {
  x: number(4, layout.POSITION_X_M),
  y: number(4, layout.POSITION_Y_M),
  z: number(4, layout.POSITION_Z_M),
  sigma: number(3, layout.POSITION_SIGMA_M),
  fix: oneOf(FIXES, layout.POSITION_FIX),
  sats: optional(number(0, layout.POSITION_SATELLITES)),
});

/** A point of a map: a `cell` of vertical TEC, a reference `station`, or the `pierce` point of one of its rays. */
export const MAP = table("map", {
  kind: tag(oneOf(["cell", "station", "pierce"])),
  lat: number(3),
  lon: number(3),
  cell: optional(tag(text())),
  vtec: optional(number(2)),
  sigma: optional(number(2)),
  sat: optional(tag(text())),
});
