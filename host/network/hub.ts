// Wires a network: a tracker for each station, the merger, the solver and the maps. Files and live links feed it alike.
import { OrbitStore } from "../core/orbit-store.js";
import type { Tomography } from "../core/tomography.js";
import type { TecMap } from "../model/tec-map.js";
import { Decimator, UtcClock } from "../pipeline/timing.js";
import { type BatchSink, NO_ROWS } from "../records/batch.js";
import type { EventRecord, OutputRecord } from "../records/records.js";
import type { ReportEvent } from "../storage/errors.js";
import { withoutSecrets } from "../text/printable.js";
import { Mapper } from "./maps.js";
import { Merger, type Rejection } from "./merger.js";
import { explainIdle, explainOrbits, headerBaseText, OVERFLOW_TEXT, rejectionText } from "./messages.js";
import { Solver, type SolverOptions, type StationReporter } from "./solver.js";
import { storeOrbits, type Tracked, Tracker } from "./tracker.js";

export interface HubOptions extends SolverOptions {
  /** 0 reports every epoch. */
  readonly intervalS: number;
  readonly waitS: number;
  readonly mapIntervalS: number;
  /** Maps are made only for this, or for `map` records. */
  onMap?(map: TecMap): void;
  /** Hears every event, whether or not `records` has `event`. One about a station begins with its name. */
  readonly onEvent: ReportEvent;
}

/** Events that come before any time is known wait for one. */
const MOST_WAITING_EVENTS = 1000;
const REPEAT_WARNING_MS = 3_600_000;
const REVIEW_INTERVAL_S = 3600;
/** Results count as current for this long. */
const CURRENT_S = 300;

export class Hub {
  readonly orbits = new OrbitStore();
  readonly trackers: readonly Tracker[];
  readonly merger: Merger<Tracked>;
  readonly mapper: Mapper;
  /** Of the latest epoch; NaN before the first. */
  gpsTime = Number.NaN;
  /** The records written, events aside. */
  written = 0;
  private readonly solver: Solver;
  private readonly decimator: Decimator;
  private readonly clock = new UtcClock();
  private readonly waitingEvents: Omit<EventRecord, "type" | "time">[] = [];
  private readonly warnedAtMs = new Map<string, number>();
  private reviewedAt = Number.NEGATIVE_INFINITY;

  constructor(
    readonly options: HubOptions,
    private readonly sink: BatchSink,
  ) {
    const { stations, base } = options;
    this.solver = new Solver(options, this.orbits, this.event);
    this.decimator = new Decimator(options.intervalS);
    this.mapper = new Mapper(stations, base, options.mapIntervalS);
    this.merger = new Merger<Tracked>(
      { live: stations.map(({ source }) => source.kind !== "file"), base, waitMs: options.waitS * 1000 },
      {
        onEpoch: (gpsTime, epochs) => this.onEpoch(gpsTime, epochs),
        onRejected: (...rejection) => this.onRejected(...rejection),
        onRewind: () => this.onRewind(),
      },
    );
    this.trackers = stations.map(({ name }, station) => {
      const onTracked = (tracked: Tracked): void => this.merger.add(station, tracked.tag, tracked, performance.now());
      return new Tracker(name, this.orbits, this.clock, onTracked, (kind, message) =>
        this.event(station, kind, message),
      );
    });
    if (stations[base].approximate)
      this.event(base, "advice", headerBaseText(stations.some(({ positionM }) => !positionM)));
  }

  get baseName(): string {
    return this.options.stations[this.options.base].name;
  }

  get tomography(): Tomography {
    return this.solver.tomography;
  }

  /** Whether any station has had a result, reported or not. */
  get productive(): boolean {
    return this.solver.resultTimes.some(Number.isFinite);
  }

  /** Whether any has had one in the latest epochs. */
  get producing(): boolean {
    return this.solver.resultTimes.some((time) => Math.abs(this.gpsTime - time) <= CURRENT_S);
  }

  /** Reports something about a station, stamped with the latest epoch's time. */
  event: StationReporter = (index, kind, message) => {
    const station = this.options.stations[index].name;
    this.options.onEvent(kind, `${station}: ${message}`);
    this.queueEvent(station, kind, message);
  };

  /** Reports something about the whole network. Its record goes under the base's name. */
  report(kind: string, message: string): void {
    this.options.onEvent(kind, message);
    this.queueEvent(this.baseName, kind, message);
  }

