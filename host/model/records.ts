// The records that leave the product. docs/records.md gives each field's meaning.

interface Stamped {
  station: string;
  /** UTC, as `2020-01-01T11:59:42.000Z`. */
  time: string;
}

export interface TecRecord extends Stamped {
  type: "tec";
  sat: string;
  signals: string;
  arc: number;
  codeTec: number;
  phaseTec: number;
  levelledTec: number;
  stec?: number;
  sigma?: number;
  cal?: "self" | "published";
  tripleTec?: number;
  vtec?: number;
  ippLat?: number;
  ippLon?: number;
  el?: number;
  az?: number;
  cn0?: number;
  roti?: number;
}

export interface ZenithRecord extends Stamped {
  type: "zenith";
  vtec: number;
  sigma: number;
  /** TECU per degree of arc. */
  gradientNorth: number;
  gradientEast: number;
  sats: number;
  klobucharVtec?: number;
}

export interface ArcRecord extends Stamped {
  type: "arc";
  sat: string;
  signals: string;
  arc: number;
  start: string;
  end: string;
  epochs: number;
  reason: "slip" | "lock" | "gap" | "signals" | "restart" | "end";
  repairs: number;
  n1: number;
  n2: number;
  thirdSignal?: string;
  extraWideLane?: number;
  wideLane?: number;
  fixedN1?: number;
  fixedN2?: number;
  fixedN3?: number;
  mp1?: number;
  mp2?: number;
  mp1Filtered?: number;
  mp2Filtered?: number;
}

export interface EventRecord extends Stamped {
  type: "event";
  kind: string;
  message: string;
}

export type Fix = "float" | "wide" | "full";

interface DoubleDifference extends Stamped {
  base: string;
  sat: string;
  refSat: string;
  signals?: string;
  fix: Fix;
  wideLane?: number;
  n1?: number;
  n2?: number;
  ddTec: number;
  sigma?: number;
  /** The ionosphere-free residual, in metres. */
  residual?: number;
  el?: number;
}

export interface DdRecord extends DoubleDifference {
  type: "dd";
}

export interface CorrectionRecord extends DoubleDifference {
  type: "correction";
}

export interface PositionRecord extends Stamped {
  type: "position";
  x: number;
  y: number;
  z: number;
  sigma: number;
  fix: Fix;
  sats?: number;
}

/** A point of a map: a `cell` of vertical TEC, a reference `station`, or the `pierce` point of one of its rays. */
export interface MapRecord extends Stamped {
  type: "map";
  kind: "cell" | "station" | "pierce";
  lat: number;
  lon: number;
  cell?: string;
  vtec?: number;
  sigma?: number;
  sat?: string;
}

export type OutputRecord =
  TecRecord | ZenithRecord | ArcRecord | EventRecord | DdRecord | CorrectionRecord | PositionRecord | MapRecord;
export type RecordType = OutputRecord["type"];

export const STATION_RECORD_TYPES: readonly RecordType[] = ["tec", "zenith", "arc", "event"];
export const NETWORK_RECORD_TYPES: readonly RecordType[] = ["dd", "correction", "position", "map", "event"];

const SCALES = [1, 10, 100, 1000];

export function rounded(value: number, decimals: number): number {
  const scale = SCALES[decimals] ?? 10 ** decimals;
  // Adding zero turns -0 into 0.
  return (Math.sign(value) * Math.round(Math.abs(value) * scale)) / scale + 0;
}
