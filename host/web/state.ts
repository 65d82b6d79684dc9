// What the page is told beside the curves.
import type { AlertSpan } from "../outputs/plot/alerts.js";
import type { LooseRecord } from "../outputs/plot/figure.js";
import type { StationStatus } from "../records/status.js";

/** A live station keeps this much of its curves. */
export const LIVE_SPAN_S = 86400;

export interface LiveState {
  status: Omit<StationStatus, "history">;
  alerts: AlertSpan[];
  /** It changes when curves that were sent no longer hold: after a restart, or when time went back. */
  recordingId: string;
  /** It grows with each new frame. */
  revision: number;
}

export interface FileState {
  title: string;
  alerts: AlertSpan[];
  /** The last `health` record, and the last few `event` records. */
  health?: LooseRecord;
  events: { time: string; message: string }[];
  /** If records were thinned, the step that is left. */
  stepS?: number;
  /** The frames, packed with gzip, in Base64. */
  frames: string;
}
