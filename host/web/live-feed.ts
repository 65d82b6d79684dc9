// The last day of a running station, for its page.
import { randomUUID } from "node:crypto";
import { AlertLog } from "../outputs/plot/alerts.js";
import { type Batch, NO_ROWS, recordsOf } from "../records/batch.js";
import type { StationStatus } from "../records/status.js";
import { Recording } from "./recording.js";
import { LIVE_SPAN_S, type LiveState } from "./state.js";

const STEP_S = 30;
const MOST_ALERT_RECORDS = 200;
/** Old frames go once in this many steps. */
const PRUNING_STEPS = 10;

export class LiveFeed {
  readonly recording = new Recording(STEP_S);
  private alerts = new AlertLog(MOST_ALERT_RECORDS);
  private recordingId = randomUUID();
  private revision = 0;
  /** Of the last epoch that was kept. */
  private step = Number.NaN;
  private time = 0;

  /** Of the epochs, only the first in each step costs anything. */
  write(batch: Batch): void {
    const step = Math.floor(batch.gpsTime / STEP_S);
    const isDue = step !== this.step && (batch.tec.count > 0 || batch.zenith !== undefined);
    if (!isDue && batch.others.length === 0) return;
    if (isDue) this.advance(step, Date.parse(batch.time) / 1000);
    for (const record of recordsOf(isDue ? batch : { ...batch, tec: NO_ROWS, zenith: undefined })) {
      const time = Date.parse(record.time) / 1000;
      if (record.type === "alert") this.alerts.add(time, { ...record });
      else this.recording.add({ ...record }, time);
    }
    this.revision++;
  }

  state({ history, ...status }: StationStatus): LiveState {
    // The status knows how an open alert stands now. It has none while no data comes.
    const alerts = this.alerts.spans(this.time - LIVE_SPAN_S, Number.MAX_VALUE).map((span) => {
      if (span.end !== undefined) return span;
      const active = status.alerts.find(({ kind }) => kind === span.kind);
      return active
        ? { ...span, level: active.level, message: active.message }
        : { ...span, end: Math.max(this.time, span.start ?? 0) };
    });
    return { status, alerts, recordingId: this.recordingId, revision: this.revision };
  }

  private advance(step: number, time: number): void {
    if (step < this.step) {
      this.recordingId = randomUUID();
      this.alerts = new AlertLog(MOST_ALERT_RECORDS);
    }
    if (step !== this.step + 1 || step % PRUNING_STEPS === 0) this.recording.keepOnly(time - LIVE_SPAN_S, time);
    [this.step, this.time] = [step, time];
  }
}
