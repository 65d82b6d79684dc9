// One station's way from decoded measurements to records. `run`, `replay` and `network` differ only in what feeds it.

import {
  END_OF_DATA,
  END_RESTART,
  EVENT_RECEIVER_BIAS_JUMP,
  EVENT_SATELLITE_BIAS_JUMP,
} from "../../assembly/contract/report-layout.js";
import { OrbitStore } from "../core/orbit-store.js";
import { describeEvent } from "../core/reports.js";
import { StationCore, type StationPosition } from "../core/station-core.js";
import type { DecoderSink, Notice, PositionOrigin, ReceiverInfo } from "../model/decoder.js";
import type { OnDropped } from "../model/drops.js";
import type { Epoch } from "../model/epoch.js";
import type { ReceiverHealth } from "../model/health.js";
import type { Ephemeris, Klobuchar, OrbitSample, Vector } from "../model/orbits.js";
import { DAY_S } from "../model/time.js";
import { type BatchSink, tecRecord } from "../records/batch.js";
import type { AlertRecord, TecRecord, ZenithRecord } from "../records/records.js";
import { recordOf } from "../records/table.js";
import { ZENITH } from "../records/tables/zenith.js";
import { Diagnosis } from "./diagnosis.js";
import { HealthLog } from "./health.js";
import type { PipelineOptions } from "./options.js";
import { PublishedBiases } from "./published-biases.js";
import { type RecordMaker, RecordQueue } from "./record-queue.js";
import { changeOfReceiver, checkedState, type StationState } from "./state.js";
import { TimeGuard } from "./time-guard.js";
import { Decimator, KlobucharSchedule, UtcClock } from "./timing.js";
import { Weather } from "./weather.js";

/** How the station stands after its last epoch. */
export interface Snapshot {
  station: string;
  receiver: ReceiverInfo;
  gpsTime?: number;
  time?: string;
  position?: StationPosition;
  satellites: TecRecord[];
  zenith?: ZenithRecord;
  /** Those in force, each with the time of its start and its peak so far. */
  alerts: AlertRecord[];
}

export class Pipeline implements DecoderSink {
  readonly epoch: Epoch;
  readonly orbits: OrbitStore;
  /** Counts of the epochs taken in, of those in which a satellite gave TEC, and of the `tec` rows reported. */
  epochs = 0;
  tecEpochs = 0;
  reportedRows = 0;
  /** How often the calibration was forgotten, for a reset or other hardware. */
  relearnings = 0;
  /** Of the last epoch. */
  gpsTime = Number.NaN;
  readonly receiverHealth: ReceiverHealth = {};
  readonly health = new HealthLog(this.receiverHealth);
  private readonly core: StationCore;
  readonly diagnosis: Diagnosis;
  readonly onDropped: OnDropped = (...drop) => this.diagnosis.onDropped(...drop);
  private readonly weather: Weather;
  private readonly biases: PublishedBiases;
  private readonly timeGuard: TimeGuard;
  private readonly decimator: Decimator;
  private readonly clock = new UtcClock();
  private readonly queue: RecordQueue;
  private readonly klobuchar = new KlobucharSchedule();
  private receiver: ReceiverInfo = {};
  /** What the calibration belongs to. */
  private calibratedReceiver: ReceiverInfo = {};
  private prunedAt = Number.NaN;

