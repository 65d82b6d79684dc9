// Vertical TEC above the station: a plane through the satellites' vertical TEC, weighted towards the nearest.
import * as report from "../contract/report-layout";
import { klobucharZenithTec } from "../gnss/klobuchar";
import { LeastSquares } from "../math/least-squares";
import { square } from "../math/scalar";
import { Sight } from "./sight";
import { site } from "./station";

export const zenith = new StaticArray<f64>(report.ZENITH_LENGTH);
/** Four alphas and four betas; NaN until they are known. */
export const klobuchar = new StaticArray<f64>(8).fill(NaN);

const LOWEST_ELEVATION_DEG: f64 = 10;
/** A pierce point this far from the zenith has half the weight. */
const REACH_DEG: f64 = 4;

const plane = new LeastSquares(3);

class Sums {
  weight: f64 = 0;
  squaredWeight: f64 = 0;
  vtec: f64 = 0;
  squaredVtec: f64 = 0;
  northVtec: f64 = 0;
  eastVtec: f64 = 0;
  sigma: f64 = 0;
  distanceDeg: f64 = 0;
  satellites: f64 = 0;
}
const sums = new Sums();

export function beginZenith(): void {
  plane.clear();
  memory.fill(changetype<usize>(sums), 0, offsetof<Sums>());
}

export function addToZenith(sight: Sight, slantTec: f64, sigmaTec: f64): void {
  if (sight.elevationDeg < LOWEST_ELEVATION_DEG || isNaN(slantTec)) return;
  const vtec = slantTec * sight.verticalShare;
  const sigma = sigmaTec * sight.verticalShare;
  const northDeg = sight.northDeg;
  const eastDeg = sight.eastDeg;
  const squaredDistance = square(northDeg) + square(eastDeg);
  const weight = 1 / ((1 + square(squaredDistance * (1 / (REACH_DEG * REACH_DEG)))) * (1 + square(sigma * (1 / 3.0))));
  plane.observePlane(northDeg, eastDeg, vtec, weight);
  sums.weight += weight;
  sums.squaredWeight += square(weight);
  sums.vtec += weight * vtec;
  sums.squaredVtec += weight * square(vtec);
  sums.northVtec += weight * northDeg * vtec;
  sums.eastVtec += weight * eastDeg * vtec;
  sums.sigma += weight * sigma;
  sums.distanceDeg += weight * sqrt(squaredDistance);
  sums.satellites++;
}

export function writeZenith(time: f64): void {
  zenith.fill(NaN);
  // With few satellites, or all on one side, the gradients fall back to zero.
  plane.damp(1, sums.weight / 2);
  plane.damp(2, sums.weight / 2);
  if (sums.satellites === 0 || !plane.solve()) return;
  const fit = plane.solution;
  // A plane that runs below zero at the zenith is a poor description of a sky whose rays are all positive.
  const vtec = fit[0] > 0 ? fit[0] : sums.vtec / sums.weight;
  const explained = fit[0] * sums.vtec + fit[1] * sums.northVtec + fit[2] * sums.eastVtec;
  const scatterVariance = max(sums.squaredVtec - explained, 0) / sums.weight;
  const independence = sums.squaredWeight / square(sums.weight);
  const extrapolationVariance = square((0.02 * vtec * sums.distanceDeg) / sums.weight);
  zenith[report.ZENITH_VTEC] = vtec;
  // The satellites' calibration errors are mostly the same error, so they do not average out.
  zenith[report.ZENITH_SIGMA] = sqrt(
    square(sums.sigma / sums.weight) + (scatterVariance + extrapolationVariance) * independence,
  );
  zenith[report.ZENITH_NORTH] = fit[1];
  zenith[report.ZENITH_EAST] = fit[2];
  zenith[report.ZENITH_SATELLITES] = sums.satellites;
  zenith[report.ZENITH_KLOBUCHAR] = klobucharZenithTec(klobuchar, site, time);
}
