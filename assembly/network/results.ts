// Writes the current epoch's results into the buffer that the host reads (contract/network-layout.ts).

import { SATELLITES_PER_SYSTEM, TEC_SYSTEMS } from "../contract/constellations";
import { MAX_ROWS } from "../contract/layout";
import * as layout from "../contract/network-layout";
import { DEGREE, square } from "../math/scalar";
import { Vector } from "../math/vector";
import { STEP_S } from "./baseline/baseline";
import { Track, TrackList } from "./baseline/track";
import { Ray } from "./range/ray";
import { Rover } from "./rover/rover";

/** The noise of one single-differenced geometry-free phase in the zenith. */
const PHASE_NOISE_M: f64 = 0.004;

export const results = new StaticArray<f64>(MAX_ROWS * layout.DD_STRIDE);

function beginRow(row: i32, ray: Ray, reference: i32, sinElevation: f64): i32 {
  const at = row * layout.DD_STRIDE;
  results.fill(NaN, at, at + layout.DD_STRIDE);
  results[at + layout.DD_SATELLITE] = ray.satellite;
  results[at + layout.DD_REFERENCE] = reference;
  results[at + layout.DD_SIGNAL1] = ray.signal1;
  results[at + layout.DD_SIGNAL2] = ray.signal2;
  results[at + layout.DD_ELEVATION_DEG] = Math.asin(min(sinElevation, 1)) / DEGREE;
  return at;
}

function writeDifference(row: i32, track: Track, reference: Track): void {
  const at = beginRow(row, track.ray as Ray, reference.satellite, track.sinElevation);
  const fix = min(track.fix, reference.fix);
  const noiseVariance = square(PHASE_NOISE_M * track.lowness) + square(PHASE_NOISE_M * reference.lowness);
  const biasVariance = square(track.biasSigmaM) + square(reference.biasSigmaM);
  results[at + layout.DD_FIX] = fix;
  results[at + layout.DD_TEC] = track.tec - reference.tec;
  results[at + layout.DD_SIGMA_TEC] = sqrt(noiseVariance + biasVariance) / track.carriers.metresPerTecu;
  if (fix === layout.FIX_FLOAT) return;
  const wideCycles = track.cycles1 - track.cycles2 - (reference.cycles1 - reference.cycles2);
  results[at + layout.DD_WIDE_LANE] = wideCycles + track.wideLane - reference.wideLane;
  if (fix === layout.FIX_WIDE) return;
  results[at + layout.DD_N1] = track.cycles1 - reference.cycles1 + track.n1 - reference.n1;
  results[at + layout.DD_N2] = results[at + layout.DD_N1] - results[at + layout.DD_WIDE_LANE];
  results[at + layout.DD_RESIDUAL_M] = track.residualM - reference.residualM;
}

function rank(track: Track): f64 {
  return track.solved ? 2 * track.fix + track.sinElevation : -1;
}

/** Each group is differenced against its highest satellite among the best fixed. Returns the number of rows. */
export function writeDifferences(tracks: TrackList, sinMask: f64): i32 {
  let rows = 0;
  for (let first = 0; first < tracks.count; ) {
    const end = tracks.groupEnd(first);
    let reference = tracks.at(first);
    for (let index = first; index < end; index++)
      if (rank(tracks.at(index)) > rank(reference)) reference = tracks.at(index);
    for (; first < end; first++) {
      const track = tracks.at(first);
      if (track !== reference && track.solved && track.sinElevation >= sinMask)
        writeDifference(rows++, track, reference);
    }
  }
  return rows;
}

function hasCorrection(rover: Rover, ray: Ray, system: i32): bool {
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
