// What the colours of a day's curves tell apart, and the legend that says so.
import { SYSTEM_LETTERS, SYSTEM_NAMES } from "../../model/names.js";
import type { DayData, StationData } from "./day-data.js";
import { DISTINCT_COLOURS } from "./palette.js";
import { segment } from "./panel.js";
import { type Attributes, group, INK, lines, type Point, text, textWidth } from "./svg.js";

export const ZENITH: Attributes = { stroke: INK, "stroke-width": 2.4, "stroke-linecap": "round" };
export const BAND_OPACITY = 0.15;
export const KLOBUCHAR: Attributes = { stroke: "#555", "stroke-width": 1.3, "stroke-dasharray": "5 4" };
export const LEGEND_ROW_HEIGHT = 20;
const LONGEST_NAME = 24;

export interface Colouring {
  /** By the name in the legend. */
  colours: Map<string, string>;
  of(station: StationData, satellite: string): string;
}

/** Stations if there are several, else the satellites if a few were picked, else systems. */
export function colouringOf({ stations }: DayData, isPicked: boolean): Colouring {
  const satellites = [...stations[0].satellites.keys()].sort();
  const by = (names: readonly string[], nameOf: Colouring["of"], shown = names): Colouring => {
    const colours = new Map(shown.map((name) => [name, DISTINCT_COLOURS[names.indexOf(name)]]));
    return { colours, of: (station, satellite) => colours.get(nameOf(station, satellite)) ?? INK };
  };
  if (stations.length > 1)
    return by(
      stations.map(({ name }) => name),
      ({ name }) => name,
    );
  if (isPicked && satellites.length <= DISTINCT_COLOURS.length) return by(satellites, (_, satellite) => satellite);
  const systemOf = (satellite: string): string => SYSTEM_NAMES[SYSTEM_LETTERS.indexOf(satellite[0])];
  const systems = SYSTEM_NAMES.filter((system) => satellites.some((satellite) => systemOf(satellite) === system));
  return by(SYSTEM_NAMES, (_, satellite) => systemOf(satellite), systems);
}

/** It runs on in further rows where `width` is not enough. */
export function legend(
  { stations }: DayData,
  { colours }: Colouring,
  showsZenith: boolean,
  [left, top]: Point,
  width: number,
): { svg: string; bottom: number } {
  const entries: [string, ...Attributes[]][] = [];
  const band = { stroke: INK, "stroke-opacity": BAND_OPACITY, "stroke-width": 11 };
  if (showsZenith && stations.some(({ zenith }) => zenith.runs().length > 0))
    entries.push(["Zenith ± 1σ", band, { ...ZENITH, "stroke-linecap": "butt" }]);
  if (showsZenith && stations.length === 1 && stations[0].klobuchar.runs().length > 0)
    entries.push(["Klobuchar", KLOBUCHAR]);
  for (const [name, stroke] of colours) entries.push([name.slice(0, LONGEST_NAME), { stroke, "stroke-width": 2 }]);
  let [x, y] = [left, top];
  const drawn = entries.flatMap(([name, ...styles]) => {
    if (x + 28 + textWidth(name, 13) > left + width) [x, y] = [left, y + LEGEND_ROW_HEIGHT];
    const parts = [...styles.map((style) => lines([segment([x, y], 23, 0)], style)), text(name, [x + 28, y])];
    x += 44 + textWidth(name, 13);
    return parts;
  });
  return { svg: group({ "font-size": 13 }, drawn), bottom: y + LEGEND_ROW_HEIGHT / 2 };
}
