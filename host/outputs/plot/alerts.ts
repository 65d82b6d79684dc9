// Joins `alert` records, each a start or an end, into spans of time.
import { type LooseRecord, textIn } from "./figure.js";

export interface AlertSpan {
  kind: string;
  level: "moderate" | "severe";
  message: string;
  sats: string;
  /** Unix seconds. There is no start if it came before the records, and no end while the alert lasts. */
  start?: number;
  end?: number;
}

type Change = Omit<AlertSpan, "start" | "end"> & { time: number; starts: boolean };

export const ALERT_KINDS = ["flare", "disturbance", "irregularities", "scintillation"];

export class AlertLog {
  /** How many records had to make room for later ones. */
  dropped = 0;
  private readonly changes: Change[] = [];

  constructor(private readonly mostRecords: number) {}

  /** False for a record that is no alert's start or end. */
  add(time: number, { kind, state, level, message, sats }: LooseRecord): boolean {
    if (!ALERT_KINDS.includes(textIn(kind)) || (state !== "start" && state !== "end")) return false;
    this.changes.push({
      time,
      starts: state === "start",
      kind: textIn(kind),
      level: level === "severe" ? level : "moderate",
      message: textIn(message),
      sats: textIn(sats),
    });
    if (this.changes.length > this.mostRecords && this.changes.shift()) this.dropped++;
    return true;
  }

  /** Those that touch a span of time, in order. A second start, as after a restart, begins a new span. */
  spans(from: number, until: number): AlertSpan[] {
    const spans: AlertSpan[] = [];
    const latest = new Map<string, AlertSpan>();
    for (const { time, starts, ...alert } of this.changes.toSorted((a, b) => a.time - b.time)) {
      const before = latest.get(alert.kind);
      // Files that overlap hold the same record twice.
      if (starts && before?.start === time) continue;
      if (before && !starts) {
        // The end tells of the alert at its peak.
        if (before.end === undefined) Object.assign(before, alert, { end: time });
        continue;
      }
      if (before) before.end ??= time;
      const span = starts ? { ...alert, start: time } : { ...alert, end: time };
      spans.push(span);
      latest.set(alert.kind, span);
    }
    return spans.filter(({ start = from, end = until }) => start <= until && end >= from);
  }
}
