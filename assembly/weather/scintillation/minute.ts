// The rows of a minute that has ended.
import { GPS, SATELLITES_PER_SYSTEM, SIGNALS_PER_BAND, TEC_SATELLITES } from "../../contract/constellations";
import * as layout from "../../contract/weather-layout";
import { satelliteState } from "../../gnss/orbits";
import { SatelliteState } from "../../gnss/satellite-state";
import { Vector } from "../../math/vector";
import { printableAzimuthDeg } from "../../tec/rows";
import { Sight } from "../../tec/sight";
import { site } from "../../tec/station";
import { announce, status } from "../status";
import { channels } from "./channels";
import { writeQuarters } from "./quarters";

/** It gets its size with the first minute, so that a slow station does not pay for it. */
export let scintRows = new StaticArray<f64>(0);

/** Below this, sigma-phi is mostly noise, which says nothing of its cause. */
const TELLING_SIGMA_PHI_RAD: f64 = 0.15;
/** The ionosphere moves a signal of 1.25 times the wavelength by 1.25 to 1.6 times the metres. */
const OTHER_BAND_RATIO: f64 = 1.2;
const ALIKE: f64 = 0.08;

const state = new SatelliteState();
const direction = new Vector();
const sight = new Sight();

/** GPS's encrypted signals are tracked with the help of L1 C/A, so they follow its phase and not their own. */
export function isAided(row: i32): bool {
  if (i32(scintRows[row + layout.SCINT_SATELLITE]) / SATELLITES_PER_SYSTEM !== GPS) return false;
  const letter = 64 + (i32(scintRows[row + layout.SCINT_SIGNAL]) % SIGNALS_PER_BAND);
  for (let i = 0; i < 4; i++) if ("DPWY".charCodeAt(i) === letter) return true;
  return false;
}

function writeDirection(row: i32, satellite: i32, time: f64): void {
  if (!site.known || !satelliteState(satellite, time, state)) return;
  site.aim(state.position, direction);
  sight.aim(direction);
  scintRows[row + layout.SCINT_ELEVATION_DEG] = sight.elevationDeg;
  scintRows[row + layout.SCINT_AZIMUTH_DEG] = printableAzimuthDeg(sight.azimuthDeg);
  scintRows[row + layout.SCINT_IPP_LAT_DEG] = sight.pierceLatitudeDeg;
  scintRows[row + layout.SCINT_IPP_LON_DEG] = sight.pierceLongitudeDeg;
}

/** Whether two bands of a satellite shook by the same metres: 1 if so, 0 if not, NaN if it cannot be told. */
function shookAlike(first: i32, end: i32): f64 {
  for (let high = first; high < end; high += layout.SCINT_STRIDE) {
    for (let low = first; low < end; low += layout.SCINT_STRIDE) {
      const ratio = scintRows[low + layout.SCINT_WAVELENGTH_M] / scintRows[high + layout.SCINT_WAVELENGTH_M];
      const highRad = scintRows[high + layout.SCINT_SIGMA_PHI];
      const lowRad = scintRows[low + layout.SCINT_SIGMA_PHI];
      if (!(ratio > OTHER_BAND_RATIO) || isNaN(highRad + lowRad) || isAided(high) || isAided(low)) continue;
      return f64(highRad > TELLING_SIGMA_PHI_RAD && abs((ratio * lowRad) / highRad - 1) < ALIKE);
    }
  }
  return NaN;
}

function withholdPhases(first: i32, end: i32): void {
  for (let row = first; row < end; row += layout.SCINT_STRIDE)
    scintRows.fill(NaN, row + layout.SCINT_SIGMA_PHIS, row + layout.SCINT_SIGMA_PHI + 1);
}

/** What moves all bands alike is a satellite's clock or, on most satellites at once, the antenna. */
function withholdNondispersive(length: i32): void {
  let tested = 0;
  let alike = 0;
  for (let first = 0, end = 0; first < length; first = end) {
    const satellite = scintRows[first + layout.SCINT_SATELLITE];
    while (end < length && scintRows[end + layout.SCINT_SATELLITE] === satellite) end += layout.SCINT_STRIDE;
    const verdict = shookAlike(first, end);
    tested += i32(!isNaN(verdict));
    alike += i32(verdict > 0);
    if (verdict > 0) withholdPhases(first, end);
  }
  const moves = alike > 2 && 2 * alike > tested;
  status[layout.STATUS_ANTENNA_MOVES] = f64(moves);
  if (moves) withholdPhases(0, length);
}

export function writeMinute(end: f64): void {
  if (scintRows.length === 0) scintRows = new StaticArray<f64>(layout.MAX_SCINT_ROWS * layout.SCINT_STRIDE);
  let row = 0;
  for (let i = 0; i < channels.count; i++) {
    const channel = channels.all[i];
    if (!channel.write(scintRows, row, end)) continue;
    if (channel.satellite < TEC_SATELLITES) {
      writeDirection(row, channel.satellite, end);
      writeQuarters(scintRows, row, channel.satellite, end);
    }
    row += layout.SCINT_STRIDE;
  }
  withholdNondispersive(row);
  status[layout.STATUS_MINUTE_END] = end;
  status[layout.STATUS_SCINT_COUNT] = row / layout.SCINT_STRIDE;
  announce();
}
