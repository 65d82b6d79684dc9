// Alerts as bars above the panels, in a lane for each kind and station.
import { ALERT_KINDS } from "./alerts.js";
import type { DayData } from "./day-data.js";
import { ALERT_COLOURS } from "./palette.js";
import { segment } from "./panel.js";
import type { Axis } from "./scale.js";
import { type Box, group, haloed, lines, rectangle, text, textWidth } from "./svg.js";

const LANE_HEIGHT = 17;
const FONT_SIZE = 11;
/** More lines than this, from each start down through the panels, would hide the curves. */
const MOST_START_LINES = 6;

export class AlertLanes {
  private readonly lanes;

  constructor(
    { stations }: DayData,
    private readonly time: Axis,
  ) {
    this.lanes = ALERT_KINDS.flatMap((kind) =>
      stations.map(({ name, alerts }) => ({
        kind,
        station: stations.length > 1 ? name : "",
        spans: alerts.spans(time.low, time.high).filter((span) => span.kind === kind),
      })),
    ).filter(({ spans }) => spans.length > 0);
  }

  get height(): number {
    return this.lanes.length * LANE_HEIGHT;
  }

  /** `box` reaches from the top of the lanes to the bottom of the last panel. */
  draw({ left, top, width, height }: Box): string {
    const { lanes, time } = this;
    const xOf = (unixS: number): number => left + width * time.fraction(unixS);
    const areFew = lanes.flatMap(({ spans }) => spans).length <= MOST_START_LINES;
    const parts = lanes.flatMap(({ kind, station, spans }, row) => {
      const lane = { left, top: top + row * LANE_HEIGHT, width, height: LANE_HEIGHT - 3 };
      const middle = lane.top + lane.height / 2;
      const bars = spans.flatMap(({ start, end = time.high, level }) => {
        const [x, colour] = [xOf(start ?? time.low), ALERT_COLOURS[level]];
        const bar = { ...lane, left: x, width: Math.max(xOf(end) - x, 2) };
        const marksStart = areFew && start !== undefined && start >= time.low;
        const startLine = marksStart ? [segment([x, lane.top], 0, top + height - lane.top)] : [];
        const fits = bar.width > textWidth(level, FONT_SIZE) + 6 && station === "";
        return [
          lines(startLine, { stroke: colour, "stroke-dasharray": "3 3" }),
          rectangle(bar, { class: `${kind} ${level}`, fill: colour }),
          fits ? text(level, [x + 4, middle], { fill: level === "severe" ? "#fff" : undefined }) : "",
        ];
      });
      return [
        rectangle(lane, { fill: "#f2f2f2" }),
        ...bars,
        text(kind, [left - 5, middle], { "text-anchor": "end" }),
        station && haloed([text(station, [left + width - 4, middle])], { "text-anchor": "end" }),
      ];
    });
    return group({ "font-size": FONT_SIZE }, parts);
  }
}
