// Lays out the figure of a day: alerts and panels through time on the left, and the sky beside them.
import { AlertLanes } from "./day-alerts.js";
import { colouringOf, legend } from "./day-colours.js";
import type { DayData } from "./day-data.js";
import { DayPanels, type Limits } from "./day-panels.js";
import { SKY_WIDTH, skyColumn } from "./day-sky.js";
import type { QuantityKey } from "./quantities.js";
import { timeAxis } from "./scale.js";
import { type Box, haloed, type Point, svgDocument, text, textWidth } from "./svg.js";

const LEFT = 84;
const PANEL_WIDTH = 640;
const MARGIN = 28;
const HEADING_HEIGHT = 38;
const FIRST_PANEL_HEIGHT = 260;
const PANEL_HEIGHT = 128;
const GAP = 20;
const TIME_LABELS_HEIGHT = 56;

export interface Drawing extends Limits {
  panels: readonly QuantityKey[];
  sky?: QuantityKey;
  /** The user chose the satellites. */
  isPicked: boolean;
}

const letter = (index: number, at: Point): string =>
  haloed([text(`(${String.fromCharCode(97 + index)})`, at)], { "font-weight": "bold" });

export function drawDay(data: DayData, title: string, drawing: Drawing): string {
  const { panels, sky, isPicked } = drawing;
  const width = LEFT + PANEL_WIDTH + MARGIN + (sky ? SKY_WIDTH - 10 : 0);
  const span = data.timeline.range();
  const time = timeAxis(span.low, span.high);
  const colouring = colouringOf(data, isPicked);
  const key = legend(data, colouring, panels.includes("vtec"), [LEFT, (title ? HEADING_HEIGHT : 0) + 18], width - LEFT);
  const lanes = new AlertLanes(data, time);
  const top = key.bottom + 6;
  const boxes: Box[] = [];
  let bottom = top + lanes.height + (lanes.height > 0 ? 6 : 0) - GAP;
  for (const index of panels.keys()) {
    boxes.push({
      left: LEFT,
      top: bottom + GAP,
      width: PANEL_WIDTH,
      height: index ? PANEL_HEIGHT : FIRST_PANEL_HEIGHT,
    });
    bottom += GAP + boxes[index].height;
  }
  const painter = new DayPanels(data, time, colouring, drawing);
  const skyLeft = LEFT + PANEL_WIDTH + 14;
  const column = sky && skyColumn(data, sky, drawing, [skyLeft, top + 14]);
  const fontSize = Math.min(17, (width - LEFT - MARGIN) / textWidth(title, 1));
  return svgDocument(width, Math.max(bottom + TIME_LABELS_HEIGHT, column?.bottom ?? 0), title, [
    text(title, [LEFT, 24], { "font-size": fontSize, "font-weight": "bold" }),
    key.svg,
    ...boxes.map((box, index) => painter.draw(panels[index], box, index === panels.length - 1)),
    lanes.draw({ left: LEFT, top, width: PANEL_WIDTH, height: bottom - top }),
    ...boxes.map((box, index) => letter(index, [LEFT + 8, box.top + 15])),
    column ? letter(panels.length, [skyLeft + 14, top + 10]) + column.svg : "",
  ]);
}
