import type { Point } from "./svg.js";

/** Less than any printer shows. */
const TOLERANCE = 0.2;

function distanceToSegment([x, y]: Point, [x0, y0]: Point, [x1, y1]: Point): number {
  const [across, down] = [x1 - x0, y1 - y0];
  const along = Math.min(Math.max(((x - x0) * across + (y - y0) * down) / (across ** 2 + down ** 2 || 1), 0), 1);
  return Math.hypot(x - x0 - along * across, y - y0 - along * down);
}

/** Drops the points that a line does not need (Douglas and Peucker). Peaks stay. */
export function simplified(run: readonly Point[]): Point[] {
  if (run.length < 3) return [...run];
  const ends = [run[0], run[run.length - 1]];
  const distances = run.map((point) => distanceToSegment(point, ends[0], ends[1]));
  const farthest = distances.indexOf(Math.max(...distances));
  if (distances[farthest] <= TOLERANCE) return ends;
  return [...simplified(run.slice(0, farthest + 1)), ...simplified(run.slice(farthest)).slice(1)];
}
