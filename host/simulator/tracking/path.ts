// The slow parts of one satellite's signal path. They are computed at knots 30 s apart, and a cubic through the four
// nearest knots gives them at any epoch to a fraction of a millimetre.
import { dot, EARTH_RATE_RAD_S, minus, norm, turnedAboutZ, unit, type Vector } from "../geometry.js";
import type { Random } from "../random.js";
import { LIGHT_SPEED } from "../signals.js";
import { piercePoint } from "../world/ionosphere.js";
import { positionOf, relativityS } from "../world/orbit.js";
import type { Satellite } from "../world/satellite.js";
import { slantDelayM } from "../world/troposphere.js";
import { Scatter } from "./multipath.js";
import type { Conditions, Site } from "./site.js";

export const KNOT_S = 30;
/** The truth's vertical TEC is that of the column where the ray crosses this height. */
export const PIERCE_HEIGHT_M = 450e3;

/** Where each quantity sits in a knot. The first three are the satellite as seen from the tide-free antenna. */
export const COMMON_DELAY = 3;
export const SLANT_TEC = 4;
export const VERTICAL_TEC = 5;
export const CODE_MULTIPATH = 6;
export const PHASE_MULTIPATH = 9;
export const FOLIAGE = 12;

/** Lagrange's cubic through knots at -1, 0, 1 and 2, and its slope per second. */
export function cubicWeights(fraction: number): { value: number[]; slope: number[] } {
  const [a, b, c, d] = [fraction + 1, fraction, fraction - 1, fraction - 2];
  const slope = [
    -(b * c + b * d + c * d) / 6,
    (a * c + a * d + c * d) / 2,
    -(a * b + a * d + b * d) / 2,
    (a * b + a * c + b * c) / 6,
  ];
  return {
    value: [-(b * c * d) / 6, (a * c * d) / 2, -(a * b * d) / 2, (a * b * c) / 6],
    slope: slope.map((weight) => weight / KNOT_S),
  };
}

/** The satellite where and when it sent what arrives now, in the frame of now: light time and the Earth's rotation. */
function sighting(satellite: Satellite, { time, position }: Conditions): { source: Vector; clockS: number } {
  const elements = satellite.orbit.elementsAt(time);
  let flightS = 0.08;
  let source = position;
  for (let pass = 0; pass < 3; pass++) {
    source = turnedAboutZ(positionOf(elements, -flightS), -EARTH_RATE_RAD_S * flightS);
    flightS = norm(minus(source, position)) / LIGHT_SPEED;
  }
  // GLONASS folds the relativistic term into its broadcast clock, so here it is part of the clock already.
  const periodicS = satellite.design.system === "R" ? 0 : relativityS(elements, -flightS);
  return { source, clockS: satellite.clockS(time - flightS) + periodicS };
}

export class Path {
  private readonly knots: Float64Array[] = [];
  private newestTime = 0;
  private readonly scatter: Scatter[];

  constructor(
    private readonly satellite: Satellite,
    private readonly site: Site,
    random: Random,
  ) {
    this.scatter = satellite.design.signals.map((signal) => new Scatter(signal, random));
  }

  /** Takes the conditions at the four knots around the coming epochs. */
  moveTo(window: readonly Conditions[]): void {
    for (const conditions of window) {
      if (conditions.time <= this.newestTime) continue;
      this.newestTime = conditions.time;
      if (this.knots.push(this.knotAt(conditions)) > window.length) this.knots.shift();
    }
  }

  at(quantity: number, weights: readonly number[]): number {
    const { knots } = this;
    return (
      knots[0][quantity] * weights[0] +
      knots[1][quantity] * weights[1] +
      knots[2][quantity] * weights[2] +
      knots[3][quantity] * weights[3]
    );
  }

  source(weights: readonly number[]): Vector {
    return [this.at(0, weights), this.at(1, weights), this.at(2, weights)];
  }

  private knotAt(conditions: Conditions): Float64Array {
    const { position, ionosphere } = conditions;
    const { horizon, surroundings, trees, scenario } = this.site;
    const { source, clockS } = sighting(this.satellite, conditions);
    const ray = unit(minus(source, position));
    const toward: Vector = [dot(ray, horizon.east), dot(ray, horizon.north), dot(ray, horizon.up)];
    const knot = new Float64Array(FOLIAGE + 1);
    knot[FOLIAGE] = trees?.cover(toward) ?? 0;
    knot.set(minus(source, conditions.tide));
    knot[COMMON_DELAY] = slantDelayM(conditions.zenithDelays, toward[2]) - clockS * LIGHT_SPEED;
    knot[SLANT_TEC] = ionosphere.slantTec(position, ray);
    if (scenario.truthIntervalS !== undefined) {
      knot[VERTICAL_TEC] = ionosphere.verticalTec(piercePoint(position, ray, PIERCE_HEIGHT_M));
    }
    this.satellite.design.signals.forEach((signal, index) => {
      const { codeM, phaseM } = surroundings.reflections(toward, signal);
      knot[CODE_MULTIPATH + index] = (codeM + this.scatter[index].nextM(KNOT_S, toward[2])) * (1 + 11 * knot[FOLIAGE]);
      knot[PHASE_MULTIPATH + index] = phaseM * (1 + 2 * knot[FOLIAGE]);
    });
    return knot;
  }
}
