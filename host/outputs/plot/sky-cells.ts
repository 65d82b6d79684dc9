// Values by direction in the sky, in bounded memory.
import { Extremes } from "./extremes.js";
import { labelOf, peakOf, QUANTITIES, type QuantityKey } from "./quantities.js";
import { type Axis, numberAxis } from "./scale.js";
import type { Point } from "./svg.js";

/** Cells from the zenith to the horizon. */
export const CELLS = 64;
/** The colours of peaks end where this share of the cells lies below, or a few would leave all others dark. */
const COLOURED_SHARE = 0.98;
const DEGREE = Math.PI / 180;

/** On a disc of radius 1 with the zenith in the middle, north up and east to the right. */
export function skyPoint(azimuthDeg: number, elevationDeg: number): Point {
  const radius = 1 - elevationDeg / 90;
  return [radius * Math.sin(azimuthDeg * DEGREE), -radius * Math.cos(azimuthDeg * DEGREE)];
}

export class SkyCells {
  private readonly cells = new Map<number, { x: number; y: number; sum: number; peak: number; count: number }>();

  add([x, y]: Point, value: number): void {
    const key = Math.round(x * CELLS) * 4 * CELLS + Math.round(y * CELLS);
    const cell = this.cells.get(key) ?? { x: 0, y: 0, sum: 0, peak: 0, count: 0 };
    if (cell.count++ === 0) this.cells.set(key, cell);
    cell.x += x;
    cell.y += y;
    cell.sum += value;
    cell.peak = peakOf(cell.peak, value);
  }

  /** Each cell's peak or mean, the highest last so that it is drawn on top. */
  dots(peaks = false): { point: Point; value: number }[] {
    return Array.from(this.cells.values(), ({ x, y, sum, peak, count }) => ({
      point: [x / count, y / count] as const,
      value: peaks ? peak : sum / count,
    })).sort((a, b) => a.value - b.value);
  }
}

/** The colours for the values of cells. The label says so if the highest colour also stands for more. */
export function colourAxis(key: QuantityKey, values: number[], end?: number): Axis {
  const { leastRange, showsPeaks } = QUANTITIES[key];
  const sorted = values.toSorted((a, b) => a - b);
  const extremes = new Extremes(showsPeaks ? sorted.slice(0, Math.ceil(COLOURED_SHARE * sorted.length)) : sorted);
  const isFixed = showsPeaks || end !== undefined || values.length === 0;
  const { low, high } = isFixed ? extremes.range(...leastRange) : extremes.range();
  const axis = numberAxis(low, high, "", 5, end);
  const name = showsPeaks
    ? `Peak ${labelOf(key)}`
    : `Mean ${labelOf(key).replace(/^./, (first) => first.toLowerCase())}`;
  const highest = sorted[sorted.length - 1];
  return { ...axis, label: highest > axis.high ? `${name}, up to ${Number(highest.toPrecision(3))}` : name };
}
