import type { Vector } from "./orbits.js";

// WGS 84.
const SEMI_MAJOR_AXIS_M = 6378137;
const FLATTENING = 1 / 298.257223563;
const ECCENTRICITY_SQUARED = FLATTENING * (2 - FLATTENING);

/** `heightM` is above the ellipsoid. */
export function geodeticToEcef(latitudeRad: number, longitudeRad: number, heightM: number): Vector {
  const sine = Math.sin(latitudeRad);
  const normalM = SEMI_MAJOR_AXIS_M / Math.sqrt(1 - ECCENTRICITY_SQUARED * sine * sine);
  const fromAxisM = (normalM + heightM) * Math.cos(latitudeRad);
  return [
    fromAxisM * Math.cos(longitudeRad),
    fromAxisM * Math.sin(longitudeRad),
    (normalM * (1 - ECCENTRICITY_SQUARED) + heightM) * sine,
  ];
}

export interface Geodetic {
  latitudeRad: number;
  longitudeRad: number;
  heightM: number;
}

/** Bowring's formula, which is good to a micrometre near the ground. */
export function ecefToGeodetic([x, y, z]: Vector): Geodetic {
  const fromAxisM = Math.hypot(x, y);
  const reduced = Math.atan2(z, fromAxisM * (1 - FLATTENING));
  const focalM = ECCENTRICITY_SQUARED * SEMI_MAJOR_AXIS_M;
  const latitudeRad = Math.atan2(
    z + (focalM / (1 - FLATTENING)) * Math.sin(reduced) ** 3,
    fromAxisM - focalM * Math.cos(reduced) ** 3,
  );
  const sine = Math.sin(latitudeRad);
  const groundM = SEMI_MAJOR_AXIS_M * Math.sqrt(1 - ECCENTRICITY_SQUARED * sine * sine);
  return {
    latitudeRad,
    longitudeRad: Math.atan2(y, x),
    heightM: fromAxisM * Math.cos(latitudeRad) + z * sine - groundM,
  };
}
