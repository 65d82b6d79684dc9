// STATIONS.csv, read and checked.
import { statSync } from "node:fs";
import { dirname } from "node:path";
import { MAX_STATIONS } from "../../../assembly/contract/network-layout.js";
import { kindOf, wrongKindMessage } from "../../files/kind.js";
import { decodeSmallText } from "../../files/text.js";
import { UsageError } from "../../model/errors.js";
import type { Vector } from "../../model/orbits.js";
import { readSmallFile } from "../../settings/small-file.js";
import { suggestion } from "../../settings/suggest.js";
import { leavesToHeader, positionOf, quoted } from "./coordinates.js";
import { type Source, sourceOf } from "./source.js";
import { type Row, rowsOf } from "./table.js";

export interface ListedStation {
  readonly name: string;
  /** A rover has none. */
  readonly positionM?: Vector;
  /** The list leaves the position to the file's header; `withHeaderPositions` fills it in. */
  readonly approximate?: boolean;
  readonly source: Source;
  /** Where it is listed, to begin a message: `stations.csv line 3 (DELF)`. */
  readonly place: string;
}

const LONGEST_NAME = 64;

const sameName = (a: string, b: string): boolean => a.normalize().toLowerCase() === b.normalize().toLowerCase();

function stationOf(row: Row, path: string): ListedStation {
  const { name, line } = row;
  if (name === "") throw new UsageError(`${path} line ${line}: the name is empty`);
  if (name.length > LONGEST_NAME || /\p{Cc}/u.test(name)) {
    throw new UsageError(
      `${path} line ${line}: a name is one line of at most ${LONGEST_NAME} characters, not ${quoted(name)}`,
    );
  }
  const place = `${path} line ${line} (${name})`;
  const approximate = leavesToHeader(row, place);
  const positionM = approximate ? undefined : positionOf(row, place);
  const source = sourceOf(row.source, dirname(path), place);
  if (!approximate) return { name, place, positionM, source };
  // The header is read beforehand, and a stream cannot be read twice.
  if (source.kind !== "file" || source.address === "-" || statSync(source.address, { throwIfNoEntry: false })?.isFIFO())
    throw new UsageError(`${place}: "header" needs a file as the source; for a stream or a pipe, give x, y and z`);
  return { name, place, approximate, source };
}

function readText(path: string): string {
  const bytes = readSmallFile(path, "the list of stations");
  if (bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3) {
    throw new UsageError(`${path} is a workbook or a zip file; save the sheet as CSV`);
  }
  const kind = kindOf(bytes.subarray(0, 2048));
  if (kind === "empty")
    throw new UsageError(`${path} is empty; it needs the header name,x,y,z,source and a line a station`);
  if (kind === "observations") throw new UsageError(`${path} is a RINEX file; name it in the source column of a list`);
  if (kind !== "stations" && kind !== "capture") {
    throw new UsageError(wrongKindMessage({ name: path, kind }, "a list of stations"));
  }
  return decodeSmallText(bytes, path);
}

export function readStations(path: string): ListedStation[] {
  const rows = rowsOf(readText(path), path);
  if (rows.length > MAX_STATIONS) {
    throw new UsageError(
      `${path} lists ${rows.length} stations, and one hub takes ${MAX_STATIONS}; split it by region`,
    );
  }
  const stations = rows.map((row) => stationOf(row, path));
  for (const [index, { name, place, source }] of stations.entries()) {
    const earlier = stations.slice(0, index);
    if (earlier.some((other) => sameName(other.name, name))) {
      throw new UsageError(`${place}: the name is already taken; give each station one line and its own name`);
    }
    const twin = earlier.find((other) => other.source.address === source.address);
    if (twin) throw new UsageError(`${place}: ${twin.name} has the same source; give each station its own`);
  }
  if (stations.length < 2) throw new UsageError(`${path} must list two stations or more; for one, use replay or run`);
  if (!stations.some(({ positionM, approximate }) => positionM || approximate)) {
    throw new UsageError(`${path} lists only rovers; give at least one station its x, y and z, or "header" for them`);
  }
  return stations;
}

/** The index of the station of this name, or else of the most central reference station, surveyed if any is. */
export function chooseBase(stations: readonly ListedStation[], name?: string): number {
  const references = stations.flatMap(({ name, positionM }, index) => (positionM ? [{ name, positionM, index }] : []));
  if (name === undefined) {
    const surveyed = references.filter(({ index }) => !stations[index].approximate);
    const candidates = surveyed.length > 0 ? surveyed : references;
    const spreadM = candidates.map(({ positionM: [x, y, z] }) =>
      references.reduce(
        (sum, { positionM }) => sum + Math.hypot(positionM[0] - x, positionM[1] - y, positionM[2] - z),
        0,
      ),
    );
    return candidates[spreadM.indexOf(Math.min(...spreadM))].index;
  }
  const base = references.find((station) => sameName(station.name, name));
  if (base) return base.index;
  const fault = stations.some((station) => sameName(station.name, name)) ? "is a rover" : "is not in the list";
  const names = references.map((station) => station.name);
  throw new UsageError(
    `--base must name a station with coordinates, and "${name}" ${fault}. ${suggestion(name, names)}`,
  );
}
