// The code multipath that earlier passes met, by where the satellite was.
import { GPS, SATELLITES_PER_SYSTEM, TEC_SYSTEMS } from "../../contract/constellations";
import {
  CELL_STRIDE,
  CELLS,
  MAP_AZIMUTHS,
  MAP_CELLS,
  MAP_ELEVATIONS,
  PATH_CELLS,
  PATH_SATELLITES,
} from "../../contract/state-layout";
import { EARTH_ROTATION_RAD_S } from "../../gnss/geodesy";
import { isBeidouGeostationary } from "../../gnss/kepler";
import { untouchedArray } from "../../math/kernels";
import { clamp, square } from "../../math/scalar";
import { Vector } from "../../math/vector";
import { Look } from "../look";

export const cells = untouchedArray<i16>(CELLS * CELL_STRIDE);
const VISIT: f64 = 16;
/** Reflectors change with rain, snow and growth, so older visits fade. */
const MOST_WEIGHT: f64 = 6 * VISIT;

/** For each system and signal: how much of the prediction came true, as sums of prediction x observation, and its square. */
export const agreement = new StaticArray<f64>(TEC_SYSTEMS * 4);
const AGREEMENT_MEMORY: f64 = 1 - 1 / 20000.0;

const earlier = new Vector();
const normal = new Vector();

/** The angle travelled since the ascending node, plus a full turn on every other revolution. */
function pathAngleRad(look: Look): f64 {
  if (!(look.earlierByS > 1 && look.earlierByS < 1000)) return NaN;
  const now = look.position;
  earlier.copy(look.earlierPosition);
  earlier.turn(-EARTH_ROTATION_RAD_S * look.earlierByS);
  normal.set(
    earlier.y * now.z - earlier.z * now.y,
    earlier.z * now.x - earlier.x * now.z,
    earlier.x * now.y - earlier.y * now.x,
  );
  normal.scale(1 / normal.length());
  let angleRad = Math.atan2(now.z, normal.x * now.y - normal.y * now.x);
  if (angleRad < 0) angleRad += 2 * Math.PI;
  // The two revolutions of a day cross the equator on opposite sides of the Earth.
  earlier.set(-normal.y, normal.x, 0);
  earlier.turn(angleRad / 2);
  return earlier.y < 0 ? angleRad + 2 * Math.PI : angleRad;
}

/** Where in the model a satellite is now: a cell, with the way to the next one as the fraction. NaN for nowhere. */
export function placeOf(satellite: i32, look: Look): f64 {
  const system = satellite / SATELLITES_PER_SYSTEM;
  if (!look.known || isBeidouGeostationary(satellite)) return NaN;
  if (system === GPS) {
    if (satellite >= PATH_SATELLITES) return NaN;
    const along = (pathAngleRad(look) / (4 * Math.PI)) * PATH_CELLS;
    return satellite * PATH_CELLS + min(along, PATH_CELLS - 1.001);
  }
  const sight = look.firstSight();
  const elevationDeg = clamp(sight.elevationDeg, 0, MAP_ELEVATIONS - 1.001);
  const turn = sight.azimuthDeg / 360 + 0.5;
  const column = min(floor(turn * MAP_AZIMUTHS), MAP_AZIMUTHS - 1);
  return PATH_SATELLITES * PATH_CELLS + (system - 1) * MAP_CELLS + column * MAP_ELEVATIONS + elevationDeg;
}

/** The multipath to expect on signal 0 or 1, before `gainOf`. Few visits shrink it towards zero. */
export function expectedM(place: f64, signal: i32): f64 {
  if (isNaN(place)) return 0;
  const at = i32(place) * CELL_STRIDE;
  const fraction = place - floor(place);
  const weight = (1 - fraction) * cells[at + 2];
  const nextWeight = fraction * cells[at + CELL_STRIDE + 2];
  const sum = weight * cells[at + signal] + nextWeight * cells[at + CELL_STRIDE + signal];
  return sum / (weight + nextWeight + VISIT) / 1000;
}

/** The factor on `expectedM` that has fitted best lately. It falls to zero for an antenna that moves. */
export function gainOf(system: i32, signal: i32): f64 {
  const at = 4 * system + 2 * signal;
  return clamp((agreement[at] + 0.5) / (agreement[at + 1] + 0.5), 0, 2);
}

function learnCell(cell: i32, share: f64, observed1M: f64, observed2M: f64): void {
  const at = cell * CELL_STRIDE;
  const added = nearest(share * VISIT);
  if (added === 0) return;
  const gain = added / (cells[at + 2] + added);
  cells[at] += i16(nearest(gain * (clamp(observed1M, -10, 10) * 1000 - cells[at])));
  cells[at + 1] += i16(nearest(gain * (clamp(observed2M, -10, 10) * 1000 - cells[at + 1])));
  cells[at + 2] = i16(min(cells[at + 2] + added, MOST_WEIGHT));
}

/** Scores the model on one 30-second mean. Score a whole stretch before learning any of it. */
export function score(system: i32, place: f64, observed1M: f64, observed2M: f64): void {
  for (let signal = 0; signal < 2; signal++) {
    const at = 4 * system + 2 * signal;
    const expected = expectedM(place, signal);
    if (expected === 0) continue;
    agreement[at] =
      agreement[at] * AGREEMENT_MEMORY + expected * clamp(signal === 0 ? observed1M : observed2M, -10, 10);
    agreement[at + 1] = agreement[at + 1] * AGREEMENT_MEMORY + square(expected);
  }
}

export function learn(place: f64, observed1M: f64, observed2M: f64): void {
  const fraction = place - floor(place);
  learnCell(i32(place), 1 - fraction, observed1M, observed2M);
  learnCell(i32(place) + 1, fraction, observed1M, observed2M);
}

export function forgetMultipath(): void {
  cells.fill(0);
  agreement.fill(0);
}