  /** Solves every epoch that is ready. */
  advance(): void {
    this.merger.release(performance.now());
  }

  /** Solves what still waits. Call it when the data ends. */
  finish(): void {
    this.merger.flush(performance.now());
    if (!Number.isNaN(this.gpsTime)) this.write(this.mapRecords(true));
  }

  /** Each station that has had no result so far, and why. */
  explainIdle(): { station: number; cause: string }[] {
    const { base } = this.options;
    return this.trackers.flatMap((tracker, station) => {
      if (station === base || Number.isFinite(this.solver.resultTimes[station])) return [];
      const shared = this.solver.sharedEpochs[station];
      const orbitFault = shared > 0 ? explainOrbits(this.orbits, this.gpsTime) : undefined;
      return { station, cause: orbitFault ?? explainIdle(tracker, this.trackers[base], shared) };
    });
  }

  private queueEvent(station: string, kind: string, message: string): void {
    if (!this.options.records.includes("event") || this.waitingEvents.length >= MOST_WAITING_EVENTS) return;
    this.waitingEvents.push({ station, kind, message: withoutSecrets(message) });
    if (!Number.isNaN(this.gpsTime)) this.write([]);
  }

  private onEpoch(gpsTime: number, epochs: readonly (Tracked | undefined)[]): void {
    this.gpsTime = gpsTime;
    this.solver.solve(gpsTime, epochs);
    if (this.tomography.overflows > 0 && this.shouldWarn("overflow")) this.report("advice", OVERFLOW_TEXT);
    const records = this.decimator.takes(gpsTime) ? this.solver.records(this.clock.text(gpsTime)) : [];
    this.write(records.concat(this.mapRecords(false)));
    if (Math.abs(gpsTime - this.reviewedAt) >= REVIEW_INTERVAL_S) this.reviewOrbits();
  }

  /** Drops old orbits, and says so if the data has outrun the newest. */
  private reviewOrbits(): void {
    const fault = this.productive && explainOrbits(this.orbits, this.gpsTime);
    if (fault && this.shouldWarn("orbits")) this.report("advice", fault);
    // Only after an hour that passed epoch by epoch, so that bad time tags cannot empty the store.
    const elapsedS = this.gpsTime - this.reviewedAt;
    if (elapsedS > 0 && elapsedS < 2 * REVIEW_INTERVAL_S) this.orbits.forgetBefore(this.reviewedAt);
    this.reviewedAt = this.gpsTime;
  }

  private mapRecords(last: boolean): OutputRecord[] {
    const { onMap, records } = this.options;
    const map = (onMap || records.includes("map")) && this.mapper.take(this.tomography, this.gpsTime, last);
    if (!map) return [];
    onMap?.(map);
    return records.includes("map") ? this.mapper.records(map, this.tomography, this.clock.text(map.gpsTime)) : [];
  }

  private onRejected(station: number, { orbits }: Tracked, why: Rejection, bySeconds: number): void {
    storeOrbits(this.orbits, orbits);
    // A receiver faster than 20 Hz has several epochs for one of the network's.
    if (why === "repeated" && bySeconds === 0) return;
    if (this.shouldWarn(`${station} ${why}`))
      this.event(station, why === "late" ? "station late" : "time tag", rejectionText(why, bySeconds));
  }

  /** A fault that goes on is told once an hour. */
  private shouldWarn(topic: string): boolean {
    const nowMs = performance.now();
    if (nowMs - (this.warnedAtMs.get(topic) ?? Number.NEGATIVE_INFINITY) < REPEAT_WARNING_MS) return false;
    this.warnedAtMs.set(topic, nowMs);
    return true;
  }

  private onRewind(): void {
    this.report("time tag", "most stations have gone back in time, so the network starts anew");
    this.solver.restart();
  }

  private write(records: OutputRecord[]): void {
    if (records.length === 0 && this.waitingEvents.length === 0) return;
    const { gpsTime } = this;
    const time = this.clock.text(gpsTime);
    const events = this.waitingEvents
      .splice(0)
      .map(({ station, kind, message }): EventRecord => ({ type: "event", station, time, kind, message }));
    this.written += records.length;
    this.sink.write({
      gpsTime,
      time,
      station: this.baseName,
      tec: NO_ROWS,
      others: events.length > 0 ? [...events, ...records] : records,
    });
  }
}
