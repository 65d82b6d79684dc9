// The page for a file of records.
import { gzipSync } from "node:zlib";
import { InputError, UsageError } from "../model/errors.js";
import { AlertLog } from "../outputs/plot/alerts.js";
import { MOST_ALERT_RECORDS } from "../outputs/plot/day-data.js";
import { Extremes, strayTimeWarnings } from "../outputs/plot/extremes.js";
import { type LooseRecord, textIn } from "../outputs/plot/figure.js";
import { type Selection, Selector } from "../outputs/plot/selection.js";
import { pageHtml } from "./html.js";
import { Recording } from "./recording.js";
import type { FileState } from "./state.js";

const TYPES = ["tec", "zenith", "scint", "alert", "health", "event"];
const MOST_EVENTS = 20;

export class FilePage {
  private readonly recording = new Recording();
  private readonly alerts = new AlertLog(MOST_ALERT_RECORDS);
  private readonly selector: Selector;
  private readonly stations = new Set<string>();
  private health?: { time: number; record: LooseRecord };
  private events: FileState["events"] = [];

  constructor(selection: Selection) {
    this.selector = new Selector(selection, TYPES, (...taken) => this.take(...taken));
  }

  add(record: LooseRecord): void {
    this.selector.add(record);
  }

  warnings(): string[] {
    const dropped = this.alerts.dropped > 0 ? [`the page has the last ${MOST_ALERT_RECORDS} alert records only`] : [];
    const times = new Extremes(Array.from(this.recording.framesAfter(), ({ time }) => time));
    return [...this.selector.warnings(), ...strayTimeWarnings(times.range()), ...dropped];
  }

  html(title = this.selector.names): string {
    const frames = [...this.recording.framesAfter()].sort((a, b) => a.time - b.time);
    if (frames.length === 0) throw new InputError(this.selector.whyEmpty());
    if (this.stations.size > 1) throw new UsageError("a page shows one station; overlay stations in an SVG figure.");
    const { stepS } = this.recording;
    return pageHtml({
      title,
      alerts: this.alerts.spans(frames[0].time, frames[frames.length - 1].time),
      health: this.health?.record,
      events: this.events,
      stepS: stepS > 1 ? stepS : undefined,
      frames: gzipSync(Buffer.concat(frames.map(({ bytes }) => bytes)), { level: 3 }).toString("base64"),
    });
  }

  private take(record: LooseRecord, time: number, station: string): boolean {
    this.stations.add(station);
    if (record.type === "alert") return this.alerts.add(time, record);
    if (record.type === "event") {
      const event = { time: new Date(time * 1000).toISOString(), message: textIn(record.message) };
      this.events = [...this.events, event].slice(-MOST_EVENTS);
    } else if (record.type !== "health") this.recording.add(record, time);
    else if (time >= (this.health?.time ?? 0)) this.health = { time, record };
    return true;
  }
}
