// The header of an observation file, and the header lines that events bring later.

import { GPS, SATELLITES } from "../../../assembly/contract/constellations.js";
import type { DecoderSink } from "../../model/decoder.js";
import { parseSatellite, SYSTEM_LETTERS } from "../../model/names.js";
import { FormatError } from "../format-error.js";
import type { TextCore } from "../text-core.js";
import { isTimeSystem } from "../time-system.js";
import { COMPACT_LABEL, type HeaderLine, parseLeapSeconds, parseVersion, realsIn, VERSION_LABEL } from "./header.js";
import { StationHeader } from "./station-header.js";
import { RINEX2_TYPES_LABEL, RINEX3_TYPES_LABEL, TypeTable } from "./type-table.js";
import { reportUnread } from "./unread.js";

const TIME_SYSTEM_OF_FILE: Record<string, string> = { R: "GLO", C: "BDT" };

export class ObservationHeader {
  version = 0;
  isCompact = false;
  timeSystem = "GPS";
  readonly station: StationHeader;

  private readonly types = new TypeTable();
  /** Of a satellite whose letter is blank. */
  private defaultSystem = GPS;
  /** A squaring receiver's L2 is always in half cycles, and a flag that says so withholds nothing. */
  private hasHalfWavelengths = false;
  private hasOtherStrengthUnit = false;
  private readonly channels = new Float64Array(SATELLITES).fill(Number.NaN);
  private leapSeconds?: number;
  /** The lines of an event change the columns only now and then. */
  private hasNewColumns = true;

  constructor(
    private readonly sink: DecoderSink,
    private readonly core: TextCore,
    marker?: string,
  ) {
    this.station = new StationHeader(sink, marker);
  }

  read(line: HeaderLine): void {
    const { label, content } = line;
    if (label === COMPACT_LABEL) this.isCompact = true;
    else if (label === VERSION_LABEL) this.readVersion(content);
    else if (label === RINEX2_TYPES_LABEL || label === RINEX3_TYPES_LABEL) this.changingColumns().readTypes(content);
    else if (label.endsWith("SCALE FACTOR")) this.changingColumns().readScale(content);
    else if (label === "GLONASS SLOT / FRQ #") this.readChannels(content);
    else if (label === "WAVELENGTH FACT L1/2") this.hasHalfWavelengths ||= realsIn(content.slice(0, 12)).includes(2);
    else if (label === "SIGNAL STRENGTH UNIT") this.hasOtherStrengthUnit = !/DB.?HZ|^\s*$/i.test(content);
    else if (label === "TIME OF FIRST OBS") this.readTimeSystem(content);
    else if (label === "LEAP SECONDS") this.leapSeconds = parseLeapSeconds(content);
    else this.station.read(line);
  }

  /** Puts the lines read so far into force, and tells the sink what is new. */
  apply(): void {
    const { core, sink } = this;
    if (this.version === 0) throw new FormatError(`the header has no "${VERSION_LABEL}" line; get the file again`);
    core.setForm(this.version < 3, this.isCompact, this.defaultSystem, this.hasHalfWavelengths);
    if (this.hasNewColumns) {
      core.beginStrengths(this.hasOtherStrengthUnit);
      const message = this.types.apply(core, this.version);
      if (message) sink.onNotice({ kind: "damage", message });
    }
    for (const [satellite, channel] of this.channels.entries()) core.setChannel(satellite, channel);
    this.station.report();
    if (this.leapSeconds !== undefined) sink.onLeapSeconds(this.leapSeconds);
    this.leapSeconds = undefined;
    this.hasNewColumns = false;
  }

  /** Call it when the epochs under this header end. */
  close(): void {
    reportUnread(this.core, this.types, this.sink);
  }

  private changingColumns(): TypeTable {
    if (!this.hasNewColumns) this.close();
    this.hasNewColumns = true;
    return this.types;
  }

  private readVersion(content: string): void {
    const { number, type, system } = parseVersion(content);
    if (type !== "O")
      throw new FormatError("a RINEX file of another kind follows the observations; give each by itself");
    this.version = number;
    this.defaultSystem = Math.max(SYSTEM_LETTERS.indexOf(system), GPS);
    this.timeSystem = TIME_SYSTEM_OF_FILE[system] ?? "GPS";
  }

  private readTimeSystem(content: string): void {
    this.timeSystem = /[A-Z]{3}/.exec(content.toUpperCase())?.[0] ?? this.timeSystem;
    if (isTimeSystem(this.timeSystem)) return;
    const message = `the header's time system "${this.timeSystem}" is not known; its times are taken as GPS time`;
    this.sink.onNotice({ kind: "advice", message });
  }

  private readChannels(content: string): void {
    for (const [, name, channel] of content.matchAll(/(R[ \d]\d) *([-+]?\d+)/g)) {
      const satellite = parseSatellite(name);
      if (satellite >= 0 && isChannel(Number(channel))) this.channels[satellite] = Number(channel);
    }
  }
}

/** GLONASS has used -7 to +6 since 2005, and up to 24 before. */
export function isChannel(channel: number): boolean {
  return Number.isInteger(channel) && channel >= -7 && channel <= 24;
}
