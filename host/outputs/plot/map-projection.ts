// The azimuthal equidistant projection about a network's centre. It has no seam at the date line and none at a pole.
import type { Place } from "./map-data.js";
import type { Point } from "./svg.js";

const RADIAN = Math.PI / 180;

export function centreOf(places: readonly Place[]): Place {
  let [x, y, z] = [0, 0, 0];
  for (const [lat, lon] of places) {
    x += Math.cos(lat * RADIAN) * Math.cos(lon * RADIAN);
    y += Math.cos(lat * RADIAN) * Math.sin(lon * RADIAN);
    z += Math.sin(lat * RADIAN);
  }
  return [Math.atan2(z, Math.hypot(x, y)) / RADIAN, Math.atan2(y, x) / RADIAN];
}

/** Degrees of arc to the east and to the north of the centre. */
export function project([centreLat, centreLon]: Place, [lat, lon]: Place): Point {
  const [sinCentre, cosCentre] = [Math.sin(centreLat * RADIAN), Math.cos(centreLat * RADIAN)];
  const [sinLat, cosLat] = [Math.sin(lat * RADIAN), Math.cos(lat * RADIAN)];
  const turnRad = (lon - centreLon) * RADIAN;
  const east = cosLat * Math.sin(turnRad);
  const north = cosCentre * sinLat - sinCentre * cosLat * Math.cos(turnRad);
  const sine = Math.hypot(east, north);
  const arcDeg = Math.atan2(sine, sinCentre * sinLat + cosCentre * cosLat * Math.cos(turnRad)) / RADIAN;
  return sine > 0 ? [(east * arcDeg) / sine, (north * arcDeg) / sine] : [0, 0];
}
