// One quantity of the chosen satellites through time.
import uPlot from "uplot";
import { satelliteName } from "../../model/names.js";
import { Extremes, straysText } from "../../outputs/plot/extremes.js";
import { ALERT_COLOURS } from "../../outputs/plot/palette.js";
import { labelOf, QUANTITIES } from "../../outputs/plot/quantities.js";
import { KLOBUCHAR, ZENITH, ZENITH_SIGMA } from "../frames.js";
import type { Shown, Table, Values } from "./curves.js";
import { clockText, html, themeColour } from "./dom.js";
import type { View } from "./view.js";
import { zoomByDragging } from "./zoom.js";

const AXIS_WIDTH = 44;
const FONT = "12px system-ui, sans-serif";
/** The edges of the zenith's band, numbered on from the rows that are no satellites. */
const [BAND_TOP, BAND_BOTTOM] = [-4, -5];
const ROW_NAMES = new Map([
  [ZENITH, "Zenith"],
  [KLOBUCHAR, "Klobuchar"],
]);
const CHARTS_OF_ALERTS: Record<string, Shown[]> = {
  flare: ["vtec", "dtec"],
  disturbance: ["dtec"],
  irregularities: ["roti"],
  scintillation: ["s4", "sigmaPhi"],
};
// By the step between ticks, in seconds: the usual label, then that at a new year, month, day, hour, minute and second.
// biome-ignore format: a table
const TIME_LABELS = [
  [86400, "{MM}-{DD}", null, null, null, null, null, null, 1],
  [60, "{HH}:{mm}", null, null, null, null, null, null, 1],
  [0, "{HH}:{mm}:{ss}", null, null, null, null, null, null, 1],
];

/** A value without neighbours makes no line, so it gets a dot. */
function lonePoints(plot: uPlot, series: number): number[] {
  const values = plot.data[series] as Values;
  const isKnown = (index: number): boolean => typeof values[index] === "number";
  return [...values.keys()].filter((index) => isKnown(index) && !isKnown(index - 1) && !isKnown(index + 1));
}

export class Chart {
  readonly element: HTMLElement;
  private readonly readout = html("output");
  private readonly holder = html("div", { class: "plot" });
  private plot?: uPlot;
  /** The satellite or other row of each series after the times. */
  private rows: number[] = [];
  private look = "";
  private range: [number, number] = [0, 1];
  private strays = "";
  private focus: number | null = null;

  constructor(
    private readonly key: Shown,
    private readonly height: number,
    private readonly view: View,
  ) {
    const heading = html("header", {}, html("h2", {}, labelOf(key)), this.readout);
    this.element = html("div", { class: "chart", id: key }, heading, this.holder);
  }

  draw(): void {
    const { view, holder } = this;
    const table = view.curves.table(this.key);
    const series = this.seriesIn(table);
    this.rows = [...series.keys()];
    this.setRange(table);
    const data: uPlot.AlignedData = [table.times, ...series.values()];
    const look = [this.rows, view.picked, holder.clientWidth, themeColour("ink")].join(";");
    if (look !== this.look) {
      this.plot?.destroy();
      this.plot = new uPlot(this.options(), data, holder);
      zoomByDragging(this.plot, view);
      this.look = look;
    } else this.plot?.setData(data);
    this.readout.textContent = this.strays;
  }

  /** In the order of drawing: the zenith goes over the satellites. */
  private seriesIn({ series }: Table): Map<number, Values> {
    const shown = new Map([...series].filter(([row]) => row >= 0 && this.view.shows(row)));
    const [zenith, sigma, klobuchar] = [ZENITH, ZENITH_SIGMA, KLOBUCHAR].map((row) => series.get(row));
    if (klobuchar) shown.set(KLOBUCHAR, klobuchar);
    if (!zenith) return shown;
    const edge = (sign: number): Values =>
      zenith.map((vtec, at) => (vtec === null ? null : vtec + sign * (sigma?.[at] ?? 0)));
    return shown.set(BAND_TOP, edge(1)).set(BAND_BOTTOM, edge(-1)).set(ZENITH, zenith);
  }

