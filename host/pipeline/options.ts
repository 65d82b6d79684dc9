import type { OrbitStore } from "../core/orbit-store.js";
import type { CoreListener, GeodeticPosition } from "../core/station-core.js";
import type { CodeBias } from "../model/biases.js";
import type { RecordType } from "../records/records.js";
import type { WeatherOptions } from "./weather.js";

/** Gets the calibration's journal, for the solution after the fact. */
export interface JournalSink {
  write(block: Float64Array): void;
  /** The receiver's biases change here, or the data ends. `time` is the last epoch's. */
  endSpan(station: string, time: number): void;
}

export interface PipelineOptions extends WeatherOptions {
  /** Overrides the marker name in the input. */
  station?: string;
  /** The name when there is neither. */
  fallbackStation?: string;
  position?: GeodeticPosition;
  /** Default 10. */
  maskDeg?: number;
  /** Default 0: every epoch. `arc` and `event` records are never thinned. */
  intervalS?: number;
  /** Default `tec` and `zenith`. */
  records?: readonly RecordType[];
  biases?: readonly CodeBias[];
  /** A store to share with others, whose owner then prunes it. */
  orbits?: OrbitStore;
  /** Arcs and repaired phases alone, as a network needs them: no geometry and no calibration. */
  trackingOnly?: boolean;
  /** Stamps records with the nominal epoch, in place of the receiver's time tag. */
  nominalTime?: boolean;
  /** Chooses the epochs to report, in place of `intervalS`. */
  takesEpoch?(time: number): boolean;
  journalSink?: JournalSink;
  onLateSlip?: CoreListener["slipFound"];
  /** Hears every event, whether or not `records` has `event`. */
  onEvent?(kind: string, message: string): void;
}
