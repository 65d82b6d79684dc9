// What can be drawn of a satellite, by the field's name in the records.

export interface Quantity {
  name: string;
  unit?: string;
  /** Its axis takes in at least this, so that a quiet day looks quiet. */
  leastRange: readonly [low: number, high: number];
  /** Of many values at one spot, the one farthest from zero is shown: a mean would hide bursts and waves. */
  showsPeaks?: boolean;
}

const TABLE = {
  vtec: { name: "Vertical TEC", unit: "TECU", leastRange: [0, 1] },
  stec: { name: "Slant TEC", unit: "TECU", leastRange: [0, 1] },
  levelledTec: { name: "Uncalibrated slant TEC", unit: "TECU", leastRange: [0, 1] },
  dtec: { name: "dTEC", unit: "TECU", leastRange: [-0.5, 0.5], showsPeaks: true },
  rot: { name: "ROT", unit: "TECU/min", leastRange: [-0.5, 0.5], showsPeaks: true },
  roti: { name: "ROTI", unit: "TECU/min", leastRange: [0, 0.5], showsPeaks: true },
  s4: { name: "S4", leastRange: [0, 0.5], showsPeaks: true },
  sigmaPhi: { name: "σφ", unit: "rad", leastRange: [0, 0.5], showsPeaks: true },
} satisfies Record<string, Quantity>;

export type QuantityKey = keyof typeof TABLE;
export const QUANTITIES: Record<QuantityKey, Quantity> = TABLE;
export const QUANTITY_KEYS = Object.keys(TABLE) as QuantityKey[];

export function labelOf(key: QuantityKey): string {
  const { name, unit } = QUANTITIES[key];
  return unit ? `${name} (${unit})` : name;
}

export function peakOf(a: number, b: number): number {
  return Math.abs(b) > Math.abs(a) ? b : a;
}
