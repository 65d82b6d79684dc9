// The ionosphere that the biases are told apart from: a polynomial of vertical TEC on a thin shell around the
// station, which drifts west with the Sun, and a plasmasphere above it.
import { STATE_IONOSPHERE } from "../../../host/model/state-layout";
import { obliquity, pierce } from "../../gnss/geodesy";
import { dipoleAxis, plasmasphereTec } from "../../gnss/plasmasphere";
import { clamp, DEGREE, square } from "../../math/scalar";
import { Vector } from "../../math/vector";
import { Look } from "../look";
import { site } from "../station";
import { addState, filter, findState, keyOf } from "./states";
import { T } from "./tune";

const UNIT_RAD: f64 = 10 * DEGREE;
const EAST_POWERS: StaticArray<i32> = [0, 1, 0, 2, 1, 0, 0, 1];
const NORTH_POWERS: StaticArray<i32> = [0, 0, 1, 0, 1, 2, 3, 2];
const TERMS = 8;
const PLASMA = TERMS;
const MEAN_NORTH = TERMS + 1;
export const IONOSPHERE_STATES = TERMS + 3;

const slots = new StaticArray<i32>(IONOSPHERE_STATES);
const point = new Vector();
const north = new Vector();
const east = new Vector();

function spreadOf(term: i32): f64 {
  const level = levelTec() + T[0];
  const lowness = 1 + T[1] * square(square(1 - square(site.up.dot(dipoleAxis))));
  if (term === 1) return T[2] * level;
  if (term === 2) return T[3] * level * lowness;
  if (term === 3) return T[4] * level;
  if (term === 4) return T[5] * level * lowness;
  if (term === 5) return T[6] * level * lowness;
  if (term === 6) return T[7] * level * lowness;
  return T[9] * level * lowness;
}

export function levelTec(): f64 {
  return clamp(filter.state[slots[0]], 0, 300);
}

/** Finds the model's states, and adds those that a new or restored filter lacks. */
export function prepareIonosphere(): void {
  for (let term = 0; term < IONOSPHERE_STATES; term++) {
    const key = keyOf(STATE_IONOSPHERE, term);
    slots[term] = findState(key);
    if (slots[term] >= 0) continue;
    if (term === 0) slots[term] = addState(key, 15, square(30));
    else if (term === PLASMA) slots[term] = addState(key, T[11], square(T[12]));
    else if (term >= MEAN_NORTH) slots[term] = addState(key, 0, square(term === MEAN_NORTH ? T[33] : T[34]));
    else slots[term] = addState(key, 0, square(spreadOf(term)));
  }
}

function relax(slot: i32, spread: f64, stepS: f64, memoryS: f64): void {
  const kept = Math.exp(-stepS / memoryS);
  filter.scale(slot, kept);
  filter.addVariance(slot, square(spread) * (1 - square(kept)));
}

export function advanceIonosphere(stepS: f64): void {
  filter.addVariance(slots[0], min(square(T[15] * (levelTec() + T[0])) * (stepS / 3600), 2500));
  for (let term = 1; term < TERMS; term++) {
    relax(slots[term], spreadOf(term), stepS, 3600 * (EAST_POWERS[term] > 0 ? T[16] : T[17]));
  }
  const plasma = slots[PLASMA];
  filter.state[plasma] -= T[11];
  relax(plasma, T[12], stepS, 3 * 86400);
  filter.state[plasma] += T[11];
}

export function keepShellPositive(): void {
  filter.begin();
  filter.term(slots[0], 1);
  const shortTec = T[43] + T[46] * square(1 - square(site.up.dot(dipoleAxis))) - filter.predict();
  if (shortTec > 0) filter.update(shortTec, square(T[44]));
}

function power(base: f64, exponent: i32): f64 {
  let result = 1.0;
  for (let i = 0; i < exponent; i++) result *= base;
  return result;
}

/** Adds the terms of a ray's slant TEC to the filter's observation. Returns how far off the model may be for it. */
export function addRay(look: Look): f64 {
  const heightM = T[19] * 1000;
  pierce(site, look.direction, heightM, point);
  north.setSum(dipoleAxis, site.up, -dipoleAxis.dot(site.up));
  north.setSum(site.north, north, T[20]);
  north.scale(1 / north.length());
  east.setSum(east, east, -1);
  east.setSum(east, site.east, north.dot(site.north));
  east.setSum(east, site.north, -north.dot(site.east));
  const x = point.dot(east) / UNIT_RAD;
  const y = point.dot(north) / UNIT_RAD;
  const slant = obliquity(look.sinElevation, heightM);
  let vertical = 0.0;
  for (let term = 0; term < TERMS; term++) {
    const factor = power(x, EAST_POWERS[term]) * power(y, NORTH_POWERS[term]);
    filter.term(slots[term], slant * factor);
    vertical += factor * filter.state[slots[term]];
  }
  vertical = clamp(vertical, levelTec() / 2, 300);
  const plasma = plasmasphereTec(site.up, look.direction);
  filter.term(slots[PLASMA], plasma);
  filter.term(slots[MEAN_NORTH], slant * vertical * y);
  filter.term(slots[MEAN_NORTH + 1], slant * vertical * y * y);
  return (
    (T[21] * (vertical + T[47] * sqrt(filter.variance(slots[0]))) + T[22] + T[35] * plasma) * Math.pow(slant, T[23])
  );
}