  private setRange({ times, series }: Table): void {
    const [from, until] = this.view.span;
    const extremes = new Extremes();
    for (const [row, values] of series) {
      if (row === ZENITH_SIGMA || (row >= 0 && !this.view.shows(row))) continue;
      values.forEach((value, at) => {
        if (value !== null && times[at] >= from && times[at] <= until) extremes.add(value);
      });
    }
    const { low, high, strays } = extremes.range(...QUANTITIES[this.key].leastRange);
    this.range = [low * 1.05, high * 1.05];
    this.strays = straysText(strays);
  }

  private styleOf(row: number): uPlot.Series {
    const { view } = this;
    const isBand = row === BAND_TOP || row === BAND_BOTTOM;
    if (isBand) return { width: 0, points: { show: false } };
    const colour = row >= 0 ? view.colourOf(row) + (view.hasFewPicked ? "" : "a0") : themeColour("ink");
    const points = { show: false, size: 4, width: 0, fill: colour, filter: lonePoints };
    if (row === KLOBUCHAR) return { stroke: themeColour("faint"), dash: [6, 5], points: { show: false } };
    return { stroke: colour, width: row === ZENITH ? 2.5 : view.hasFewPicked ? 1.6 : 1, points };
  }

  private options(): uPlot.Options {
    const { rows, view } = this;
    const line = { stroke: themeColour("line"), width: 1 };
    const axis = { stroke: themeColour("faint"), font: FONT, grid: line, ticks: { ...line, size: 4 }, gap: 3 };
    const band: [number, number] = [rows.indexOf(BAND_TOP) + 1, rows.indexOf(BAND_BOTTOM) + 1];
    return {
      width: this.holder.clientWidth,
      height: this.height,
      padding: [6, 26, 0, 0],
      pxAlign: false,
      tzDate: (unixS) => uPlot.tzDate(new Date(unixS * 1000), "Etc/UTC"),
      scales: { x: { range: () => [...view.span] }, y: { range: () => this.range } },
      axes: [
        { ...axis, size: 26, space: 64, values: TIME_LABELS },
        { ...axis, size: AXIS_WIDTH, space: 24 },
      ],
      series: [{}, ...rows.map((row) => this.styleOf(row))],
      bands: band[0] > 0 ? [{ series: band, fill: themeColour("band") }] : [],
      legend: { show: false },
      focus: { alpha: 1 },
      cursor: {
        y: false,
        drag: { x: false },
        bind: { dblclick: () => null },
        focus: {
          prox: 30,
          dist: (_, series, __, y, pointerY) => (band.includes(series) ? Number.POSITIVE_INFINITY : y - pointerY),
        },
        points: { one: true, size: 7 },
        sync: { key: "time" },
      },
      hooks: {
        drawClear: [(plot) => this.shadeAlerts(plot)],
        setSeries: [(plot, series) => this.tell(plot, series)],
        setCursor: [(plot) => this.tell(plot, this.focus)],
      },
    };
  }

  /** Says which curve is under the pointer, and its value. */
  private tell({ cursor: { idx }, data, over }: uPlot, focus: number | null): void {
    this.focus = focus;
    const value = focus && typeof idx === "number" && over.matches(":hover") ? data[focus][idx] : undefined;
    const row = this.rows[(focus ?? 0) - 1];
    const name = row >= 0 ? satelliteName(row) : (ROW_NAMES.get(row) ?? "");
    this.readout.textContent =
      typeof value === "number" ? `${name}: ${value.toFixed(2)} at ${clockText(data[0][idx ?? 0])}` : this.strays;
  }

  /** Each kind of alert tints the charts of what raises it. */
  private shadeAlerts(plot: uPlot): void {
    const { ctx, bbox } = plot;
    const [from, until] = this.view.span;
    const xOf = (time: number): number => plot.valToPos(Math.min(Math.max(time, from), until), "x", true);
    ctx.save();
    for (const { kind, level, start = from, end = until } of this.view.alerts) {
      if (!CHARTS_OF_ALERTS[kind]?.includes(this.key)) continue;
      ctx.fillStyle = `${ALERT_COLOURS[level]}22`;
      ctx.fillRect(xOf(start), bbox.top, xOf(end) - xOf(start), bbox.height);
    }
    ctx.restore();
  }
}
