// The ionosphere that the biases are told apart from: a polynomial of vertical TEC on a thin shell around the
// station, and a plasmasphere above it. docs/methods.md gives the reasons for the constants.
import { STATE_IONOSPHERE } from "../../contract/state-layout";
import { obliquity, pierce } from "../../gnss/geodesy";
import { klobucharZenithTec } from "../../gnss/klobuchar";
import { dipoleAxis, plasmasphereTec } from "../../gnss/plasmasphere";
import { clamp, DEGREE, square } from "../../math/scalar";
import { Vector } from "../../math/vector";
import { Look } from "../look";
import { site } from "../station";
import { klobuchar } from "../zenith";
import { addState, filter, findState, keyOf, removeState } from "./states";

/** Above the peak of the layer, because the topside counts too. */
const SHELL_HEIGHT_M: f64 = 700e3;
const UNIT_RAD: f64 = 10 * DEGREE;

// The polynomial's terms: their powers, and how large they tend to be as a share of the level.
const TERMS = 8;
const EAST_POWERS: StaticArray<i32> = [0, 1, 0, 2, 1, 0, 0, 1];
const NORTH_POWERS: StaticArray<i32> = [0, 0, 1, 0, 1, 2, 3, 2];
const SPREADS: StaticArray<f64> = [0, 0.1, 0.15, 0.025, 0.03, 0.025, 0.02, 0.01];
const TERM_MEMORY_S: f64 = 3 * 3600;
const LEVEL_WALK_PER_ROOT_HOUR: f64 = 0.4;
/** Added to the level wherever something is in proportion to it, so that an empty sky can still change. */
const BASE_TEC: f64 = 3;

// Then come the plasmasphere's scale, and the slope and curvature to the north that the site keeps for days.
const PLASMA = TERMS;
const LASTING_SLOPE = TERMS + 1;
const LASTING_CURVE = TERMS + 2;
const STATES = TERMS + 3;
const PLASMA_SCALE: f64 = 0.8;
const PLASMA_SPREAD: f64 = 0.04;
const LASTING_SPREAD: f64 = 0.4;
const LASTING_MEMORY_S: f64 = 10 * 86400;

// A Gaussian that is cut off at its mean loses 64 % of its variance, and then lies 4/3 of its new sigma above the cut.
const FLOOR_MARGIN_SIGMAS: f64 = 4.0 / 3;
const FLOOR_SOFTNESS: f64 = 0.75;

const slots = new StaticArray<i32>(STATES);
let usedKlobuchar = false;
const point = new Vector();

export function levelTec(): f64 {
  return clamp(filter.state[slots[0]], 0, 300);
}

/** 1 at the magnetic equator, falling to 0 at the poles. */
function equatorial(): f64 {
  return square(1 - square(site.up.dot(dipoleAxis)));
}

function spreadOf(term: i32): f64 {
  if (term >= TERMS) return term === PLASMA ? PLASMA_SPREAD : LASTING_SPREAD;
  const anomaly = NORTH_POWERS[term] > 0 ? 1 + square(equatorial()) : 1;
  return SPREADS[term] * anomaly * (levelTec() + BASE_TEC);
}

/** A usual vertical TEC: highest at 14:00 local time, and at the magnetic equator. */
function typicalTec(time: f64): f64 {
  const hourAngleRad = (2 * Math.PI * (time - 14 * 3600)) / 86400 + site.longitudeRad;
  return (14 + 7 * Math.cos(hourAngleRad)) * (1 + equatorial());
}

/** Finds the model's states, and adds those that a new or restored filter lacks. */
export function prepareIonosphere(time: f64): void {
  usedKlobuchar = false;
  for (let term = 0; term < STATES; term++) {
    const key = keyOf(STATE_IONOSPHERE, term);
    slots[term] = findState(key);
    if (slots[term] >= 0) continue;
    slots[term] =
      term === 0 ? addState(key, typicalTec(time), square(typicalTec(time))) : addState(key, 0, square(spreadOf(term)));
  }
}

/** Drops the polynomial, for `prepareIonosphere` to start anew. What the site keeps for days stays. */
export function forgetPolynomial(): void {
  for (let term = 0; term < TERMS; term++) removeState(slots[term]);
}

