// Whether two broadcast records can be of one satellite. Circular orbits are good enough for that.
import { CONSTELLATIONS, GLONASS } from "../../assembly/contract/constellations.js";
import { systemOf } from "../model/names.js";
import type { Ephemeris, GlonassEphemeris, KeplerEphemeris } from "../model/orbits.js";
import { WEEK_S } from "../model/time.js";

/** Some 1,300 km. Satellites of one plane are several times as far apart. */
const WIDEST_ANGLE_RAD = 0.05;
/** Below this the node means little, and BeiDou's geostationary orbits measure it in a frame of their own. */
const LEAST_INCLINATION_RAD = 0.3;

function isSmall(angleRad: number): boolean {
  return Math.abs(angleRad - 2 * Math.PI * Math.round(angleRad / (2 * Math.PI))) < WIDEST_ANGLE_RAD;
}

/** The longitude of the ascending node at the record's own time. */
function nodeRad(orbit: KeplerEphemeris): number {
  const { rotationRadS, timeOffsetS } = CONSTELLATIONS[systemOf(orbit.satellite)];
  return orbit.omega0 - rotationRadS * ((orbit.toe - timeOffsetS) % WEEK_S);
}

function keplerAgrees(a: KeplerEphemeris, b: KeplerEphemeris): boolean {
  const { rotationRadS, gravityM3S2 } = CONSTELLATIONS[systemOf(a.satellite)];
  const stepS = b.toe - a.toe;
  const node = nodeRad(b) - nodeRad(a) + (rotationRadS - a.omegaDot) * stepS;
  const along = b.omega + b.m0 - a.omega - a.m0 - (Math.sqrt(gravityM3S2) / a.sqrtA ** 3 + a.deltaN) * stepS;
  return isSmall(node + along) && (Math.abs(a.i0) < LEAST_INCLINATION_RAD || isSmall(node));
}

function glonassAgrees(a: GlonassEphemeris, b: GlonassEphemeris): boolean {
  const { rotationRadS, gravityM3S2 } = CONSTELLATIONS[GLONASS];
  const stepS = b.toe - a.toe;
  const [x, y, z] = a.positionM;
  const radiusM = Math.hypot(x, y, z);
  const motion = Math.sqrt(gravityM3S2 / radiusM ** 3);
  const [cos, sin] = [Math.cos(motion * stepS), Math.sin(motion * stepS) / motion];
  const u = x * cos + (a.velocityMps[0] - rotationRadS * y) * sin;
  const v = y * cos + (a.velocityMps[1] + rotationRadS * x) * sin;
  const [cosTurn, sinTurn] = [Math.cos(rotationRadS * stepS), Math.sin(rotationRadS * stepS)];
  const distanceM = Math.hypot(
    u * cosTurn + v * sinTurn - b.positionM[0],
    v * cosTurn - u * sinTurn - b.positionM[1],
    z * cos + a.velocityMps[2] * sin - b.positionM[2],
  );
  return distanceM < WIDEST_ANGLE_RAD * radiusM;
}

export function agree(a: Ephemeris, b: Ephemeris): boolean {
  if (a.kind === "kepler") return b.kind === "kepler" && keplerAgrees(a, b);
  return b.kind === "glonass" && glonassAgrees(a, b);
}

export function areCopies(a: Ephemeris, b: Ephemeris): boolean {
  if (a.toe !== b.toe) return false;
  if (a.kind === "kepler") return b.kind === "kepler" && a.m0 === b.m0 && a.omega0 === b.omega0 && a.sqrtA === b.sqrtA;
  return b.kind === "glonass" && a.positionM.every((metres, axis) => metres === b.positionM[axis]);
}
