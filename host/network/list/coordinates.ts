// A station's ECEF coordinates, from the cells that a person typed.
import { UsageError } from "../../model/errors.js";
import { ecefToGeodetic } from "../../model/geodesy.js";
import type { Vector } from "../../model/orbits.js";
import type { Row } from "./table.js";

const AXES = ["x", "y", "z"] as const;
/** What people and programs write in a cell that has no value. */
const NOTHING = /^(?:-*|–|—|n\/?a|#n\/a|nan|null|none)$/i;
const LOWEST_M = -1000;
const HIGHEST_M = 10_000;
const LONGEST_QUOTE = 40;

/** A lone point or comma is the decimal mark, since no antenna is known to the whole metre only. */
function metresIn(cell: string): number {
  const text = cell.replace(/\s*m$/, "").replace("\u2212", "-");
  if (/^[+-]?\d+(?:[.,]\d*)?(?:e[+-]?\d+)?$/i.test(text)) return Number(text.replace(",", "."));
  const grouped = /^([+-]?\d{1,3}([.,'’\s])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d*))?$/.exec(text);
  return grouped ? Number(`${grouped[1].replaceAll(grouped[2], "")}.${grouped[3] ?? ""}`) : Number.NaN;
}

export function quoted(cell: string): string {
  return `"${cell.length > LONGEST_QUOTE ? `${cell.slice(0, LONGEST_QUOTE)}...` : cell}"`;
}

function diagnose(positionM: Vector, heightM: number): string {
  const radiusM = Math.hypot(...positionM);
  if (radiusM === 0) return 'are zero; for a rover, leave them empty, and to take them from the file, write "header"';
  if (Math.abs(positionM[0]) <= 360 && Math.abs(positionM[1]) <= 360 && radiusM < HIGHEST_M) {
    return "look like latitude, longitude and height; give ECEF metres";
  }
  if (radiusM > 6300 && radiusM < 6400) return "look like kilometres; give metres";
  const kilometres = Number(Math.abs(heightM / 1000).toPrecision(3));
  return `lie ${kilometres} km ${heightM > 0 ? "above" : "below"} the ground; give ECEF metres, and check each digit`;
}

/** Whether the row says `header` for its coordinates: in one cell or more, with the others empty. */
export function leavesToHeader(row: Row, place: string): boolean {
  const others = AXES.filter((axis) => row[axis].toLowerCase() !== "header");
  if (others.length === AXES.length) return false;
  if (others.every((axis) => NOTHING.test(row[axis]))) return true;
  throw new UsageError(`${place}: "header" stands for x, y and z together; write it in all three, or give numbers`);
}

/** Nothing for a rover. `place` begins each message. */
export function positionOf(row: Row, place: string): Vector | undefined {
  const empty = AXES.filter((axis) => NOTHING.test(row[axis]));
  if (empty.length === AXES.length) return undefined;
  const wrong = AXES.find((axis) => !empty.includes(axis) && !Number.isFinite(metresIn(row[axis])));
  if (wrong) throw new UsageError(`${place}: ${wrong} must be a number of metres, not ${quoted(row[wrong])}`);
  if (empty.length > 0)
    throw new UsageError(`${place}: ${empty[0]} has no value; give x, y and z, or none for a rover`);
  const positionM: Vector = [metresIn(row.x), metresIn(row.y), metresIn(row.z)];
  const { heightM } = ecefToGeodetic(positionM);
  if (heightM >= LOWEST_M && heightM <= HIGHEST_M) return positionM;
  throw new UsageError(`${place}: the coordinates ${positionM.join(", ")} ${diagnose(positionM, heightM)}`);
}
