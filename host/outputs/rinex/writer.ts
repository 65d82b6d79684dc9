import type { DecoderSink, Notice, ReceiverInfo } from "../../model/decoder.js";
import type { OnDropped } from "../../model/drops.js";
import { Epoch } from "../../model/epoch.js";
import type { Ephemeris, Klobuchar, Vector } from "../../model/orbits.js";
import { DAY_S } from "../../model/time.js";
import { FilePair, type RinexOptions } from "./file-pair.js";
import { markerLine, positionLine, type Site } from "./observation-header.js";
import { eventRecord, HEADER_EVENT, NEW_SITE_EVENT } from "./observations.js";

/** An orbit of the evening before still serves in a day's first hours. */
const CARRIED_S = 4 * 3600;

/** Writes what a decoder reports as RINEX observation and navigation files, in memory that does not grow. */
export class RinexWriter implements DecoderSink {
  readonly epoch = new Epoch();
  /** Of all files so far. */
  epochs = 0;
  ephemerides = 0;
  lastTime = Number.NaN;
  private pair: FilePair;
  private stations = 1;
  private receiver: ReceiverInfo = {};
  private positionM?: Vector;
  private lacksPosition = false;
  private klobuchar?: Klobuchar;
  private leapSeconds?: number;
  /** By satellite and message. */
  private readonly latest = new Map<string, Ephemeris>();

  constructor(private readonly options: RinexOptions) {
    this.pair = new FilePair(options);
  }

  onEpoch(): void {
    const { time } = this.epoch;
    const isNewDay = Math.floor(time / DAY_S) > Math.floor(this.lastTime / DAY_S);
    if (isNewDay && "folder" in this.options.output) this.beginDay(time);
    this.pair.records.write(this.epoch);
    this.epochs++;
    this.lastTime = time;
  }

  onEphemeris(ephemeris: Ephemeris): void {
    this.pair.addEphemeris(ephemeris);
    this.latest.set(`${ephemeris.satellite} ${ephemeris.kind === "kepler" && ephemeris.message}`, ephemeris);
    this.ephemerides++;
  }

  /** Receivers give none. */
  onOrbitSample(): void {}

  onKlobuchar(coefficients: Klobuchar): void {
    this.pair.klobuchar ??= coefficients;
    this.klobuchar = coefficients;
  }

  onLeapSeconds(count: number): void {
    this.pair.leapSeconds ??= count;
    this.leapSeconds = count;
  }

  onPosition(positionM: Vector): void {
    // A receiver's first fixes are its worst.
    this.positionM = positionM;
    if (this.lacksPosition) this.pair.observations.write(eventRecord(HEADER_EVENT, [positionLine(positionM)]));
    this.lacksPosition = false;
  }

  onReceiver(info: ReceiverInfo): void {
    this.receiver = { ...this.receiver, ...info };
  }

  /** The header describes the first station. Events in the file announce the others. */
  onStationChange(): void {
    const { pair } = this;
    const site = this.site();
    this.receiver = {};
    this.positionM = undefined;
    if (pair.records.epochs === 0) return;
    pair.site ??= site;
    this.lacksPosition = true;
    const marker = `${pair.site.marker.slice(0, 50)}-${++this.stations}`;
    pair.observations.write(eventRecord(NEW_SITE_EVENT, [markerLine(marker)]));
    this.onNotice({ kind: "advice", message: `the stream changes to another station, which is written as ${marker}` });
  }

  onNotice(notice: Notice): void {
    this.options.onNotice(notice);
  }

  onDropped: OnDropped = (...drop) => this.options.onDropped(...drop);

  /** Puts each file that has something in it in its place. */
  publish(): void {
    this.pair.publish(this.site());
  }

  close(): void {
    this.pair.close();
  }

  private site(): Site {
    const given = Object.fromEntries(Object.entries(this.options.site).filter(([, value]) => value !== undefined));
    return { marker: this.options.fallbackMarker, ...this.receiver, positionM: this.positionM, ...given };
  }

  private beginDay(time: number): void {
    this.publish();
    const next = new FilePair(this.options);
    this.pair.close();
    this.pair = Object.assign(next, { klobuchar: this.klobuchar, leapSeconds: this.leapSeconds });
    for (const ephemeris of this.latest.values()) if (ephemeris.toe > time - CARRIED_S) next.addEphemeris(ephemeris);
  }
}
