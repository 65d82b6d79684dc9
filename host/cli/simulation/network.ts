// Several stations under one sky: their captures, their truth, and the STATIONS.csv that `network` reads.
import { existsSync, realpathSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { decodeText } from "../../files/text.js";
import { messageOf, UsageError } from "../../model/errors.js";
import { readSmallFile } from "../../settings/small-file.js";
import { ecefOf } from "../../simulator/geometry.js";
import type { Scenario } from "../../simulator/scenario.js";
import { makeFolder } from "../../storage/folder.js";
import { checkScenario } from "./options.js";
import * as value from "./values.js";
import { writeStation, writing } from "./write.js";

const COLUMNS = ["name", "lat", "lon", "height"];
const ALIASES = new Map([
  ["latitude", "lat"],
  ["longitude", "lon"],
]);
const MOST_STATIONS = 1000;
const EXTENSIONS = { ublox: "ubx", septentrio: "sbf" };

type Row = Record<string, string | undefined>;

function rowsOf(path: string): Row[] {
  const text = decodeText(readSmallFile(path, "--stations"));
  const delimiter = /[;\t]/.exec(text.replace(/^\s*#.*/gm, ""))?.[0] ?? ",";
  const columns = (header: string[]) => header.map((name) => ALIASES.get(name.toLowerCase()) ?? name.toLowerCase());
  const lenient = {
    trim: true,
    relax_column_count_less: true,
    skip_empty_lines: true,
    skip_records_with_empty_values: true,
  };
  try {
    return parse<Row>(text, { delimiter, columns, comment: "#", comment_no_infix: true, ...lenient });
  } catch (error) {
    throw new UsageError(`${path} is not a list of stations: ${messageOf(error)}.`);
  }
}

function stationOf(row: Row, common: Scenario, path: string): Scenario {
  const station = row.name ?? "";
  if (!/^[\p{L}\p{N}][\p{L}\p{N} ._-]{0,59}$/u.test(station)) {
    throw new UsageError(
      `${path}: "${station.slice(0, 64)}" cannot name a file; use letters, digits, spaces and . _ -`,
    );
  }
  const [lat, lon, height, move] = [row.lat, row.lon, row.height, row.move].map((cell) => cell?.replace(",", "."));
  const place = `${path}: ${station}'s`;
  return checkScenario({
    ...common,
    station,
    position: value.readAs(`${place} position`, value.position, [lat, lon, height]),
    receiver: row.receiver ? value.readAs(`${place} receiver`, value.receiver, row.receiver) : common.receiver,
    moveM: move ? value.readAs(`${place} move`, value.radius, move) : 0,
  });
}

function stationsOf(path: string, common: Scenario): Scenario[] {
  const rows = rowsOf(path);
  if (!COLUMNS.every((column) => rows.some((row) => column in row))) {
    throw new UsageError(`${path} needs the header ${COLUMNS.join(",")} and a line for each station.`);
  }
  if (rows.length > MOST_STATIONS) throw new UsageError(`${path} has more than ${MOST_STATIONS} stations.`);
  const stations = rows.map((row) => stationOf(row, common, path));
  const names = stations.map(({ station }) => station.toLowerCase());
  const twice = stations.find((_, index) => names.indexOf(names[index]) !== index);
  if (twice) throw new UsageError(`${path} names ${twice.station} twice.`);
  return stations;
}

/** Returns the path of the STATIONS.csv that it wrote. */
export async function writeNetwork(list: string, common: Scenario, folder: string): Promise<string> {
  const stations = stationsOf(list, common);
  const result = join(folder, "STATIONS.csv");
  if (existsSync(result) && realpathSync.native(result) === realpathSync.native(list)) {
    throw new UsageError(`${list} would be overwritten; give --output another folder.`);
  }
  writing(folder, () => makeFolder(folder, 0o777));
  const lines = ["name,x,y,z,source"];
  for (const scenario of stations) {
    const { station, receiver, position, moveM } = scenario;
    const capture = `${station}.${EXTENSIONS[receiver]}`;
    await writeStation(scenario, { output: join(folder, capture), truth: join(folder, `${station}.truth.jsonl`) });
    lines.push([station, ...ecefOf(position).map((metres) => (moveM > 0 ? "" : metres.toFixed(4))), capture].join(","));
  }
  writing(result, () => writeFileSync(result, `${lines.join("\n")}\n`));
  return result;
}
