// Scintillation: S4 or sigma-phi of a high satellite's first band, on two satellites at once or two minutes running.
import * as layout from "../../contract/weather-layout";
import { isAided, scintRows } from "../scintillation/minute";
import { status } from "../status";
import { Alert, thresholds } from "./alert";

/** Lower down, multipath alone reaches the thresholds. */
const LOWEST_ELEVATION_DEG: f64 = 30;
/** The thresholds are for L1, E1 and B1; longer waves scintillate more. */
const LONGEST_WAVELENGTH_M: f64 = 0.2;
/** The ionosphere makes no fades without moving the phase, whereas interference does. */
const LEAST_RAD_PER_S4: f64 = 0.2;
const LEAST_ROTI: f64 = 0.25;

export const scintillation = new Alert(layout.SCINTILLATION, 2, 600);
let lastSatellite: f64 = -1;
let lastTime: f64 = 0;

function believableS4(row: i32): f64 {
  const s4 = scintRows[row + layout.SCINT_S4];
  const sigmaPhi = scintRows[row + layout.SCINT_SIGMA_PHI];
  const phaseMoved = isNaN(sigmaPhi)
    ? scintRows[row + layout.SCINT_ROTI] > LEAST_ROTI
    : sigmaPhi > LEAST_RAD_PER_S4 * s4;
  return phaseMoved && s4 > 0 ? s4 : 0;
}

/** The index that is the larger multiple of its threshold. */
function measureOf(row: i32): i32 {
  const phase = scintRows[row + layout.SCINT_SIGMA_PHI] / thresholds[layout.MEASURE_SIGMA_PHI];
  return phase > believableS4(row) / thresholds[layout.MEASURE_S4] ? layout.MEASURE_SIGMA_PHI : layout.MEASURE_S4;
}

function indexOf(row: i32): f64 {
  return measureOf(row) === layout.MEASURE_S4 ? believableS4(row) : scintRows[row + layout.SCINT_SIGMA_PHI];
}

function scintillates(row: i32, share: f64): bool {
  if (!(scintRows[row + layout.SCINT_ELEVATION_DEG] >= LOWEST_ELEVATION_DEG) || isAided(row)) return false;
  const firstBand = scintRows[row + layout.SCINT_WAVELENGTH_M] < LONGEST_WAVELENGTH_M;
  return firstBand && indexOf(row) >= share * thresholds[measureOf(row)];
}

function isConfirmed(time: f64, length: i32): bool {
  let found: f64 = -1;
  for (let row = 0; row < length; row += layout.SCINT_STRIDE) {
    if (!scintillates(row, 1)) continue;
    const satellite = scintRows[row + layout.SCINT_SATELLITE];
    if (found >= 0 && satellite !== found) return true;
    found = satellite;
  }
  const again = found === lastSatellite && abs(time - lastTime) < 90;
  lastSatellite = found;
  lastTime = time;
  return found >= 0 && again;
}

/** Call it when a minute has been closed. */
export function judgeScintillation(time: f64): void {
  if (status[layout.STATUS_ANTENNA_MOVES] > 0) return;
  const length = i32(status[layout.STATUS_SCINT_COUNT]) * layout.SCINT_STRIDE;
  const share = scintillation.leniency;
  if (!scintillation.active && !isConfirmed(time, length)) return;
  for (let row = 0; row < length; row += layout.SCINT_STRIDE) {
    if (!scintillates(row, share)) continue;
    scintillation.raise(time, measureOf(row), indexOf(row));
    scintillation.name(i32(scintRows[row + layout.SCINT_SATELLITE]));
  }
}
