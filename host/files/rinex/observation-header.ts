// The header of an observation file, and the header lines that events bring later.

import { GPS, SATELLITES, SYSTEMS } from "../../../assembly/contract/constellations.js";
import { MAX_TYPES } from "../../../assembly/contract/text-layout.js";
import type { DecoderSink, ReceiverInfo } from "../../model/decoder.js";
import { parseSatellite, SYSTEM_LETTERS } from "../../model/names.js";
import { FormatError } from "../format-error.js";
import type { TextCore } from "../text-core.js";
import { antennaPosition, positionFault } from "./antenna-position.js";
import { COMPACT_LABEL, type HeaderLine, parseLeapSeconds, parseVersion, realsIn, VERSION_LABEL } from "./header.js";
import { signalColumns } from "./observation-types.js";

const TIME_SYSTEM_OF_FILE: Record<string, string> = { R: "GLO", C: "BDT" };

export class ObservationHeader {
  version = 0;
  isCompact = false;
  timeSystem = "GPS";

  /** Of a satellite whose letter is blank. */
  private defaultSystem = GPS;
  /** A squaring receiver's L2 is always in half cycles, and a flag that says so withholds nothing. */
  private hasHalfWavelengths = false;
  private readonly channels = new Float64Array(SATELLITES).fill(Number.NaN);
  /** By system letter; RINEX 2's list is under the empty one. */
  private readonly types = new Map<string, string[]>();
  /** By system letter and type, or by the letter alone for all its types. */
  private readonly scales = new Map<string, number>();
  private continuedTypes: string[] = [];
  private continuedScale = { letter: "", factor: 1 };
  private receiver: ReceiverInfo = {};
  private markerM?: number[];
  private antennaOffsetM: number[] = [];
  private hasNewPosition = false;
  private leapSeconds?: number;

  constructor(
    private readonly sink: DecoderSink,
    /** The station that the stream came from until now. */
    public marker?: string,
  ) {}

  read({ label, content }: HeaderLine): void {
    if (label === COMPACT_LABEL) this.isCompact = true;
    else if (label === VERSION_LABEL) this.readVersion(content);
    else if (label === "# / TYPES OF OBSERV") this.readTypes("", content);
    else if (label === "SYS / # / OBS TYPES") this.readTypes(content[0], content);
    else if (label === "SYS / SCALE FACTOR") this.readScale(content[0], content.slice(1, 6), content.slice(10));
    else if (label === "OBS SCALE FACTOR") this.readScale("", content.slice(0, 6), content.slice(12));
    else if (label === "GLONASS SLOT / FRQ #") this.readChannels(content);
    else if (label === "WAVELENGTH FACT L1/2") this.hasHalfWavelengths ||= realsIn(content.slice(0, 12)).includes(2);
    else if (label === "TIME OF FIRST OBS") this.timeSystem = /[A-Z]{3}/.exec(content)?.[0] ?? this.timeSystem;
    else if (label === "LEAP SECONDS") this.leapSeconds = parseLeapSeconds(content);
    else this.readStation(label, content);
  }

  /** Puts the lines read so far into force, and tells the sink what is new. */
  apply(core: TextCore): void {
    if (this.version === 0) throw new FormatError(`the header has no "${VERSION_LABEL}" line; get the file again`);
    if (![...SYSTEM_LETTERS].some((_, system) => this.types.get(this.letterOf(system))?.length)) {
      const label = this.version < 3 ? "# / TYPES OF OBSERV" : "SYS / # / OBS TYPES";
      throw new FormatError(
        `the header has no "${label}" line, so its observations cannot be read; get the file again`,
      );
    }
    core.setForm(this.version < 3, this.isCompact, this.defaultSystem, this.hasHalfWavelengths);
    for (let system = 0; system < SYSTEMS; system++) this.setLayout(core, system);
    for (const [satellite, channel] of this.channels.entries()) core.setChannel(satellite, channel);
    this.reportReceiver();
    if (this.hasNewPosition && this.markerM) this.reportPosition(this.markerM);
    if (this.leapSeconds !== undefined) this.sink.onLeapSeconds(this.leapSeconds);
    this.hasNewPosition = false;
    this.leapSeconds = undefined;
  }

