// The network core's results (model/network-layout.ts) as records.
import { pairName } from "../model/batch.js";
import { satelliteName } from "../model/names.js";
import * as layout from "../model/network-layout.js";
import { type DdRecord, type Fix, type PositionRecord, rounded } from "../model/records.js";

const FIXES: Record<number, Fix> = {
  [layout.FIX_FLOAT]: "float",
  [layout.FIX_WIDE]: "wide",
  [layout.FIX_FULL]: "full",
};

type Difference<Type> = Omit<DdRecord, "type"> & { type: Type };

export function differenceRecord<Type extends "dd" | "correction">(
  type: Type,
  station: string,
  time: string,
  base: string,
  results: Float64Array,
  at: number,
): Difference<Type> {
  const record: Difference<Type> = {
    type,
    station,
    time,
    base,
    sat: satelliteName(results[at + layout.DD_SATELLITE]),
    refSat: satelliteName(results[at + layout.DD_REFERENCE]),
    signals: pairName(results[at + layout.DD_SIGNAL1], results[at + layout.DD_SIGNAL2]),
    fix: FIXES[results[at + layout.DD_FIX]],
    ddTec: rounded(results[at + layout.DD_TEC], 3),
    sigma: rounded(results[at + layout.DD_SIGMA_TEC], 3),
    el: rounded(results[at + layout.DD_ELEVATION_DEG], 2),
  };
  // Adding zero turns -0 into 0.
  const wideLane = results[at + layout.DD_WIDE_LANE] + 0;
  const n1 = results[at + layout.DD_N1] + 0;
  if (Number.isNaN(wideLane)) return record;
  record.wideLane = wideLane;
  if (Number.isNaN(n1)) return record;
  record.n1 = n1;
  record.n2 = n1 - wideLane;
  record.residual = rounded(results[at + layout.DD_RESIDUAL_M], 4);
  return record;
}

export function positionRecord(station: string, time: string, results: Float64Array): PositionRecord {
  return {
    type: "position",
    station,
    time,
    x: rounded(results[layout.POSITION_X_M], 4),
    y: rounded(results[layout.POSITION_Y_M], 4),
    z: rounded(results[layout.POSITION_Z_M], 4),
    sigma: rounded(results[layout.POSITION_SIGMA_M], 3),
    fix: FIXES[results[layout.POSITION_FIX]],
    sats: results[layout.POSITION_SATELLITES],
  };
}
