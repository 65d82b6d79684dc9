// The header of a RINEX 3.04 observation file (table A2).
import { antennaPosition } from "../../files/rinex/antenna-position.js";
import type { ReceiverInfo } from "../../model/decoder.js";
import { SYSTEM_LETTERS, satelliteName, signalName } from "../../model/names.js";
import type { Vector } from "../../model/orbits.js";
import { closingLines, field, fixed, headerLine, headerList, type Origin, openingLines, timeParts } from "./text.js";

/** Code, phase, Doppler and strength: the four columns of each signal. */
export const OBSERVABLES = "CLDS";

export interface Site extends ReceiverInfo {
  marker: string;
  /** Of the antenna. */
  positionM?: Vector;
  /** The antenna's reference point from the marker: up, east and north. */
  antennaOffsetM?: Vector;
  markerNumber?: string;
  antennaSerial?: string;
  observer?: string;
  agency?: string;
}

/** What is known only once every epoch has been written. */
export interface Contents {
  /** For each system, its signals in the order of their columns. */
  signals: readonly (readonly number[])[];
  /** GLONASS's frequency channels by satellite. */
  channels: ReadonlyMap<number, number>;
  firstTime: number;
  lastTime: number;
}

export function markerLine(marker: string): string {
  return headerLine(marker, "MARKER NAME");
}

export function positionLine(positionM: Vector = [0, 0, 0]): string {
  return headerLine(positionM.map((metres) => fixed(metres, 14, 4)).join(""), "APPROX POSITION XYZ");
}

function timeLine(time: number, label: string): string {
  const parts = timeParts(time).map((part, index) => (index < 5 ? fixed(part, 6) : fixed(part, 13, 7)));
  return headerLine(`${parts.join("")}     GPS`, label);
}

function typeLines(signals: readonly number[], system: number): string {
  const types = signals.flatMap((signal) => [...OBSERVABLES].map((letter) => ` ${letter}${signalName(signal)}`));
  return types.length === 0
    ? ""
    : headerList(SYSTEM_LETTERS[system] + fixed(types.length, 5), types, 13, "SYS / # / OBS TYPES");
}

export function observationHeader(
  origin: Origin,
  site: Site,
  contents: Contents,
  leapSeconds?: number,
  intervalS?: number,
): string {
  const { marker, serial = "", model = "", firmware = "", antenna = "", antennaSerial = "" } = site;
  const { markerNumber, observer = "", agency = "", positionM, antennaOffsetM = [0, 0, 0] } = site;
  const channels = [...contents.channels]
    .sort(([a], [b]) => a - b)
    .map(([satellite, channel]) => `${satelliteName(satellite)} ${fixed(channel, 2)} `);
  return [
    openingLines("OBSERVATION DATA", origin),
    markerLine(marker),
    markerNumber === undefined ? "" : headerLine(field(markerNumber, 20), "MARKER NUMBER"),
    headerLine(field(observer, 20) + field(agency, 40), "OBSERVER / AGENCY"),
    headerLine(field(serial, 20) + field(model, 20) + field(firmware, 20), "REC # / TYPE / VERS"),
    headerLine(field(antennaSerial, 20) + field(antenna, 20), "ANT # / TYPE"),
    positionLine(
      positionM &&
        antennaPosition(
          positionM,
          antennaOffsetM.map((metres) => -metres),
        ),
    ),
    headerLine(antennaOffsetM.map((metres) => fixed(metres, 14, 4)).join(""), "ANTENNA: DELTA H/E/N"),
    ...contents.signals.map(typeLines),
    headerLine("DBHZ", "SIGNAL STRENGTH UNIT"),
    intervalS ? headerLine(fixed(intervalS, 10, 3), "INTERVAL") : "",
    timeLine(contents.firstTime, "TIME OF FIRST OBS"),
    timeLine(contents.lastTime, "TIME OF LAST OBS"),
    // A system's letter alone says that the phases are as the receiver gave them, with their alignment not known.
    ...contents.signals.map((signals, system) =>
      signals.length > 0 ? headerLine(SYSTEM_LETTERS[system], "SYS / PHASE SHIFT") : "",
    ),
    headerList(`${fixed(channels.length, 3)} `, channels, 8, "GLONASS SLOT / FRQ #"),
    headerLine(["C1C", "C1P", "C2C", "C2P"].map((type) => field(` ${type}`, 13)).join(""), "GLONASS COD/PHS/BIS"),
    closingLines(leapSeconds),
  ].join("");
}
