import type { DecoderSink, Notice, ReceiverInfo } from "../../model/decoder.js";
import { Epoch } from "../../model/epoch.js";
import type { Ephemeris, Klobuchar, Vector } from "../../model/orbits.js";
import { Draft } from "./draft.js";
import { navigationHeader, navigationRecord } from "./navigation.js";
import { markerLine, observationHeader, positionLine } from "./observation-header.js";
import { eventRecord, HEADER_EVENT, NEW_SITE_EVENT, ObservationRecords } from "./observations.js";
import type { Origin } from "./text.js";

export interface RinexOptions {
  observationPath: string;
  navigationPath: string;
  origin: Origin;
  /** These two overrule the stream. */
  marker?: string;
  positionM?: Vector;
  /** For a stream that names no marker. */
  fallbackMarker: string;
  onNotice(notice: Notice): void;
}

/** Writes what a decoder reports as a RINEX observation file and a navigation file, in memory that does not grow. */
export class RinexWriter implements DecoderSink {
  readonly epoch = new Epoch();
  readonly records: ObservationRecords;
  ephemerides = 0;
  private readonly observations: Draft;
  private readonly navigation: Draft;
  /** The header describes the first station. Events in the file announce the others. */
  private stations = 1;
  private receiver: ReceiverInfo = {};
  private positionM?: Vector;
  private lacksPosition = false;
  private klobuchar?: Klobuchar;
  private leapSeconds?: number;

  constructor(private readonly options: RinexOptions) {
    this.observations = new Draft(options.observationPath);
    this.navigation = new Draft(options.navigationPath);
    this.records = new ObservationRecords(this.observations);
  }

  onEpoch(): void {
    this.records.write(this.epoch);
  }

  onEphemeris(ephemeris: Ephemeris): void {
    this.navigation.write(navigationRecord(ephemeris));
    this.ephemerides++;
  }

  /** Receivers give none. */
  onOrbitSample(): void {}

  onKlobuchar(coefficients: Klobuchar): void {
    this.klobuchar ??= coefficients;
  }

  onLeapSeconds(count: number): void {
    this.leapSeconds ??= count;
  }

  onPosition(positionM: Vector): void {
    // A receiver's first fixes are its worst.
    if (this.stations === 1) this.positionM = positionM;
    else if (this.lacksPosition) this.observations.write(eventRecord(HEADER_EVENT, [positionLine(positionM)]));
    this.lacksPosition = false;
  }

  onReceiver(info: ReceiverInfo): void {
    if (this.stations === 1) this.receiver = { ...this.receiver, ...info };
  }

  onStationChange(): void {
    if (this.records.epochs === 0) {
      this.receiver = {};
      this.positionM = undefined;
      return;
    }
    this.stations++;
    this.lacksPosition = true;
    const marker = `${this.marker.slice(0, 50)}-${this.stations}`;
    this.observations.write(eventRecord(NEW_SITE_EVENT, [markerLine(marker)]));
    this.onNotice({ kind: "advice", message: `the stream changes to another station, which is written as ${marker}` });
  }

  onNotice(notice: Notice): void {
    this.options.onNotice(notice);
  }

  /** Puts each file that has something in it in its place. */
  publish(): void {
    const { origin, positionM = this.positionM } = this.options;
    const site = { ...this.receiver, marker: this.marker, positionM };
    if (this.records.epochs > 0)
      this.observations.publish(observationHeader(origin, site, this.records, this.leapSeconds));
    if (this.ephemerides > 0) this.navigation.publish(navigationHeader(origin, this.klobuchar, this.leapSeconds));
  }

  close(): void {
    this.observations.close();
    this.navigation.close();
  }

  private get marker(): string {
    return this.options.marker ?? this.receiver.marker ?? this.options.fallbackMarker;
  }
}