export function advanceIonosphere(stepS: f64): void {
  const walkTec = LEVEL_WALK_PER_ROOT_HOUR * (levelTec() + BASE_TEC) * sqrt(stepS / 3600);
  filter.addVariance(slots[0], square(min(walkTec, 100)));
  for (let term = 1; term < STATES; term++) {
    const kept = Math.exp(-stepS / (term < TERMS ? TERM_MEMORY_S : LASTING_MEMORY_S));
    filter.scale(slots[term], kept);
    filter.addVariance(slots[term], square(spreadOf(term)) * (1 - square(kept)));
  }
}

/** Klobuchar's model knows the hour and the solar cycle: little, but more than a cold start does. */
export function observeKlobuchar(time: f64): void {
  const broadcastTec = usedKlobuchar ? NaN : klobucharZenithTec(klobuchar, site, time);
  if (isNaN(broadcastTec)) return;
  usedKlobuchar = true;
  filter.begin();
  filter.term(slots[0], 1);
  const residualTec = broadcastTec - PLASMA_SCALE * plasmasphereTec(site.up, site.up) - filter.predict();
  const variance = square(broadcastTec / 2 + 5);
  filter.update(residualTec, max(variance, square(residualTec) - filter.predictedVariance));
}

/** Even before dawn the shell keeps some TEC, more towards the equator. A lower level means that biases are off. */
export function keepShellPositive(): void {
  filter.begin();
  filter.term(slots[0], 1);
  const aboveTec = filter.predict() - (0.5 + 2 * equatorial());
  const sigma = sqrt(filter.predictedVariance);
  const shortSigmas = FLOOR_MARGIN_SIGMAS - aboveTec / sigma;
  if (!(shortSigmas > 1e-3)) return;
  // It sets in gradually. A step would part two receivers of which only one just reaches the floor.
  const gain = shortSigmas / (shortSigmas + FLOOR_SOFTNESS);
  const shiftTec = FLOOR_MARGIN_SIGMAS * sigma * sqrt(1 - gain) - aboveTec;
  filter.update(shiftTec / gain, (square(sigma) * (1 - gain)) / gain);
}

function power(base: f64, exponent: i32): f64 {
  let result = 1.0;
  for (let i = 0; i < exponent; i++) result *= base;
  return result;
}

/** One ray through the model. */
export class Ray {
  /** The part of its slant TEC that is in no state. */
  knownTec: f64 = 0;
  /** How far off the model tends to be for it, in a quiet sky. */
  errorTec: f64 = 0;

  /** Adds the rest of its slant TEC to the filter's observation. */
  addTerms(look: Look): void {
    pierce(site, look.direction, SHELL_HEIGHT_M, point);
    const east = point.dot(site.east) / UNIT_RAD;
    const north = point.dot(site.north) / UNIT_RAD;
    const slant = obliquity(look.sinElevation, SHELL_HEIGHT_M);
    let verticalTec = 0.0;
    for (let term = 0; term < TERMS; term++) {
      const factor = power(east, EAST_POWERS[term]) * power(north, NORTH_POWERS[term]);
      filter.term(slots[term], slant * factor);
      verticalTec += factor * filter.state[slots[term]];
    }
    verticalTec = clamp(verticalTec, levelTec() / 2, 300);
    const plasmaTec = plasmasphereTec(site.up, look.direction);
    filter.term(slots[PLASMA], plasmaTec);
    filter.term(slots[LASTING_SLOPE], slant * verticalTec * north);
    filter.term(slots[LASTING_CURVE], slant * verticalTec * square(north));
    this.knownTec = PLASMA_SCALE * plasmaTec;
    // While the level is unsure it may be higher than it seems, and the errors with it.
    const likelyTec = verticalTec + 0.5 * sqrt(filter.variance(slots[0]));
    // The equatorial anomaly grows faster than the TEC does, which leaves most of the work to the night there.
    const anomalyTec = 0.008 * equatorial() * square(likelyTec);
    this.errorTec = (0.1 + 0.04 * likelyTec + anomalyTec + 0.5 * plasmaTec) * square(slant);
  }
}
