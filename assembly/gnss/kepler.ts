// Broadcast orbits of GPS, QZSS, Galileo and BeiDou: IS-GPS-200 table 20-IV, and BDS-SIS-ICD-B1I table 5-11.
import { BEIDOU, CONSTELLATIONS, LIGHT_SPEED, SATELLITES_PER_SYSTEM } from "../contract/constellations";
import * as layout from "../contract/orbit-layout";
import { DEGREE, square } from "../math/scalar";
import { Vector } from "../math/vector";
import { SatelliteState } from "./satellite-state";

const WEEK_S: f64 = 604800;

function element(orbit: StaticArray<f64>, index: i32): f64 {
  return orbit[layout.ORBIT_ELEMENTS + index];
}

export function isBeidouGeostationary(satellite: i32): bool {
  const number = satellite - BEIDOU * SATELLITES_PER_SYSTEM + 1;
  return satellite / SATELLITES_PER_SYSTEM === BEIDOU && (number <= 5 || number >= 59);
}

function eccentricAnomaly(meanAnomaly: f64, eccentricity: f64): f64 {
  let anomaly = meanAnomaly;
  for (let round = 0; round < 12; round++) {
    NativeMath.sincos(anomaly);
    const step =
      (meanAnomaly - anomaly + eccentricity * NativeMath.sincos_sin) / (1 - eccentricity * NativeMath.sincos_cos);
    anomaly += step;
    // Newton's method squares the error, so the next step would be below 1e-13.
    if (abs(step) < 1e-6) break;
  }
  return anomaly;
}

function tilt(vector: Vector, angleRad: f64): void {
  NativeMath.sincos(angleRad);
  const sin = NativeMath.sincos_sin;
  const cos = NativeMath.sincos_cos;
  vector.set(vector.x, cos * vector.y - sin * vector.z, sin * vector.y + cos * vector.z);
}

export function keplerState(satellite: i32, orbit: StaticArray<f64>, time: f64, out: SatelliteState): void {
  const constellation = CONSTELLATIONS[satellite / SATELLITES_PER_SYSTEM];
  const gravityRoot = sqrt(constellation.gravityM3S2);
  const rotation = constellation.rotationRadS;
  const sinceS = time - orbit[layout.ORBIT_TOE];
  const rootA = element(orbit, layout.KEPLER_SQRT_A);
  const eccentricity = element(orbit, layout.KEPLER_ECCENTRICITY);
  const motion = gravityRoot / (rootA * rootA * rootA) + element(orbit, layout.KEPLER_DELTA_N);
  NativeMath.sincos(eccentricAnomaly(element(orbit, layout.KEPLER_M0) + motion * sinceS, eccentricity));
  const sinAnomaly = NativeMath.sincos_sin;
  const cosAnomaly = NativeMath.sincos_cos;

  const position = out.position;
  const relativeRadius = 1 - eccentricity * cosAnomaly;
  position.set(cosAnomaly - eccentricity, sqrt(1 - square(eccentricity)) * sinAnomaly, 0);
  position.scale(1 / relativeRadius);
  position.turn(element(orbit, layout.KEPLER_OMEGA));
  const sin2 = 2 * position.x * position.y;
  const cos2 = square(position.x) - square(position.y);
  position.turn(element(orbit, layout.KEPLER_CUS) * sin2 + element(orbit, layout.KEPLER_CUC) * cos2);
  const radiusStepM = element(orbit, layout.KEPLER_CRS) * sin2 + element(orbit, layout.KEPLER_CRC) * cos2;
  position.scale(square(rootA) * relativeRadius + radiusStepM);
  const tiltStep = element(orbit, layout.KEPLER_CIS) * sin2 + element(orbit, layout.KEPLER_CIC) * cos2;
  tilt(position, element(orbit, layout.KEPLER_I0) + element(orbit, layout.KEPLER_I_DOT) * sinceS + tiltStep);

  const toeOfWeekS = (orbit[layout.ORBIT_TOE] - constellation.timeOffsetS) % WEEK_S;
  const node =
    element(orbit, layout.KEPLER_OMEGA0) + element(orbit, layout.KEPLER_OMEGA_DOT) * sinceS - rotation * toeOfWeekS;
  if (isBeidouGeostationary(satellite)) {
    position.turn(node);
    tilt(position, 5 * DEGREE);
    position.turn(-rotation * sinceS);
  } else {
    position.turn(node - rotation * sinceS);
  }

  const clockAgeS = time - orbit[layout.ORBIT_TOC];
  const relativityS = (-2 * gravityRoot * rootA * eccentricity * sinAnomaly) / square(LIGHT_SPEED);
  const drift = orbit[layout.ORBIT_AF1] + orbit[layout.ORBIT_AF2] * clockAgeS;
  out.clockS = orbit[layout.ORBIT_AF0] + drift * clockAgeS + relativityS;
}
