// What is assumed of the ionosphere before any ray is seen. The figures are TECU of a voxel's vertical content, but
// only their ratios matter: the filter's gain does not depend on a common factor, which it learns from the data.
import { DEGREE, matern, square } from "../../math/scalar";
import { Grid } from "./grid";

const HOUR_S: f64 = 3600;
/** Structures are longer from east to west than from north to south. */
const NORTH_STRETCH = 1.5;

function exponential(distanceDeg: f64): f64 {
  return Math.exp(-distanceDeg / 5);
}

/** The covariance of two voxels of the lower layer: a level, a broad shape and a little detail. */
export function shapeCovariance(distanceDeg: f64): f64 {
  return square(30) + square(4) * matern(distanceDeg / 20) + square(0.1) * exponential(distanceDeg);
}

/** The upper layer's variance over the lower one's. Rays from the ground barely tell the two levels apart. */
export const UPPER_LEVEL_SHARE: f64 = 0.01;
export const UPPER_SHAPE_SHARE: f64 = 0.5;
export const UPPER_DRIFT_SHARE: f64 = 0.16;

const TABLE_STEPS_PER_DEG = 32;
/** Beyond the farthest two voxels, 172 stretched degrees apart. */
const TABLE_DEG = 180;
const driftTable = new StaticArray<f64>(TABLE_DEG * TABLE_STEPS_PER_DEG);
for (let step = 0; step < driftTable.length; step++) {
  const distanceDeg = f64(step) / TABLE_STEPS_PER_DEG;
  driftTable[step] = (square(1.5) * matern(distanceDeg / 8) + square(0.15) * exponential(distanceDeg)) / HOUR_S;
}

/** What one second of the random walk adds to the covariance of two voxels of the lower layer. */
export function driftCovariance(distanceDeg: f64): f64 {
  const place = distanceDeg * TABLE_STEPS_PER_DEG;
  const step = <i32>place;
  return driftTable[step] + (place - step) * (driftTable[step + 1] - driftTable[step]);
}

/** The same for a whole layer's level. */
export const LEVEL_DRIFT_VARIANCE: f64 = square(1) / HOUR_S;
/** In the Sun's frame the shape repeats from day to day, so its walk stops growing. */
export const LONGEST_DRIFT_S: f64 = HOUR_S;

/**
 * What one second adds to the variance of an arc's bias. The bias itself is constant, but it also has to carry what
 * the voxels are too coarse for, such as travelling disturbances. That changes slowly, and most along low rays.
 */
export function biasDriftVariance(obliquity: f64): f64 {
  return (square(0.5) * obliquity * square(obliquity)) / HOUR_S;
}

export function phaseVariance(obliquity: f64): f64 {
  return square(0.02 * obliquity);
}

/**
 * What no number of rays removes from an absolute value, in true TECU²: the layers' heights and the plasmasphere are
 * assumed, and phase alone knows the level only from how it changes with elevation.
 */
export function levelVariance(obliquity: f64, voxelTec: f64, plasmasphereTec: f64): f64 {
  return square(obliquity) + square(0.04 * voxelTec) + square(0.25 * plasmasphereTec);
}

/** Chords between the voxels' centres. Unlike arcs, they keep every covariance above positive definite. */
export class Distances {
  private readonly centres: StaticArray<f64>;
  private readonly cellsPerLayer: i32;

  constructor(grid: Grid) {
    const centres = new StaticArray<f64>(3 * grid.cellsPerLayer);
    for (let cell = 0; cell < grid.cellsPerLayer; cell++) {
      const latitudeRad = grid.latitudeRad(cell);
      const longitudeRad = grid.longitudeRad(cell);
      centres[3 * cell] = (Math.cos(latitudeRad) * Math.cos(longitudeRad)) / DEGREE;
      centres[3 * cell + 1] = (Math.cos(latitudeRad) * Math.sin(longitudeRad)) / DEGREE;
      centres[3 * cell + 2] = (NORTH_STRETCH * Math.sin(latitudeRad)) / DEGREE;
    }
    this.centres = centres;
    this.cellsPerLayer = grid.cellsPerLayer;
  }

  degrees(cell: i32, other: i32): f64 {
    const centres = this.centres;
    const a = 3 * (cell < this.cellsPerLayer ? cell : cell - this.cellsPerLayer);
    const b = 3 * (other < this.cellsPerLayer ? other : other - this.cellsPerLayer);
    const x = centres[a] - centres[b];
    const y = centres[a + 1] - centres[b + 1];
    const z = centres[a + 2] - centres[b + 2];
    return Math.sqrt(x * x + y * y + z * z);
  }
}
