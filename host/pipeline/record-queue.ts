// A pipeline's records on their way out. Arcs, events and health get their station and time with the next batch.
import { type BatchSink, NO_ROWS, type Rows } from "../records/batch.js";
import type { HealthRecord, OutputRecord, RecordType } from "../records/records.js";
import { recordOf } from "../records/table.js";
import { ARC } from "../records/tables/arc.js";
import { HEALTH } from "../records/tables/health.js";
import { NominalEpoch } from "./nominal-epoch.js";
import type { PipelineOptions } from "./options.js";
import type { UtcClock } from "./timing.js";

export type RecordMaker = (station: string, time: string) => OutputRecord;

const NO_RECORDS: readonly OutputRecord[] = [];
/** Events that come before any time is known wait for one. */
const MOST_WAITING_EVENTS = 100;

export class RecordQueue {
  private readonly wanted: ReadonlySet<RecordType>;
  private readonly nominal?: NominalEpoch;
  private waiting: RecordMaker[] = [];
  private gpsTime = Number.NaN;

  constructor(
    private readonly options: PipelineOptions,
    private readonly clock: UtcClock,
    private readonly station: () => string,
    private readonly sink: BatchSink,
  ) {
    this.wanted = new Set(options.records ?? ["tec", "zenith"]);
    if (options.nominalTime) this.nominal = new NominalEpoch();
  }

  /** Call it with each epoch's time tag. */
  follow(time: number): void {
    this.nominal?.follow(time);
    this.gpsTime = this.nominal?.of(time) ?? time;
  }

  add(make: RecordMaker): void {
    this.waiting.push(make);
  }

  addArc(values: Float64Array): void {
    if (!this.wanted.has("arc")) return;
    const kept = values.slice();
    const utc = (time: number): string => this.clock.text(this.nominal?.of(time) ?? time);
    this.add((station, time) => recordOf(ARC, { station, time }, kept, utc));
  }

  addEvent(kind: string, message: string): void {
    this.options.onEvent?.(kind, message);
    if (!this.wanted.has("event") || (Number.isNaN(this.gpsTime) && this.waiting.length >= MOST_WAITING_EVENTS)) return;
    this.add((station, time) => ({ type: "event", station, time, kind, message }));
  }

  addHealth(minute: Partial<HealthRecord>): void {
    if (this.wanted.has("health")) this.add((station, time) => recordOf(HEALTH, { station, time, ...minute }));
  }

  /** Writes what waits, once there is a time to stamp it with. */
  flush(): void {
    if (this.waiting.length > 0 && !Number.isNaN(this.gpsTime)) this.write(NO_ROWS);
  }

  write(rows: Rows, zenith?: Float64Array): void {
    const { gpsTime, wanted } = this;
    const station = this.station();
    const time = this.clock.text(gpsTime);
    const others = this.waiting.length > 0 ? this.waiting.map((make) => make(station, time)) : NO_RECORDS;
    if (others.length > 0) this.waiting = [];
    const tec = wanted.has("tec") ? rows : NO_ROWS;
    this.sink.write({ gpsTime, time, station, tec, zenith: wanted.has("zenith") ? zenith : undefined, others });
  }
}
