// The figure of a day: TEC through time, ROTI below it, and the sky beside them.
import { SYSTEM_NAMES } from "../../model/names.js";
import { colourBar, SYSTEM_COLOURS } from "./colours.js";
import type { DayData, Quantity } from "./day-data.js";
import { Panel, segment } from "./panel.js";
import { type Axis, numberAxis, timeAxis } from "./scale.js";
import { simplified } from "./simplify.js";
import { type Disc, skyGrid, skyLabels, skyTracks } from "./sky.js";
import { type Attributes, type Box, group, INK, lines, type Point, svgDocument, text, textWidth } from "./svg.js";
import { type Bin, meanOf, middleOf, type Series } from "./timeline.js";

const WIDTH = 1060;
const HEIGHT = 570;
const TEC_BOX: Box = { left: 72, top: 74, width: 640, height: 292 };
const ROTI_BOX: Box = { left: 72, top: 386, width: 640, height: 128 };
const SKY: Disc = { centre: [888, 268], radius: 140 };
const BAR_BOX: Box = { left: 768, top: 500, width: 240, height: 14 };
/** Beyond this, a name at the end of each track only hides the tracks. */
const NAMED_SPAN_S = 3 * 3600;

const LABELS: Record<Quantity, string> = { vtec: "Vertical TEC (TECU)", levelledTec: "Uncalibrated slant TEC (TECU)" };
const ZENITH: Attributes = { stroke: INK, "stroke-width": 2.4, "stroke-linecap": "round" };
const BAND = { colour: INK, opacity: 0.2 };
const KLOBUCHAR: Attributes = { stroke: "#555", "stroke-width": 1.3, "stroke-dasharray": "5 4" };
const REMARK: Attributes = { "text-anchor": "middle", fill: "#666" };

/** Where the axes end, for figures that are to be compared. By default they hold all values. */
export interface Limits {
  maxTec?: number;
  maxRoti?: number;
}

const maxOf = (bin: Bin): number => bin.max;

function rangeOf(
  values: number[],
  least = Number.POSITIVE_INFINITY,
  most = Number.NEGATIVE_INFINITY,
): [number, number] {
  return [values.reduce((a, b) => Math.min(a, b), least), values.reduce((a, b) => Math.max(a, b), most)];
}

const valuesOf = (all: Series[], value: (bin: Bin) => number): number[] =>
  all.flatMap((series) => series.runs().flat().map(value));

function curves(panel: Panel, series: Series, value: (bin: Bin) => number): Point[][] {
  return series.runs().map((run) => simplified(run.map((bin) => panel.point(middleOf(bin), value(bin)))));
}

function satelliteCurves(
  data: DayData,
  panel: Panel,
  quantity: Quantity | "roti",
  value: (bin: Bin) => number,
): string {
  const paths = [...data.satellites.values()].map((satellite) =>
    lines(curves(panel, satellite[quantity], value), { stroke: SYSTEM_COLOURS[satellite.system] }),
  );
  // The lines of a single epoch are dots, which need more weight to show.
  const sparse = data.timeline.first === data.timeline.last;
  const style = { "stroke-width": sparse ? 5 : 0.9, "stroke-opacity": 0.45, "stroke-linecap": "round" };
  return group({ class: quantity, ...style }, paths.filter(Boolean));
}

/** The two series of the zenith have their values at the same times, and so the same bins. */
function errorBand({ zenith, zenithSigma }: DayData, panel: Panel): string {
  const sigmas = zenithSigma.runs();
  const outlines = zenith.runs().map((run, runIndex) => {
    const edge = (sign: number) =>
      simplified(run.map((bin, at) => panel.point(middleOf(bin), meanOf(bin) + sign * meanOf(sigmas[runIndex][at]))));
    return [...edge(1), ...edge(-1).reverse()];
  });
  return lines(outlines, { class: "band", fill: BAND.colour, "fill-opacity": BAND.opacity });
}

const letter = (name: string, [x, y]: Point): string => text(`(${name})`, [x, y], { "font-weight": "bold" });
const centreOf = ({ left, top, width, height }: Box): Point => [left + width / 2, top + height / 2];

