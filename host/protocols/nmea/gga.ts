import { geodeticToEcef } from "../../model/geodesy.js";
import type { Vector } from "../../model/orbits.js";
import { type Frame, textAt } from "../framing/frame.js";

/** The fix qualities that come from satellites or a surveyed position: not 0 (none), 6 (estimated) or 8 (simulated). */
const QUALITIES = /^[1-579]$/;

/** `ddmm.mmm` or `dddmm.mmm` with its hemisphere's letter; NaN if it is anything else. */
function angleRad(text: string, hemisphere: string, letters: string, maxDegrees: number): number {
  const parts = /^(\d{1,3})([0-5]\d(?:\.\d*)?)$/.exec(text);
  const degrees = parts ? Number(parts[1]) + Number(parts[2]) / 60 : Number.NaN;
  if (degrees > maxDegrees || (hemisphere !== letters[0] && hemisphere !== letters[1])) return Number.NaN;
  return ((hemisphere === letters[0] ? degrees : -degrees) * Math.PI) / 180;
}

/** The position in a GGA sentence, if it has a fix. */
export function ggaPosition({ bytes, start, length }: Frame): Vector | undefined {
  const fields = textAt(bytes, start, length - 3).split(",");
  if (fields.length < 12 || !QUALITIES.test(fields[6]) || fields[9] === "") return undefined;
  // The altitude is above the geoid, whose own height follows it.
  const heightM = Number(fields[9]) + Number(fields[11]);
  const position = geodeticToEcef(
    angleRad(fields[2], fields[3], "NS", 90),
    angleRad(fields[4], fields[5], "EW", 180),
    heightM,
  );
  return position.every(Number.isFinite) ? position : undefined;
}
