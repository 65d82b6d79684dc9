// IONEX 1.0 (Schaer, Gurtner and Feltens, 1998): a header, every TEC map, and then every RMS map.
import { MAP_HEIGHT_M, type Region, type TecMap, valuesOf } from "../../model/tec-map.js";
import { calendarDate } from "../../model/time.js";

export interface IonexDescription {
  readonly region: Region;
  readonly intervalS: number;
  readonly stations: number;
}

const UNKNOWN = 9999;
/** With an exponent of -1. */
const UNITS_PER_TECU = 10;
const VALUES_PER_LINE = 16;
const HEIGHT_KM = MAP_HEIGHT_M / 1000;
const MONTHS = ["JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC"];

const line = (content: string, label: string): string => `${content.padEnd(60)}${label.padEnd(20)}\n`;
const integers = (...values: number[]): string => values.map((value) => String(value).padStart(6)).join("");
const decimals = (...values: number[]): string => `  ${values.map((value) => value.toFixed(1).padStart(6)).join("")}`;

/** GPS time stands for UT, as RTKLIB reads it: the 18 s between them change no map. */
function epoch(gpsTime: number): string {
  const text = calendarDate(gpsTime).toISOString();
  return integers(...text.slice(0, 19).split(/\D/).map(Number));
}

function creation(now: Date): string {
  const [year, month, day, hour, minute] = now.toISOString().split(/\D/);
  return `${day}-${MONTHS[Number(month) - 1]}-${year.slice(2)} ${hour}:${minute}`;
}

/**
 * The format lets an axis run either way, but RTKLIB takes the direction from the sign of its last value. So latitudes
 * descend only if they end south of the equator, and longitudes that would end west of Greenwich count from 0 to 360.
 */
function axesOf({ latitudes, longitudes }: Region): { rows: [index: number, deg: number][]; columns: number[] } {
  const rows = [...valuesOf(latitudes).entries()];
  const lastDeg = longitudes.firstDeg + (longitudes.count - 1) * longitudes.stepDeg;
  const turnDeg = lastDeg <= 0 ? 360 : 0;
  return {
    rows: latitudes.firstDeg < 0 ? rows.reverse() : rows,
    columns: [longitudes.firstDeg + turnDeg, lastDeg + turnDeg, longitudes.stepDeg],
  };
}

function header(maps: readonly TecMap[], { region, intervalS, stations }: IonexDescription, now: Date): string {
  const { rows, columns } = axesOf(region);
  const isEven = maps.every((map, index) => index === 0 || map.gpsTime - maps[index - 1].gpsTime === intervalS);
  return [
    line(`${"1.0".padStart(8).padEnd(20)}${"IONOSPHERE MAPS".padEnd(20)}GNSS`, "IONEX VERSION / TYPE"),
    line(`${"tecsonde".padEnd(40)}${creation(now)}`, "PGM / RUN BY / DATE"),
    line("Regional vertical TEC from real-time two-layer tomography", "DESCRIPTION"),
    line(epoch(maps[0].gpsTime), "EPOCH OF FIRST MAP"),
    line(epoch(maps[maps.length - 1].gpsTime), "EPOCH OF LAST MAP"),
    line(integers(isEven ? intervalS : 0), "INTERVAL"),
    line(integers(maps.length), "# OF MAPS IN FILE"),
    line("  NONE", "MAPPING FUNCTION"),
    line("    10.0", "ELEVATION CUTOFF"),
    line("Geometry-free carrier phase", "OBSERVABLES USED"),
    line(integers(stations), "# OF STATIONS"),
    line("  6371.0", "BASE RADIUS"),
    line(integers(2), "MAP DIMENSION"),
    line(decimals(HEIGHT_KM, HEIGHT_KM, 0), "HGT1 / HGT2 / DHGT"),
    line(decimals(rows[0][1], rows[rows.length - 1][1], rows[1][1] - rows[0][1]), "LAT1 / LAT2 / DLAT"),
    line(decimals(...columns), "LON1 / LON2 / DLON"),
    line(integers(-1), "EXPONENT"),
    line(`TEC and RMS in 0.1 TECU; ${UNKNOWN} where no ray has passed`, "COMMENT"),
    line("", "END OF HEADER"),
  ].join("");
}

function field(tec: number): string {
  const units = Math.round(tec * UNITS_PER_TECU);
  return String(Math.abs(units) < UNKNOWN ? units : UNKNOWN).padStart(5);
}

function block(kind: "TEC" | "RMS", number: number, map: TecMap, region: Region): string {
  const { rows, columns } = axesOf(region);
  const { count } = region.longitudes;
  const values = kind === "TEC" ? map.vtec : map.sigma;
  let text = line(integers(number), `START OF ${kind} MAP`) + line(epoch(map.gpsTime), "EPOCH OF CURRENT MAP");
  for (const [row, latitudeDeg] of rows) {
    text += line(decimals(latitudeDeg, ...columns, HEIGHT_KM), "LAT/LON1/LON2/DLON/H");
    for (let column = 0; column < count; column++) {
      text += field(values[row * count + column]);
      if ((column + 1) % VALUES_PER_LINE === 0 || column + 1 === count) text += "\n";
    }
  }
  return text + line(integers(number), `END OF ${kind} MAP`);
}

/** The pieces of a file of one map or more. */
export function* ionexText(
  maps: readonly TecMap[],
  description: IonexDescription,
  now = new Date(),
): Generator<string> {
  yield header(maps, description, now);
  for (const kind of ["TEC", "RMS"] as const) {
    for (const [index, map] of maps.entries()) yield block(kind, index + 1, map, description.region);
  }
  yield line("", "END OF FILE");
}
