// The part of the sky that a network's rays can reach.
import { ecefToGeodetic } from "../model/geodesy.js";
import type { Vector } from "../model/orbits.js";
import { type Axis, MAP_STEP_DEG, type Region } from "../model/tec-map.js";

/** A ray at 10 degrees of elevation leaves the lower layer this far from its station. */
const REACH_DEG = 18;
const RADIAN = Math.PI / 180;

function axis(fromDeg: number, toDeg: number): Axis {
  const first = Math.floor(fromDeg / MAP_STEP_DEG);
  return { firstDeg: first * MAP_STEP_DEG, stepDeg: MAP_STEP_DEG, count: Math.ceil(toDeg / MAP_STEP_DEG) - first + 1 };
}

/** The shortest span of longitude that holds them all: the circle less its widest gap. */
function span(longitudesDeg: number[]): [westDeg: number, eastDeg: number] {
  const sorted = longitudesDeg.toSorted((a, b) => a - b);
  const gaps = sorted.map(
    (degrees, index) => degrees - (index > 0 ? sorted[index - 1] : sorted[sorted.length - 1] - 360),
  );
  const widest = gaps.indexOf(Math.max(...gaps));
  return [sorted[widest], sorted[widest] + 360 - gaps[widest]];
}

export function regionAround(positionsM: readonly Vector[]): Region {
  const places = positionsM.map(ecefToGeodetic);
  const latitudesDeg = places.map(({ latitudeRad }) => latitudeRad / RADIAN);
  const latitudes = axis(
    Math.max(Math.min(...latitudesDeg) - REACH_DEG, -90),
    Math.min(Math.max(...latitudesDeg) + REACH_DEG, 90),
  );
  const [westDeg, eastDeg] = span(places.map(({ longitudeRad }) => longitudeRad / RADIAN));
  const polewardDeg = Math.max(...latitudesDeg.map(Math.abs));
  // NaN where the rays reach over the pole.
  const marginDeg = Math.asin(Math.sin(REACH_DEG * RADIAN) / Math.cos(polewardDeg * RADIAN)) / RADIAN;
  const isPartial = eastDeg - westDeg + 2 * (marginDeg + MAP_STEP_DEG) < 360;
  return { latitudes, longitudes: isPartial ? axis(westDeg - marginDeg, eastDeg + marginDeg) : axis(-180, 180) };
}
