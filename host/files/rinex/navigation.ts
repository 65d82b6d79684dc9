// RINEX navigation files of versions 2 to 4, one or several in a row.

import {
  BEIDOU,
  GALILEO,
  GLONASS,
  GPS,
  QZSS,
  SBAS,
  TEC_SATELLITES,
} from "../../../assembly/contract/constellations.js";
import { KEPLER_LINES, NAVIGATION_NUMBERS, NOT_A_SATELLITE } from "../../../assembly/contract/text-layout.js";
import type { DecoderSink } from "../../model/decoder.js";
import { SYSTEM_NAMES, satelliteName, satelliteOf, systemOf } from "../../model/names.js";
import type { Ephemeris } from "../../model/orbits.js";
import { LineDecoder } from "../line-decoder.js";
import { glonassEphemeris, keplerEphemeris, repeats } from "./ephemerides.js";
import * as header from "./header.js";

const GLONASS_LINES = 4;
const KLOBUCHAR_LINES = 3;
const MOST_SKIPPED = 10;
const RECORD_MARK = 0x3e;
const FIRST_LETTER = 0x41;

/** RINEX 2 has a file type for each system. */
const SYSTEM_OF_TYPE: Record<string, number> = { G: GLONASS, H: SBAS, E: GALILEO, L: GALILEO, J: QZSS, C: BEIDOU };
/** The RINEX 4 records that have the layout of RINEX 3. */
const KNOWN_EPHEMERIS = /^> EPH ... (?:LNAV|INAV|FNAV|D1|D2|FDMA)\b/;
const GPS_IONOSPHERE = /^> ION G.. LNAV/;

export class NavigationDecoder extends LineDecoder {
  private headerLines = 0;
  private isInHeader = true;
  private version = 0;
  private fileSystem = GPS;
  private alpha: number[] = [];
  private beta: number[] = [];

  /** What the lines that come are part of. */
  private record: "ephemeris" | "klobuchar" | "unused" = "unused";
  private satellite = -1;
  private firstLine = 0;
  /** The systems and messages that were passed over. */
  private readonly skipped = new Set<string>();
  private last: Ephemeris | undefined;
  private readonly numbers = new Float64Array(this.core.memory.buffer, this.core.numberBuffer(), NAVIGATION_NUMBERS);

  constructor(private readonly sink: DecoderSink) {
    super((notice) => sink.onNotice(notice));
  }

  protected readLine(bytes: Buffer, start: number, end: number): void {
    if (this.isInHeader) this.readHeader(header.readHeaderLine(bytes, start, end));
    else if (this.core.continueRecord(start, end)) return;
    else if (bytes[start] === RECORD_MARK) this.announce(bytes.toString("latin1", start, end));
    else if (bytes[start] < FIRST_LETTER && header.startsHeader(bytes, start, end)) {
      this.completeRecord();
      this.isInHeader = true;
      this.headerLines = 0;
      this.readLine(bytes, start, end);
    } else this.beginEphemeris(bytes, start, end);
  }

  protected override readRun(start: number, limit: number): number {
    return this.isInHeader ? start : this.core.continueRecords(start, limit);
  }

  protected override loseLine(): void {
    this.completeRecord();
  }

  protected override finish(): void {
    if (this.isInHeader) this.damage("the file is cut short in its header");
    this.completeRecord();
    if (this.last || this.isInHeader) return;
    const held = this.skipped.size > 0 ? `only orbits that are not used (${[...this.skipped].join(", ")})` : "no orbit";
    this.sink.onNotice({ kind: "advice", message: `it holds ${held}; get the day's mixed navigation file` });
  }

  private readHeader({ label, content }: header.HeaderLine): void {
    header.checkHeaderLength(++this.headerLines);
    const correction = label === "IONOSPHERIC CORR" ? content.slice(0, 4) : label;
    if (label === header.VERSION_LABEL) {
      const { number, type } = header.parseVersion(content);
      this.version = number;
      this.fileSystem = SYSTEM_OF_TYPE[type] ?? GPS;
    } else if (correction === "ION ALPHA" || correction === "GPSA") this.alpha = header.realsIn(content);
    else if (correction === "ION BETA" || correction === "GPSB") this.beta = header.realsIn(content);
    else if (label === "LEAP SECONDS") {
      const count = header.parseLeapSeconds(content);
      if (count !== undefined) this.sink.onLeapSeconds(count);
    } else if (label === header.END_LABEL) this.isInHeader = false;
  }