  constructor(
    private readonly options: PipelineOptions,
    sink: BatchSink,
  ) {
    this.orbits = options.orbits ?? new OrbitStore();
    this.biases = new PublishedBiases(options.biases ?? []);
    this.decimator = new Decimator(options.intervalS ?? 0);
    this.queue = new RecordQueue(options, this.clock, () => this.station, sink);
    this.core = new StationCore(this.orbits, options.maskDeg ?? 10, !options.trackingOnly, {
      slipFound: options.onLateSlip,
      arcEnded: (values) => this.queue.addArc(values),
      eventOccurred: (kind, satellite, value) => {
        if (kind === EVENT_SATELLITE_BIAS_JUMP || kind === EVENT_RECEIVER_BIAS_JUMP)
          this.biases.outdate(satellite, this.gpsTime);
        if (kind === EVENT_RECEIVER_BIAS_JUMP) this.endJournalSpan();
        this.queue.addEvent(...describeEvent(kind, satellite, value));
      },
      publishedSatelliteBiasNs: (...pair) => this.biases.satelliteNs(...pair, this.gpsTime),
      publishedStationBiasNs: (...pair) =>
        this.biases.stationNs([this.station, this.receiver.marker ?? ""], ...pair, this.gpsTime),
    });
    this.epoch = this.core.epoch;
    // A network cannot wait an epoch for one station, and judges time tags across its stations.
    this.timeGuard = new TimeGuard(this.epoch, !options.trackingOnly, {
      onDropped: this.onDropped,
      onSound: () => this.processEpoch(),
      onWild: (time) =>
        this.queue.addEvent("damage", `one epoch with the stray time ${this.clock.text(time)} was skipped`),
    });
    this.diagnosis = new Diagnosis(this.core, this.orbits, this.biases, (message, isFault) => {
      if (isFault || !options.trackingOnly) this.queue.addEvent("advice", message);
    });
    if (options.journalSink) this.core.startJournal(options.journalSink.write);
    this.weather = new Weather(this.core.weather, options, {
      station: () => this.station,
      utc: this.clock.text,
      write: (batch) => sink.write(batch),
      advise: (message) => this.queue.addEvent("advice", message),
    });
    if (options.position) this.core.overridePosition(options.position);
  }

  get station(): string {
    return this.options.station ?? (this.receiver.marker || this.options.fallbackStation || "station");
  }

  get position(): StationPosition | undefined {
    return this.core.position;
  }

  get isPositionContradicted(): boolean {
    return this.core.isPositionContradicted;
  }

  /** The satellites that had two usable signals in the last epoch. */
  get pairedCount(): number {
    return this.core.pairedCount;
  }

  onEpoch(): void {
    this.timeGuard.offer();
  }

  private processEpoch(): void {
    const time = this.epoch.time;
    if (time < this.gpsTime) {
      const step = `from ${this.clock.text(this.gpsTime)} to ${this.clock.text(time)}`;
      this.queue.addEvent("damage", `time went back ${step}, and all arcs start anew. Are the files in order?`);
    }
    this.gpsTime = time;
    const coefficients = this.klobuchar.due(time);
    if (coefficients) this.core.setKlobuchar(coefficients);
    this.queue.follow(time);
    const reported = this.options.takesEpoch?.(time) ?? this.decimator.takes(time);
    const rows = this.core.process(reported);
    this.epochs++;
    if (this.core.pairedCount > 0) this.tecEpochs++;
    this.reportedRows += rows.count;
    this.diagnosis.follow(time);
    const minute = this.health.follow(time);
    if (minute) this.queue.addHealth(minute);
    this.weather.follow(time);
    if (reported) this.queue.write(rows, this.core.zenith);
    else this.queue.flush();
  }

  onEphemeris(ephemeris: Ephemeris): void {
    this.orbits.addEphemeris(ephemeris);
    if (this.options.orbits || Number.isNaN(this.gpsTime) || Math.abs(this.gpsTime - this.prunedAt) < DAY_S / 24)
      return;
    this.prunedAt = this.gpsTime;
    // The earlier of the two times, so that one wild time cannot empty the store.
    this.orbits.forgetBefore(Math.min(this.gpsTime, ephemeris.toe));
  }

  onOrbitSample(sample: OrbitSample): void {
    this.orbits.addSample(sample);
  }

  onKlobuchar(coefficients: Klobuchar, time?: number): void {
    this.klobuchar.add(coefficients, time);
  }

  onLeapSeconds(count: number): void {
    this.clock.broadcastLeapSeconds = count;
  }

  onPosition(positionM: Vector, origin: PositionOrigin): void {
    this.core.offerPosition(positionM, origin);
  }

