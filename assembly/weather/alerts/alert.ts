// The life of an alert: it starts when its test is passed, and ends once a milder test has failed for a while.
import * as layout from "../../contract/weather-layout";
import { announce } from "../status";

export const alertRows = new StaticArray<f64>(layout.ALERT_KINDS * layout.ALERT_STRIDE);
export const thresholds = new StaticArray<f64>(layout.MEASURES).fill(Infinity);

const SUSTAINING_SHARE: f64 = 0.7;

export class Alert {
  private readonly row: i32;
  private lastSeen: f64 = -Infinity;
  /** The peak, as a multiple of its threshold. */
  private peak: f64 = 0;

  /** It is severe from `severeMultiple` times the threshold, and ends after `holdS` without a sign of it. */
  constructor(
    kind: i32,
    private readonly severeMultiple: f64,
    private readonly holdS: f64,
  ) {
    this.row = kind * layout.ALERT_STRIDE;
  }

  get active(): bool {
    return alertRows[this.row + layout.ALERT_ACTIVE] > 0;
  }

  /** What the tests' thresholds are multiplied by: less is needed to go on than to start. */
  get leniency(): f64 {
    return this.active ? SUSTAINING_SHARE : 1;
  }

  lastedS(time: f64): f64 {
    return this.active ? time - alertRows[this.row + layout.ALERT_TIME] : 0;
  }

  /** Starts the alert, or keeps it going. `measure` is one of MEASURE_..., whose threshold is multiplied by `scale`. */
  raise(time: f64, measure: i32, value: f64, scale: f64 = 1): void {
    const row = this.row;
    if (!this.active) {
      this.change(time, true, false);
      alertRows[row + layout.ALERT_SATELLITE_COUNT] = this.peak = 0;
    }
    this.lastSeen = time;
    const multiple = value / (scale * thresholds[measure]);
    if (multiple <= this.peak) return;
    this.peak = multiple;
    alertRows[row + layout.ALERT_VALUE] = value;
    alertRows[row + layout.ALERT_MEASURE] = measure;
    alertRows[row + layout.ALERT_SCALE] = scale;
    alertRows[row + layout.ALERT_SEVERE] = f64(this.peak >= this.severeMultiple);
  }

  /** After `raise`: this satellite shows it. */
  name(satellite: i32): void {
    const first = this.row + layout.ALERT_SATELLITES;
    const end = first + i32(alertRows[this.row + layout.ALERT_SATELLITE_COUNT]);
    for (let at = first; at < end; at++) if (alertRows[at] === satellite) return;
    if (end === this.row + layout.ALERT_STRIDE) return;
    alertRows[end] = satellite;
    alertRows[this.row + layout.ALERT_SATELLITE_COUNT]++;
  }

  expire(time: f64): void {
    if (this.active && time - this.lastSeen > this.holdS - 1) this.change(time, false, false);
  }

  /** The data has stopped at this time. */
  cutShort(time: f64): void {
    if (this.active) this.change(time, false, true);
  }

  private change(time: f64, active: bool, cutShort: bool): void {
    alertRows[this.row + layout.ALERT_ACTIVE] = f64(active);
    alertRows[this.row + layout.ALERT_TIME] = time;
    alertRows[this.row + layout.ALERT_CUT_SHORT] = f64(cutShort);
    announce();
  }
}
