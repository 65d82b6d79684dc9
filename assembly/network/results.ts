// Writes the current epoch's results into the buffer that the host reads (contract/network-layout.ts).

import { SATELLITES_PER_SYSTEM, TEC_SYSTEMS } from "../contract/constellations";
import { MAX_ROWS } from "../contract/layout";
import * as layout from "../contract/network-layout";
import { DEGREE, square } from "../math/scalar";
import { Vector } from "../math/vector";
import { STEP_S } from "./baseline/baseline";
import { SingleDifference, SingleDifferences } from "./baseline/single-difference";
import { StationRay } from "./range/station-ray";
import { Rover } from "./rover/rover";

/** The noise of one single-differenced geometry-free phase in the zenith. */
const PHASE_NOISE_M: f64 = 0.004;

export const results = new StaticArray<f64>(MAX_ROWS * layout.DD_STRIDE);

function beginRow(row: i32, ray: StationRay, reference: i32, sinElevation: f64): i32 {
  const at = row * layout.DD_STRIDE;
  results.fill(NaN, at, at + layout.DD_STRIDE);
  results[at + layout.DD_SATELLITE] = ray.satellite;
  results[at + layout.DD_REFERENCE] = reference;
  results[at + layout.DD_SIGNAL1] = ray.signal1;
  results[at + layout.DD_SIGNAL2] = ray.signal2;
  results[at + layout.DD_ELEVATION_DEG] = Math.asin(min(sinElevation, 1)) / DEGREE;
  return at;
}

function writeDifference(row: i32, single: SingleDifference, reference: SingleDifference): void {
  const at = beginRow(row, single.ray as StationRay, reference.satellite, single.sinElevation);
  const fix = min(single.fix, reference.fix);
  const noiseVariance = square(PHASE_NOISE_M * single.noiseFactor) + square(PHASE_NOISE_M * reference.noiseFactor);
  const biasVariance = square(single.biasSigmaM) + square(reference.biasSigmaM);
  results[at + layout.DD_FIX] = fix;
  results[at + layout.DD_TEC] = single.tec - reference.tec;
  results[at + layout.DD_SIGMA_TEC] = sqrt(noiseVariance + biasVariance) / single.carriers.metresPerTecu;
  if (fix === layout.FIX_FLOAT) return;
  const wideCycles = single.cycles1 - single.cycles2 - (reference.cycles1 - reference.cycles2);
  results[at + layout.DD_WIDE_LANE] = wideCycles + single.wideLane - reference.wideLane;
  if (fix === layout.FIX_WIDE) return;
  results[at + layout.DD_N1] = single.cycles1 - reference.cycles1 + single.n1 - reference.n1;
  results[at + layout.DD_N2] = results[at + layout.DD_N1] - results[at + layout.DD_WIDE_LANE];
  results[at + layout.DD_RESIDUAL_M] = single.residualM - reference.residualM;
}

function rank(single: SingleDifference): f64 {
  return single.solved ? 2 * single.fix + single.sinElevation : -1;
}

/** Each group is differenced against its highest satellite among the best fixed. Returns the number of rows. */
export function writeDifferences(singles: SingleDifferences, sinMask: f64): i32 {
  let rows = 0;
  for (let first = 0; first < singles.count; ) {
    const end = singles.groupEnd(first);
    let reference = singles.at(first);
    for (let index = first; index < end; index++)
      if (rank(singles.at(index)) > rank(reference)) reference = singles.at(index);
    for (; first < end; first++) {
      const single = singles.at(first);
      if (single !== reference && single.solved && single.sinElevation >= sinMask)
        writeDifference(rows++, single, reference);
    }
  }
  return rows;
}

function hasCorrection(rover: Rover, ray: StationRay, system: i32): bool {
  return (
    ray.satellite / SATELLITES_PER_SYSTEM === system &&
    rover.corrections.bySatellite[ray.satellite].time === rover.corrections.time
  );
}

function correctionReference(rover: Rover, system: i32): i32 {
  let reference = -1;
  let bestRank = 0.0;
  for (let index = 0; index < rover.station.count; index++) {
    const ray = rover.station.rays[index];
    const rank = 2 * rover.corrections.bySatellite[ray.satellite].fix + ray.sinElevation;
    if (!hasCorrection(rover, ray, system) || rank <= bestRank) continue;
    reference = ray.satellite;
    bestRank = rank;
  }
  return reference;
}

/** Between filter steps a correction goes on at its predicted rate. Returns the number of rows. */
export function writeCorrections(rover: Rover, time: f64, sinMask: f64): i32 {
  const elapsedS = time - rover.corrections.time;
  let rows = 0;
  for (let system = 0; system < TEC_SYSTEMS && elapsedS < 2 * STEP_S; system++) {
    const reference = correctionReference(rover, system);
    for (let index = 0; index < rover.station.count; index++) {
      const ray = rover.station.rays[index];
      if (!hasCorrection(rover, ray, system) || ray.satellite === reference || ray.sinElevation < sinMask) continue;
      const own = rover.corrections.bySatellite[ray.satellite];
      const other = rover.corrections.bySatellite[reference];
      const at = beginRow(rows++, ray, reference, ray.sinElevation);
      results[at + layout.DD_FIX] = min(own.fix, other.fix);
      results[at + layout.DD_TEC] = own.tec - other.tec + (own.ratePerS - other.ratePerS) * elapsedS;
      results[at + layout.DD_SIGMA_TEC] = sqrt(own.variance + other.variance);
    }
  }
  return rows;
}

export function writeVector(vector: Vector): void {
  results[layout.POSITION_X_M] = vector.x;
  results[layout.POSITION_Y_M] = vector.y;
  results[layout.POSITION_Z_M] = vector.z;
}

export function writePosition(rover: Rover): bool {
  writeVector(rover.position);
  results[layout.POSITION_SIGMA_M] = rover.sigmaM;
  results[layout.POSITION_FIX] = rover.fix;
  results[layout.POSITION_SATELLITES] =
    rover.baseline.inView.count > 0 ? rover.baseline.inView.count : rover.station.count;
  return !isNaN(rover.sigmaM);
}