  onReceiver(info: ReceiverInfo): void {
    const change = changeOfReceiver(this.calibratedReceiver, info);
    if (change) this.relearn(change);
    for (const [name, value] of Object.entries(info)) if (value) this.receiver[name as keyof ReceiverInfo] = value;
    Object.assign(this.calibratedReceiver, this.receiver);
  }

  onHealth(health: ReceiverHealth): void {
    Object.assign(this.receiverHealth, health);
  }

  onStationChange(): void {
    this.relearn("the input now comes from another station");
  }

  onNotice({ kind, message }: Notice): void {
    this.event(kind, message);
  }

  /** Reports something that happened between epochs, stamped with the last epoch's time. */
  event(kind: string, message: string): void {
    this.queue.addEvent(kind, message);
    this.queue.flush();
  }

  /** Writes a record that the owner makes, stamped like an event. */
  addRecord(make: RecordMaker): void {
    if (this.epochs === 0) return;
    this.queue.add(make);
    this.queue.flush();
  }

  /** Ends every arc. Call it when the data ends. */
  finish(): void {
    this.timeGuard.release();
    this.diagnosis.check(this.gpsTime);
    this.weather.finish(this.gpsTime);
    this.core.endArcs(END_OF_DATA);
    this.endJournalSpan();
    this.queue.flush();
  }

  /** Why the epochs so far gave no TEC to report; nothing if they did, or if there were none. */
  explainNoTec(): string | undefined {
    if (this.epochs === 0 || this.reportedRows > 0) return undefined;
    if (!this.diagnosis.paired) return this.diagnosis.explainUnpaired();
    return this.options.intervalS
      ? `no epoch with a satellite above the mask falls on a multiple of ${this.options.intervalS} s. Shorten --interval or lower --mask`
      : "every satellite is below the mask. Lower --mask, or check the position";
  }

  /** What a restart needs, as plain JSON data. docs/stored-formats.md describes it. */
  exportState(): StationState {
    const calibration = this.core.readLearned();
    const time = this.epochs > 0 ? this.gpsTime : (calibration.time ?? 0);
    return {
      receiver: { ...this.calibratedReceiver },
      calibration,
      ephemerides: this.orbits.ephemeridesAt(time),
      klobuchar: this.klobuchar.current,
      leapSeconds: this.clock.broadcastLeapSeconds,
    };
  }

  /** Call it before the first epoch. Throws if the data is not what `exportState` gives. */
  importState(data: unknown): void {
    const state = checkedState(data);
    this.core.writeLearned(state.calibration);
    this.calibratedReceiver = { ...state.receiver };
    for (const ephemeris of state.ephemerides) this.orbits.addEphemeris(ephemeris);
    if (state.klobuchar) this.klobuchar.add(state.klobuchar);
    this.clock.broadcastLeapSeconds = state.leapSeconds;
  }

  snapshot(): Snapshot {
    const { station, gpsTime } = this;
    const receiver = { ...this.receiver };
    if (this.epochs === 0) return { station, receiver, satellites: [], alerts: [] };
    const batch = { station, time: this.clock.text(gpsTime), tec: this.core.report() };
    return {
      station,
      receiver,
      gpsTime,
      time: batch.time,
      position: this.core.position,
      alerts: this.weather.alerts,
      satellites: Array.from({ length: batch.tec.count }, (_, index) => tecRecord(batch, index)),
      zenith: this.core.zenith && recordOf(ZENITH, { station, time: batch.time }, this.core.zenith),
    };
  }

  /** Forgets the calibration, and says why. */
  relearn(cause: string, sameReceiver = false): void {
    this.timeGuard.release();
    this.core.endArcs(END_RESTART);
    this.endJournalSpan();
    this.core.forgetLearned();
    this.relearnings++;
    if (!sameReceiver) this.core.forgetPosition();
    this.event("calibration reset", `${cause}, so the calibration starts anew`);
    if (sameReceiver) return;
    this.receiver = {};
    this.calibratedReceiver = {};
  }

  private endJournalSpan(): void {
    this.core.flushJournal();
    this.options.journalSink?.endSpan(this.station, this.gpsTime);
  }
}
