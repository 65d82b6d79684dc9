import { ecefToGeodetic } from "../../model/geodesy.js";
import type { Vector } from "../../model/orbits.js";

/** From below the poles to above the highest aircraft. */
const MIN_RADIUS_M = 6.34e6;
const MAX_RADIUS_M = 6.42e6;
const MAX_OFFSET_M = 1000;

/** Why a header's APPROX POSITION XYZ cannot be used, if it cannot. */
export function positionFault(marker: readonly number[]): string | undefined {
  const radiusM = Math.hypot(...marker);
  if (marker.length === 3 && radiusM > MIN_RADIUS_M && radiusM < MAX_RADIUS_M) return undefined;
  if (radiusM === 0) return "is zero";
  const isGeographic = Math.abs(marker[0]) <= 360 && Math.abs(marker[1]) <= 360;
  const looks = isGeographic ? "it looks like latitude and longitude, not metres" : "it is not on the Earth's surface";
  return `(${marker.join(", ")}) is implausible: ${looks}`;
}

/** The marker moved by the header's ANTENNA: DELTA H/E/N. */
export function antennaPosition([x, y, z]: readonly number[], offsetM: readonly number[]): Vector {
  const [up = 0, east = 0, north = 0] = Math.hypot(...offsetM) < MAX_OFFSET_M ? offsetM : [];
  const { latitudeRad: latitude, longitudeRad: longitude } = ecefToGeodetic([x, y, z]);
  const outward = up * Math.cos(latitude) - north * Math.sin(latitude);
  return [
    x + outward * Math.cos(longitude) - east * Math.sin(longitude),
    y + outward * Math.sin(longitude) + east * Math.cos(longitude),
    z + up * Math.sin(latitude) + north * Math.cos(latitude),
  ];
}
