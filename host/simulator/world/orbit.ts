// A true orbit: an ellipse with the first-order effects of the Earth's flattening, whose ground track repeats.
import { EARTH_RATE_RAD_S, EQUATOR_RADIUS_M, turnedAboutX, turnedAboutZ, type Vector } from "../geometry.js";
import { LIGHT_SPEED } from "../signals.js";
import { cycleAngle, DAY_S } from "../time.js";

export const GRAVITY_M3_S2 = 3.986004418e14;
const FLATTENING_J2 = 1.08262575e-3;
const NOD_PERIOD_S = 180 * DAY_S;

export interface OrbitDesign {
  /** The ground track repeats after this many revolutions, in this many sidereal days. */
  revolutions: number;
  days: number;
  inclination: number;
  eccentricity: number;
  perigee: number;
  /** The node's longitude and the mean argument of latitude at the origin of GPS time. */
  node: number;
  phase: number;
  /** Without the flattening, and so with a node that stands still among the stars. */
  unperturbed?: boolean;
  /** The size of a slow swing in inclination, and of harmonics that stand in for the Sun and Moon. */
  wobble: number;
}

/** Elements at one instant, named as in IS-GPS-200 table 20-III, in radians, metres and seconds. */
export interface Elements {
  semiMajorM: number;
  eccentricity: number;
  meanAnomaly: number;
  meanMotion: number;
  perigee: number;
  inclination: number;
  inclinationRate: number;
  nodeLongitude: number;
  /** Relative to the turning Earth. */
  nodeLongitudeRate: number;
  crc: number;
  crs: number;
  cuc: number;
  cus: number;
  cic: number;
  cis: number;
}

export class Orbit {
  private readonly semiMajorM: number;
  private readonly repeatS: number;
  private readonly oblateness: number;

  constructor(private readonly design: OrbitDesign) {
    const { revolutions, days, inclination } = design;
    let semiMajorM = 3e7;
    let nodeRate = 0;
    let oblateness = 0;
    for (let pass = 0; pass < 6; pass++) {
      const motion = ((EARTH_RATE_RAD_S - nodeRate) * revolutions) / days + nodeRate * Math.cos(inclination);
      const gravity = GRAVITY_M3_S2 * (1 + 1.5 * oblateness * (1 - 1.5 * Math.sin(inclination) ** 2));
      semiMajorM = Math.cbrt(gravity / motion ** 2);
      oblateness = design.unperturbed ? 0 : FLATTENING_J2 * (EQUATOR_RADIUS_M / semiMajorM) ** 2;
      nodeRate = -1.5 * motion * oblateness * Math.cos(inclination);
    }
    this.semiMajorM = semiMajorM;
    this.oblateness = oblateness;
    this.repeatS = (2 * Math.PI * days) / (EARTH_RATE_RAD_S - nodeRate);
  }

  elementsAt(time: number): Elements {
    const { revolutions, days, inclination, eccentricity, perigee, node, phase, wobble } = this.design;
    const turn = cycleAngle(time, this.repeatS);
    const turnRate = (2 * Math.PI) / this.repeatS;
    const nod = cycleAngle(time, NOD_PERIOD_S) + node;
    const bulge = this.oblateness * Math.sin(inclination) ** 2;
    return {
      semiMajorM: this.semiMajorM,
      eccentricity,
      meanAnomaly: phase - perigee + revolutions * turn,
      meanMotion: revolutions * turnRate,
      perigee,
      inclination: inclination + 2e-4 * wobble * Math.sin(nod),
      inclinationRate: (2e-4 * wobble * Math.cos(nod) * 2 * Math.PI) / NOD_PERIOD_S,
      nodeLongitude: node - days * turn,
      nodeLongitudeRate: -days * turnRate,
      crc: (bulge * this.semiMajorM) / 4,
      crs: 80 * wobble,
      cuc: 4e-6 * wobble,
      cus: bulge / 8,
      cic: 1e-7 * wobble,
      cis: -2e-7 * wobble,
    };
  }
}

function eccentricAnomaly({ meanAnomaly, meanMotion, eccentricity }: Elements, afterS: number): number {
  const mean = meanAnomaly + meanMotion * afterS;
  let anomaly = mean + eccentricity * Math.sin(mean);
  for (let pass = 0; pass < 3; pass++) {
    anomaly -= (anomaly - eccentricity * Math.sin(anomaly) - mean) / (1 - eccentricity * Math.cos(anomaly));
  }
  return anomaly;
}

/** Earth-fixed position, `afterS` seconds from the elements' instant. */
export function positionOf(elements: Elements, afterS: number): Vector {
  const { eccentricity } = elements;
  const anomaly = eccentricAnomaly(elements, afterS);
  const trueAnomaly = Math.atan2(
    Math.sqrt(1 - eccentricity ** 2) * Math.sin(anomaly),
    Math.cos(anomaly) - eccentricity,
  );
  const plain = trueAnomaly + elements.perigee;
  const cosine = Math.cos(2 * plain);
  const sine = Math.sin(2 * plain);
  const argument = plain + elements.cuc * cosine + elements.cus * sine;
  const radiusM =
    elements.semiMajorM * (1 - eccentricity * Math.cos(anomaly)) + elements.crc * cosine + elements.crs * sine;
  const inclination =
    elements.inclination + elements.inclinationRate * afterS + elements.cic * cosine + elements.cis * sine;
  const inclined = turnedAboutX([radiusM * Math.cos(argument), radiusM * Math.sin(argument), 0], inclination);
  return turnedAboutZ(inclined, elements.nodeLongitude + elements.nodeLongitudeRate * afterS);
}

/** The periodic relativistic part of the satellite's clock (IS-GPS-200 20.3.3.3.3.1). */
export function relativityS(elements: Elements, afterS: number): number {
  const amplitudeS = (2 * Math.sqrt(GRAVITY_M3_S2 * elements.semiMajorM) * elements.eccentricity) / LIGHT_SPEED ** 2;
  return -amplitudeS * Math.sin(eccentricAnomaly(elements, afterS));
}
