// A station's status as lines of text that fit a given size.

import type { StationStatus, StatusEvent } from "../records/status.js";
import { spanText } from "../text/quantities.js";
import { satellitePanel } from "./satellites.js";
import { summary } from "./summary.js";
import { cut, type Line, paint, type Style, spread, styled, wrap } from "./text.js";

export interface Display {
  width: number;
  /** Without one the text is as long as it needs to be, and has no table of satellites. */
  height?: number;
  colour: boolean;
}

/** A status, or why there is none. */
export type Answer = StationStatus | { healthy: false; problem: string };

const MOST_EVENTS = 8;
const FEWEST_EVENTS = 2;
/** What 80 by 24 leaves the satellites when nothing is wrong. */
const PANEL_HEIGHT = 12;

function heading(status: StationStatus, width: number): Line {
  const [style, verdict]: [Style, string] = !status.healthy
    ? ["bad", "NOT HEALTHY"]
    : status.warnings.length > 0
      ? ["wary", "NEEDS ATTENTION"]
      : ["good", "HEALTHY"];
  const time = status.time ? `${status.time.slice(0, 19).replace("T", " ")} UTC, ` : "";
  const clock = width >= 64 ? [styled("dim", `${time}up ${spanText(status.uptimeS)}`)] : [];
  return spread([styled(style, `[${verdict}]`), " ", styled("bold", status.station)], clock, width);
}

function complaint(text: string, style: Style, width: number): Line[] {
  const sentence = text.charAt(0).toUpperCase() + text.slice(1);
  return wrap(sentence, width - 2).map((part, index) => [styled(style, `${index === 0 ? "!" : " "} ${part}`)]);
}

/** A station of an older version has no `alerts`. */
function alertLines({ alerts = [] }: StationStatus): Line[] {
  return alerts.map(({ kind, level, time, sats }) => [
    styled(level === "severe" ? "bad" : "wary", "[ALERT]"),
    styled("bold", ` ${level} ${kind}`),
    ` since ${time.slice(11, 16)} UTC`,
    styled("dim", sats && `  ${sats}`),
  ]);
}

function rule(title: string, width: number): Line {
  return [styled("dim", `── ${title} `.padEnd(width, "─"))];
}

function eventLines(events: StatusEvent[], count: number, width: number): Line[] {
  if (count < 1 || events.length === 0) return [];
  const newestFirst = events.slice(-count).reverse();
  const lines = newestFirst.map(({ ageS, message }) => [styled("dim", `${spanText(ageS).padStart(7)} ago `), message]);
  return [rule("Events", width), ...lines];
}

function stationLines(status: StationStatus, { width, height }: Display): Line[] {
  const top = [
    heading(status, width),
    ...(status.problem ? complaint(status.problem, "red", width) : []),
    ...status.warnings.flatMap((warning) => complaint(warning, "yellow", width)),
    ...alertLines(status),
    ...summary(status, width),
  ];
  if (height === undefined) return [...top, ...eventLines(status.events, MOST_EVENTS, width)];
  const room = height - top.length - 2;
  const spare = status.satellites.length > 0 ? room - Math.max(PANEL_HEIGHT, Math.ceil(room * 0.8)) : room;
  const events = eventLines(status.events, Math.min(Math.max(spare, FEWEST_EVENTS), MOST_EVENTS, room), width);
  const panel = satellitePanel(status.satellites, width, room + 1 - events.length);
  const usual = status.healthy || !status.usualSats ? "" : ` (usually ${status.usualSats})`;
  const title = `${status.sats} satellites${usual}, TEC in TECU`;
  return [...top, ...(panel.length > 0 ? [rule(title, width), ...panel] : []), ...events];
}

export function render(answer: Answer, display: Display): string[] {
  const { width, height, colour } = display;
  const lines =
    "station" in answer
      ? stationLines(answer, display)
      : [[styled("bad", "[NO ANSWER]")], ...complaint(answer.problem, "red", width)];
  return lines.slice(0, height).map((line) => paint(cut(line, width), colour));
}