function tecPanel(data: DayData, time: Axis, { maxTec }: Limits): string {
  const { quantity, zenith, klobuchar } = data;
  const all = [zenith, klobuchar, ...[...data.satellites.values()].map((satellite) => satellite[quantity])];
  // Room for the band as it usually is: its first minutes, before calibration, would dwarf the rest.
  const sigmas = valuesOf([data.zenithSigma], meanOf).sort((a, b) => a - b);
  const bandTops = valuesOf([zenith], (bin) => meanOf(bin) + sigmas[sigmas.length >> 1]);
  const range = rangeOf([...valuesOf(all, meanOf), ...bandTops], 0, 1);
  const panel = new Panel(TEC_BOX, time, numberAxis(...range, LABELS[quantity], 6, maxTec));
  return group({}, [
    panel.grid(),
    satelliteCurves(data, panel, quantity, meanOf),
    errorBand(data, panel),
    lines(curves(panel, klobuchar, meanOf), KLOBUCHAR),
    lines(curves(panel, zenith, meanOf), { class: "zenith", ...ZENITH }),
    panel.frame({ labelsX: false }),
    letter("a", [TEC_BOX.left + 8, TEC_BOX.top + 15]),
  ]);
}

/** Each bin shows its highest ROTI: a mean would hide the bursts that the index is there to show. */
function rotiPanel(data: DayData, time: Axis, { maxRoti }: Limits): string {
  const all = [...data.satellites.values()].map(({ roti }) => roti);
  const values = valuesOf(all, maxOf);
  const panel = new Panel(ROTI_BOX, time, numberAxis(...rangeOf(values, 0, 0.5), "ROTI (TECU/min)", 4, maxRoti));
  return group({}, [
    panel.grid(),
    values.length > 0
      ? satelliteCurves(data, panel, "roti", maxOf)
      : text("no ROTI in these records", centreOf(ROTI_BOX), REMARK),
    panel.frame(),
    letter("b", [ROTI_BOX.left + 8, ROTI_BOX.top + 15]),
  ]);
}

function skyPanel({ sky, quantity, satellites, timeline }: DayData, { maxTec }: Limits): string {
  const values = sky[quantity].means().map(({ value }) => value);
  const [x, y] = SKY.centre;
  const frame = [skyGrid(SKY), letter("c", [x - SKY.radius, TEC_BOX.top + 15])];
  const caption = (words: string) => text(words, [x, y + SKY.radius + 42], REMARK);
  if (values.length === 0) return group({}, [...frame, caption("no directions in these records")]);
  const label = `Mean ${LABELS[quantity].replace(/^./, (first) => first.toLowerCase())}`;
  const [least, most] = maxTec === undefined ? rangeOf(values) : rangeOf(values, 0);
  const axis = numberAxis(least, most, label, 5, maxTec);
  const names = new Map<string, Point>();
  for (const [name, { lastSeen }] of satellites) {
    if (lastSeen && timeline.last - timeline.first <= NAMED_SPAN_S) names.set(name, lastSeen);
  }
  const drawing = [skyTracks(SKY, sky[quantity], axis), skyLabels(SKY, names), caption("Azimuth and elevation")];
  return group({}, [...frame, ...drawing, colourBar(BAR_BOX, axis)]);
}

function legend({ zenith, klobuchar, satellites }: DayData): string {
  const entries: [string, ...Attributes[]][] = [];
  const band = { stroke: BAND.colour, "stroke-opacity": BAND.opacity, "stroke-width": 11 };
  if (zenith.runs().length > 0) entries.push(["Zenith ± 1σ", band, { ...ZENITH, "stroke-linecap": "butt" }]);
  if (klobuchar.runs().length > 0) entries.push(["Klobuchar", KLOBUCHAR]);
  for (const system of [...new Set([...satellites.values()].map((satellite) => satellite.system))].sort()) {
    entries.push([SYSTEM_NAMES[system], { stroke: SYSTEM_COLOURS[system], "stroke-width": 2, "stroke-opacity": 0.7 }]);
  }
  const y = TEC_BOX.top - 16;
  let x = TEC_BOX.left;
  const drawn = entries.flatMap(([name, ...styles]) => {
    const parts = [...styles.map((style) => lines([segment([x, y], 23, 0)], style)), text(name, [x + 28, y])];
    x += 44 + textWidth(name, 13);
    return parts;
  });
  return group({ "font-size": 13 }, drawn);
}

export function drawDay(data: DayData, title: string, limits: Limits): string {
  const time = timeAxis(data.timeline.first, data.timeline.last);
  const fontSize = Math.min(17, (WIDTH - 2 * TEC_BOX.left) / textWidth(title, 1));
  const heading = text(title, [TEC_BOX.left, 24], { "font-size": fontSize, "font-weight": "bold" });
  return svgDocument(WIDTH, HEIGHT, title, [
    heading,
    legend(data),
    tecPanel(data, time, limits),
    rotiPanel(data, time, limits),
    skyPanel(data, limits),
  ]);
}