  /** RINEX 4 names each record on a line of its own. */
  private announce(line: string): void {
    this.completeRecord();
    if (KNOWN_EPHEMERIS.test(line)) this.beginRecord("ephemeris");
    else if (GPS_IONOSPHERE.test(line)) this.beginRecord("klobuchar");
    else if (/^> EPH \w.. \w{4}\b/.test(line) && this.skipped.size < MOST_SKIPPED) this.skipped.add(line.slice(10, 14));
  }

  private beginEphemeris(bytes: Buffer, start: number, end: number): void {
    const { core } = this;
    if (this.version < 4 || core.recordLines() > 0) this.completeRecord();
    else if (this.record === "unused") return;
    const hasLetter = bytes[start] >= FIRST_LETTER;
    const satellite = hasLetter ? core.readSatellite(start, GPS) : this.numbered(core.readCount(start, start + 2));
    if (satellite === NOT_A_SATELLITE || end - start < 3) {
      this.damage("this is no navigation record; skipped to the next one");
      this.beginRecord("unused");
      return;
    }
    if (satellite >= TEC_SATELLITES) this.skipped.add(SYSTEM_NAMES[systemOf(satellite)]);
    this.beginRecord(
      satellite >= 0 && satellite < TEC_SATELLITES ? "ephemeris" : "unused",
      satellite,
      hasLetter ? 4 : 3,
    );
    core.readNumbers(start, end);
  }

  private numbered(number: number): number {
    return number < 0 ? NOT_A_SATELLITE : satelliteOf(this.fileSystem, number);
  }

  private beginRecord(record: NavigationDecoder["record"], satellite = NOT_A_SATELLITE, indent = 4): void {
    this.record = record;
    this.satellite = satellite;
    this.firstLine = this.lineNumber;
    this.core.beginRecord(record !== "unused", indent, this.version < 3 ? 2 : 4);
  }

  private completeRecord(): void {
    const { numbers, record } = this;
    const lines = this.core.recordLines();
    if (record === "ephemeris") this.deliverEphemeris(lines);
    else if (record === "klobuchar" && lines === KLOBUCHAR_LINES) {
      this.deliverKlobuchar([...numbers.subarray(1, 5)], [...numbers.subarray(5, 9)], numbers[0]);
    }
    this.beginRecord("unused");
  }

  private deliverEphemeris(lines: number): void {
    const { satellite, numbers } = this;
    if (this.last && repeats(this.last, satellite, numbers)) return;
    const isGlonass = systemOf(satellite) === GLONASS;
    // RINEX 3.05 added a line to GLONASS.
    const isWhole = isGlonass ? lines === GLONASS_LINES || lines === GLONASS_LINES + 1 : lines === KEPLER_LINES;
    const ephemeris = isWhole && satellite >= 0 && (isGlonass ? glonassEphemeris : keplerEphemeris)(satellite, numbers);
    if (!ephemeris) {
      const fault = isWhole ? "an unreadable or impossible" : "an incomplete";
      this.damage(`${fault} orbit of ${satelliteName(satellite) ?? "a satellite"} was skipped`, this.firstLine);
      return;
    }
    if (this.alpha.length > 0) {
      // The header's coefficients have no date, and files of several days may be read together.
      this.deliverKlobuchar(this.alpha, this.beta, ephemeris.toe);
      this.alpha = [];
    }
    this.last = ephemeris;
    this.sink.onEphemeris(ephemeris);
  }

  private deliverKlobuchar([a0, a1, a2, a3]: number[], [b0, b1, b2, b3]: number[], time: number): void {
    const isPlausible = Math.hypot(a0, a1, a2, a3) < 1e-4 && Math.hypot(b0, b1, b2, b3) < 1e8 && b0 !== 0;
    if (isPlausible && time >= 0) this.sink.onKlobuchar({ alpha: [a0, a1, a2, a3], beta: [b0, b1, b2, b3] }, time);
  }
}
