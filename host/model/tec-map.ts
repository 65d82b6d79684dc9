/** Evenly spaced values, ascending. Longitudes may run past 180 degrees. */
export interface Axis {
  readonly firstDeg: number;
  readonly stepDeg: number;
  readonly count: number;
}

export interface Region {
  readonly latitudes: Axis;
  readonly longitudes: Axis;
}

/** Vertical TEC over a region, row after row from the south. NaN is unknown. */
export interface TecMap {
  readonly gpsTime: number;
  readonly vtec: Float32Array;
  readonly sigma: Float32Array;
}

/** Where maps put their thin shell and the pierce points, as those of the IGS do. */
export const MAP_HEIGHT_M = 450_000;
export const MAP_STEP_DEG = 2;

export function valuesOf({ firstDeg, stepDeg, count }: Axis): number[] {
  return Array.from({ length: count }, (_, index) => firstDeg + index * stepDeg);
}
