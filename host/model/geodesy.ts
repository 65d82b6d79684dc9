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