  private readVersion(content: string): void {
    const { number, type, system } = parseVersion(content);
    if (type !== "O")
      throw new FormatError("a RINEX file of another kind follows the observations; give each by itself");
    this.version = number;
    this.defaultSystem = Math.max(SYSTEM_LETTERS.indexOf(system), GPS);
    this.timeSystem = TIME_SYSTEM_OF_FILE[system] ?? "GPS";
  }

  private readTypes(letter: string, content: string): void {
    if (content.slice(0, 6).trim() !== "") {
      this.continuedTypes = [];
      this.types.set(letter, this.continuedTypes);
    }
    this.continuedTypes.push(...(content.slice(6).match(/\S+/g) ?? []));
    if (this.continuedTypes.length > MAX_TYPES) {
      throw new FormatError(`the header lists more than ${MAX_TYPES} observation types for one system; keep fewer`);
    }
  }

  private readScale(letter: string, factor: string, list: string): void {
    if (Number(factor) >= 1) this.continuedScale = { letter, factor: Number(factor) };
    for (const type of list.match(/\b[CPLDS][1-9][A-Z]?\b/g) ?? [""]) {
      this.scales.set(this.continuedScale.letter + type, this.continuedScale.factor);
    }
  }

  private readChannels(content: string): void {
    for (const [, name, channel] of content.matchAll(/(R[ \d]\d) +(-?\d+)/g)) {
      const satellite = parseSatellite(name);
      if (satellite >= 0 && isChannel(Number(channel))) this.channels[satellite] = Number(channel);
    }
  }

  private readStation(label: string, content: string): void {
    const set = (member: keyof ReceiverInfo, from: number, to: number) => {
      const text = content.slice(from, to).trim().replace(/ +/g, " ");
      if (text !== "") this.receiver[member] = text;
    };
    if (label === "MARKER NAME") set("marker", 0, 60);
    else if (label === "ANT # / TYPE") set("antenna", 20, 40);
    else if (label === "REC # / TYPE / VERS") {
      set("serial", 0, 20);
      set("model", 20, 40);
      set("firmware", 40, 60);
    } else if (label === "APPROX POSITION XYZ") {
      this.markerM = realsIn(content).slice(0, 3);
      this.hasNewPosition = true;
    } else if (label === "ANTENNA: DELTA H/E/N") {
      this.antennaOffsetM = realsIn(content).slice(0, 3);
      this.hasNewPosition = true;
    }
  }

  private letterOf(system: number): string {
    return this.version < 3 ? "" : SYSTEM_LETTERS[system];
  }

  private setLayout(core: TextCore, system: number): void {
    const letter = this.letterOf(system);
    const types = this.types.get(letter) ?? [];
    core.setTypeCount(system, types.length);
    for (const [index, type] of types.entries()) {
      core.setDivisor(system, index, this.scales.get(letter + type) ?? this.scales.get(letter) ?? 1);
    }
    for (const { signal, code, phase, doppler, strength } of signalColumns(system, types, this.version)) {
      core.addSignal(system, signal, code, phase, doppler, strength);
    }
  }

  private reportReceiver(): void {
    const { marker = this.marker } = this.receiver;
    if (this.marker !== undefined && marker !== this.marker) this.sink.onStationChange();
    this.marker = marker;
    if (Object.keys(this.receiver).length > 0) this.sink.onReceiver(this.receiver);
    this.receiver = {};
  }

  private reportPosition(markerM: number[]): void {
    const fault = positionFault(markerM);
    if (fault === undefined) this.sink.onPosition(antennaPosition(markerM, this.antennaOffsetM), "declared");
    else {
      const remedy = "the position is computed from the measurements and orbits unless --position gives it";
      this.sink.onNotice({ kind: "advice", message: `the header's position ${fault}; ${remedy}` });
    }
  }
}

/** GLONASS has used -7 to +6 since 2005, and up to 24 before. */
export function isChannel(channel: number): boolean {
  return Number.isInteger(channel) && channel >= -7 && channel <= 24;
}
