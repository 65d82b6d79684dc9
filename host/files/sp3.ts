// Precise orbits: SP3, versions a to d.

import { GPS, TEC_SATELLITES } from "../../assembly/contract/constellations.js";
import { NOT_A_SATELLITE } from "../../assembly/contract/text-layout.js";
import type { DecoderSink } from "../model/decoder.js";
import { LineDecoder } from "./line-decoder.js";
import { toGpsTime } from "./time-system.js";

const POSITION_RECORD = 0x50;
const EPOCH_RECORD = 0x2a;
/** Header lines, velocities and correlations. */
const UNUSED_LINE = /^(?:[#+%/V]|E[PV])/;
const UNKNOWN_CLOCK_US = 999999;
const MIN_RADIUS_KM = 15000;
const MAX_RADIUS_KM = 60000;

export class Sp3Decoder extends LineDecoder {
  private timeSystem?: string;
  private time = Number.NaN;
  private hasEnded = false;
  /** The satellites of this epoch so far. One that comes again shows that an epoch line was lost. */
  private readonly seen = new Set<number>();

  constructor(private readonly sink: DecoderSink) {
    super((notice) => sink.onNotice(notice));
  }

  protected readLine(bytes: Buffer, start: number, end: number): void {
    if (this.core.isBlank(start, end)) return;
    if (bytes[start] === POSITION_RECORD) this.readPosition(start, end);
    else if (bytes[start] === EPOCH_RECORD) this.readEpoch(start, end);
    else this.readOther(bytes.toString("latin1", start, end));
  }

  protected override loseLine(): void {
    this.time = Number.NaN;
  }

  protected override finish(): void {
    if (!this.hasEnded) this.damage("the file is cut short: it has no EOF line");
  }

  private readOther(line: string): void {
    this.hasEnded = line.startsWith("EOF");
    if (line.startsWith("##")) this.timeSystem = undefined;
    else if (line.startsWith("%c")) this.timeSystem ??= line.slice(9, 12);
    else if (!this.hasEnded && this.timeSystem !== undefined && !UNUSED_LINE.test(line)) {
      this.loseEpoch("this is no SP3 record");
    }
  }

  private readEpoch(start: number, end: number): void {
    this.time = toGpsTime(this.core.readTime(start + 3, 4, Math.min(end, start + 31)), this.timeSystem ?? "GPS");
    this.seen.clear();
    if (Number.isNaN(this.time)) this.damage("an epoch with an unreadable time was skipped");
  }

  private readPosition(start: number, end: number): void {
    if (Number.isNaN(this.time)) return;
    const satellite = end - start < 46 ? NOT_A_SATELLITE : this.core.readSatellite(start + 1, GPS);
    if (satellite === NOT_A_SATELLITE) this.damage("an unreadable position was skipped");
    else if (this.seen.has(satellite)) this.loseEpoch("an epoch line is missing");
    else if (satellite >= 0 && satellite < TEC_SATELLITES) this.readSample(satellite, start, end);
  }

  private readSample(satellite: number, start: number, end: number): void {
    this.seen.add(satellite);
    const x = this.core.readReal(start + 4, start + 18);
    const y = this.core.readReal(start + 18, start + 32);
    const z = this.core.readReal(start + 32, start + 46);
    const radiusKm = Math.sqrt(x * x + y * y + z * z);
    // Zeros mark a position that is not known.
    if (radiusKm === 0) return;
    if (!(radiusKm > MIN_RADIUS_KM && radiusKm < MAX_RADIUS_KM)) {
      this.damage("a position that no navigation satellite can have was skipped");
      return;
    }
    const clockUs = end - start < 60 ? Number.NaN : this.core.readReal(start + 46, start + 60);
    const clockS = Math.abs(clockUs) < UNKNOWN_CLOCK_US ? clockUs / 1e6 : undefined;
    this.sink.onOrbitSample({ satellite, time: this.time, positionM: [x * 1e3, y * 1e3, z * 1e3], clockS });
  }

  private loseEpoch(cause: string): void {
    if (!Number.isNaN(this.time)) this.damage(`${cause}; skipped to the next epoch`);
    this.time = Number.NaN;
  }
}
