// Turns what the core finds of space weather into `scint` and `alert` records, which go out in batches of their own.
import * as layout from "../../assembly/contract/weather-layout.js";
import type { AlertThresholds, WeatherCore } from "../core/weather-core.js";
import { alertRecord } from "../core/weather-reports.js";
import { type Batch, NO_ROWS } from "../records/batch.js";
import type { AlertRecord, RecordType } from "../records/records.js";
import { recordOf } from "../records/table.js";
import { SCINT, type ScintMinute } from "../records/tables/scint.js";

export interface WeatherOptions extends Partial<AlertThresholds> {
  /** Default 10. */
  maskDeg?: number;
  records?: readonly RecordType[];
  /** `scint` is among the records for a page alone, so nobody is told when the rate is too low for it. */
  scintIsOptional?: boolean;
  /** Hears the start and the end of every alert, whether or not `records` has `alert`. */
  onAlert?(record: AlertRecord): void;
}

export interface WeatherOwner {
  station(): string;
  utc(gpsTime: number): string;
  write(batch: Batch & { scintillation?: ScintMinute }): void;
  advise(message: string): void;
}

export class Weather {
  private revision = 0;
  private minuteEnd = Number.NaN;
  private readonly raised = new Set<number>();
  private readonly advised = new Set<string>();

  constructor(
    private readonly core: WeatherCore,
    private readonly options: WeatherOptions,
    private readonly owner: WeatherOwner,
  ) {
    core.setThresholds(options);
  }

  /** The alerts in force, each with the time of its start and its peak so far. */
  get alerts(): AlertRecord[] {
    return Array.from(this.raised, (kind) => this.recordOfAlert(kind));
  }

  /** Call it after the core has taken in the epoch of this time, and before that epoch's batch goes out. */
  follow(time: number): void {
    const revision = this.core.status[layout.STATUS_REVISION];
    if (revision === this.revision) return;
    this.revision = revision;
    if (this.options.records?.includes("scint")) this.followScintillation(time);
    for (let kind = 0; kind < layout.ALERT_KINDS; kind++) this.followAlert(kind);
  }

  /** Call it when the data ends, with the last epoch's time. */
  finish(time: number): void {
    this.core.finish();
    this.follow(time);
  }

  private followScintillation(time: number): void {
    const { status } = this.core;
    const rateHz = status[layout.STATUS_RATE_HZ];
    if (rateHz < layout.LOWEST_SCINT_RATE_HZ && !this.options.scintIsOptional) {
      const pace = rateHz < 1 ? `every ${Number((1 / rateHz).toFixed(1))} s` : `at ${Number(rateHz.toFixed(1))} Hz`;
      const needed = `${layout.LOWEST_SCINT_RATE_HZ} Hz or faster (run --rate ${layout.LOWEST_SCINT_RATE_HZ})`;
      this.adviseOnce("rate", `no scint records: epochs come ${pace}, and S4 and sigma-phi need ${needed}`);
    }
    if (status[layout.STATUS_ANTENNA_MOVES] > 0)
      this.adviseOnce("motion", "sigmaPhi is left out while the antenna moves or shakes. It needs a rigid mount");
    const end = status[layout.STATUS_MINUTE_END];
    if (!(status[layout.STATUS_SCINT_COUNT] > 0) || end === this.minuteEnd) return;
    this.minuteEnd = end;
    // Time tags may sit just before the minute, and records never run ahead of them.
    this.writeMinute(end, Math.min(end, time));
  }

  private writeMinute(end: number, gpsTime: number): void {
    const { values, count } = this.core.scintillation;
    const maskDeg = (this.options.maskDeg ?? 10) || -90;
    const rows = Array.from({ length: count }, (_, row) => values.subarray(row * layout.SCINT_STRIDE)).filter(
      (row) => !(row[layout.SCINT_ELEVATION_DEG] < maskDeg),
    );
    const stamp = { station: this.owner.station(), time: this.owner.utc(gpsTime) };
    const others = rows.map((row) => recordOf(SCINT, stamp, row));
    if (rows.length > 0) this.owner.write({ ...stamp, gpsTime, tec: NO_ROWS, others, scintillation: { end, rows } });
  }

  private followAlert(kind: number): void {
    const values = this.core.alert(kind);
    if (Boolean(values[layout.ALERT_ACTIVE]) === this.raised.has(kind)) return;
    if (!this.raised.delete(kind)) this.raised.add(kind);
    const record = this.recordOfAlert(kind);
    const { station, time } = record;
    if (this.options.records?.includes("alert"))
      this.owner.write({ station, time, gpsTime: values[layout.ALERT_TIME], tec: NO_ROWS, others: [record] });
    this.options.onAlert?.(record);
  }

  private recordOfAlert(kind: number): AlertRecord {
    const values = this.core.alert(kind);
    const stamp = { station: this.owner.station(), time: this.owner.utc(values[layout.ALERT_TIME]) };
    return alertRecord(kind, values, stamp);
  }

  private adviseOnce(topic: string, message: string): void {
    if (!this.advised.has(topic)) this.owner.advise(message);
    this.advised.add(topic);
  }
}
