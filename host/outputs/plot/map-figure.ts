// A network's maps of vertical TEC, side by side on one scale of colours.
import { InputError } from "../../model/errors.js";
import { MAP_HEIGHT_M } from "../../model/tec-map.js";
import { colourBar } from "./colour-bar.js";
import { Extremes } from "./extremes.js";
import { type Figure, type LooseRecord, unixSecondsIn } from "./figure.js";
import { type Frame, MapData } from "./map-data.js";
import { MapPanel, pierceMarks, stationMarks, UNKNOWN_FILL } from "./map-panel.js";
import { type Axis, numberAxis } from "./scale.js";
import type { Selection } from "./selection.js";
import { group, INK, rectangle, svgDocument, text } from "./svg.js";

const MOST_PANELS = 6;
/** By the number of columns. */
const PANEL_SIZES = [0, 640, 460, 340];
const GAP = 50;
const RIGHT_MARGIN = 24;
const TITLE_HEIGHT = 40;
const HEADING_HEIGHT = 28;
const LABEL_HEIGHT = 26;
const LEGEND_HEIGHT = 80;

function minuteText(unixS: number): string {
  return `${new Date(unixS * 1000).toISOString().slice(0, 16).replace("T", " ")} UTC`;
}

function colourAxis(frames: Frame[]): Axis {
  const values = frames.flatMap(({ cells }) => Array.from(cells.values(), ({ vtec }) => vtec));
  const { low, high } = new Extremes(values).range();
  return numberAxis(low, high, "Vertical TEC (TECU)");
}

function legend(top: number, width: number, colours: Axis): string[] {
  const left = width - RIGHT_MARGIN - 210;
  return [
    colourBar({ left: GAP, top: top + 8, width: Math.min(left - GAP - 60, 520), height: 14 }, colours),
    stationMarks([[left, top + 14]]),
    pierceMarks([[left, top + 36]]),
    rectangle({ left: left - 6, top: top + 52, width: 12, height: 12 }, { fill: UNKNOWN_FILL, stroke: INK }),
    ...["Reference station", `Pierce point at ${MAP_HEIGHT_M / 1000} km`, "Unknown: no recent ray"].map((label, row) =>
      text(label, [left + 16, top + 14 + 22 * row]),
    ),
  ];
}

export class MapFigure implements Figure {
  private readonly data = new MapData();
  private outsideSpan?: { first: string; last: string };
  private unusable = 0;
  /** A map's records share their time, which is then read once. */
  private clock: { field: unknown; time: number } = { field: undefined, time: Number.NaN };

  constructor(private readonly selection: Selection = {}) {}

  /** Whether no `map` record has come. */
  get isEmpty(): boolean {
    return this.clock.field === undefined && this.unusable === 0;
  }

  add(record: LooseRecord): void {
    if (record.time !== this.clock.field) this.clock = { field: record.time, time: unixSecondsIn(record.time) };
    // Maps fall on whole minutes of GPS time, some seconds before those of UTC.
    const time = Math.round(this.clock.time / 60) * 60;
    const { from = 0, until = Number.POSITIVE_INFINITY } = this.selection;
    if (time < from || time >= until) {
      this.outsideSpan = { first: this.outsideSpan?.first ?? minuteText(time), last: minuteText(time) };
    } else if (Number.isNaN(time) || !this.data.add(time, record)) this.unusable++;
  }

  warnings(): string[] {
    return this.unusable > 0 ? [`map records left out for lack of a valid time, place or value: ${this.unusable}`] : [];
  }

  svg(title = "Vertical TEC from the network's tomography"): string {
    const frames = this.data.choose(MOST_PANELS);
    if (frames.length === 0) throw new InputError(this.whyEmpty());
    const columns = frames.length === 4 ? 2 : Math.min(frames.length, 3);
    const size = PANEL_SIZES[columns];
    const places = frames.flatMap(({ cells }) => Array.from(cells.values(), ({ place }) => place));
    const panel = new MapPanel(size, places, this.data.stations);
    const colours = colourAxis(frames);
    const top = title === "" ? 0 : TITLE_HEIGHT;
    const rowHeight = HEADING_HEIGHT + size + LABEL_HEIGHT;
    const panels = frames.map((frame, index) => {
      const x = GAP + (index % columns) * (size + GAP);
      const y = top + HEADING_HEIGHT + Math.floor(index / columns) * rowHeight;
      const heading = text(minuteText(frame.time), [size / 2, -12], { "text-anchor": "middle" });
      return group({ transform: `translate(${x} ${y})` }, [heading, ...panel.draw(frame, colours)]);
    });
    const width = columns * (size + GAP) + RIGHT_MARGIN;
    const legendTop = top + Math.ceil(frames.length / columns) * rowHeight;
    return svgDocument(width, legendTop + LEGEND_HEIGHT, title || "Maps of vertical TEC", [
      text(title, [GAP, 24], { "font-size": 18, "font-weight": "bold" }),
      ...panels,
      ...legend(legendTop, width, colours),
    ]);
  }

  private whyEmpty(): string {
    const { outsideSpan } = this;
    return outsideSpan
      ? `no map lies within --from and --until; they run from ${outsideSpan.first} to ${outsideSpan.last}`
      : "no map record is a cell with a valid time, lat, lon and vtec";
  }
}
