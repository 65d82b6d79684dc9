// Gives an epoch's rows their arcs' final levels, and fits the zenith to them anew.
import { TEC_SATELLITES } from "../contract/constellations";
import * as journal from "../contract/journal-layout";
import * as layout from "../contract/layout";
import { obliquity } from "../gnss/geodesy";
import { addressOf } from "../math/kernels";
import { DEGREE, square } from "../math/scalar";
import { Sight } from "../tec/sight";
import { SHELL_HEIGHT_M } from "../tec/station";
import { addToZenith, beginZenith, writeZenith, zenith } from "../tec/zenith";
import { trendAt } from "./trend";

const rows = new StaticArray<f64>(layout.MAX_ROWS * layout.ROW_STRIDE);
/** For each satellite, the answered mark of its present arc. */
const levels = new StaticArray<f64>(TEC_SATELLITES * journal.MARK_LENGTH);
const sight = new Sight();

export function rowBuffer(): usize {
  return addressOf(rows, 0);
}

export function levelBuffer(): usize {
  return addressOf(levels, 0);
}

export function zenithBuffer(): usize {
  return addressOf(zenith, 0);
}

function aim(row: i32, withPiercePoint: bool): void {
  sight.elevationDeg = rows[row + layout.ROW_ELEVATION_DEG];
  NativeMath.sincos(sight.elevationDeg * DEGREE);
  const sinElevation = NativeMath.sincos_sin;
  const cosElevation = NativeMath.sincos_cos;
  const share = 1 / obliquity(sinElevation, SHELL_HEIGHT_M);
  sight.verticalShare = share;
  if (!withPiercePoint) return;
  // The sine of the angle at the Earth's centre, which is the zenith angle less that at the shell.
  const reachDeg = (cosElevation * share - sinElevation * sqrt(max(1 - square(share), 0))) / DEGREE;
  NativeMath.sincos(rows[row + layout.ROW_AZIMUTH_DEG] * DEGREE);
  sight.northDeg = reachDeg * NativeMath.sincos_cos;
  sight.eastDeg = reachDeg * NativeMath.sincos_sin;
}

function finishRow(row: i32, time: f64, withZenith: bool): void {
  const satellite = i32(min(u32(rows[row + layout.ROW_SATELLITE]), u32(TEC_SATELLITES - 1)));
  const level = satellite * journal.MARK_LENGTH;
  const phaseTec = rows[row + layout.ROW_PHASE_TEC];
  rows[row + layout.ROW_LEVELLED_TEC] = phaseTec + levels[level + journal.MARK_LEVELLING_TEC];
  rows[row + layout.ROW_DTEC] = phaseTec - trendAt(satellite, rows[row + layout.ROW_ARC], time);
  const slantTec = phaseTec - levels[level + journal.MARK_VALUE];
  const variance = levels[level + journal.MARK_VARIANCE_FACTOR] * levels[level + journal.MARK_VARIANCE];
  const sigma = sqrt(variance + levels[level + journal.MARK_UNMODELLED_VARIANCE]);
  rows[row + layout.ROW_STEC] = slantTec;
  rows[row + layout.ROW_SIGMA] = sigma;
  rows[row + layout.ROW_PUBLISHED] = isNaN(slantTec) ? NaN : levels[level + journal.MARK_PUBLISHED];
  // A capture's first epochs may come before their orbits.
  if (isNaN(rows[row + layout.ROW_ELEVATION_DEG])) return;
  aim(row, withZenith);
  rows[row + layout.ROW_VTEC] = slantTec * sight.verticalShare;
  if (withZenith) addToZenith(sight, slantTec, sigma);
}

/** Works in place, and drops the rows below the mask. Returns the count of those that stay. */
export function finishRows(count: i32, time: f64, maskDeg: f64, withZenith: bool): i32 {
  let kept = 0;
  beginZenith();
  for (let index = 0; index < min(count, layout.MAX_ROWS); index++) {
    const row = index * layout.ROW_STRIDE;
    finishRow(row, time, withZenith);
    if (rows[row + layout.ROW_ELEVATION_DEG] < maskDeg) continue;
    memory.copy(addressOf(rows, kept++ * layout.ROW_STRIDE), addressOf(rows, row), layout.ROW_STRIDE << 3);
  }
  if (withZenith) writeZenith(time);
  return kept;
}
