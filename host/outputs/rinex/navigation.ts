// RINEX 3.04 navigation files (tables A5 to A14).

import { QZSS } from "../../../assembly/contract/constellations.js";
import { satelliteName, systemOf } from "../../model/names.js";
import type { Ephemeris, GlonassEphemeris, KeplerEphemeris, Klobuchar } from "../../model/orbits.js";
import { BEIDOU_FIRST_WEEK, BEIDOU_OFFSET_S, leapSecondsAt, WEEK_S } from "../../model/time.js";
import { closingLines, dateText, headerLine, type Origin, openingLines, scientific, timeParts } from "./text.js";

/** Which of Galileo's signals and clocks a record is from: E1-B and E5b, or E5a. */
const GALILEO_SOURCES = { INAV: 0b10_0000_0101, FNAV: 0b01_0000_0010 };
const GLONASS_FRAME_S = 30;
const UNKNOWN_SENDING_TIME = 0.9999e9;

type Values = (number | undefined)[];

export function navigationHeader(origin: Origin, klobuchar?: Klobuchar, leapSeconds?: number): string {
  const line = (name: string, values: readonly number[]) =>
    headerLine(`${name} ${values.map((value) => scientific(value, 12, 4)).join("")}`, "IONOSPHERIC CORR");
  const ionosphere = klobuchar ? line("GPSA", klobuchar.alpha) + line("GPSB", klobuchar.beta) : "";
  return openingLines("N: GNSS NAV DATA", origin) + ionosphere + closingLines(leapSeconds);
}

/** A value that is not known is left blank. */
function record(satellite: number, time: number, lines: Values[]): string {
  const lead = `${satelliteName(satellite)} ${dateText(timeParts(Math.round(time)))}`;
  const text = (value: number | undefined) => (value === undefined ? " ".repeat(19) : scientific(value, 19, 12));
  return lines.map((values, index) => `${index === 0 ? lead : "    "}${values.map(text).join("")}\n`).join("");
}

/** The last three lines, in which the systems differ. */
function statusLines(orbit: KeplerEphemeris, week: number, sentAt: number): Values[] {
  const { message, iDot, accuracyM, health, groupDelay1S, groupDelay2S = 0, iodc, fitHours } = orbit;
  if (message === "INAV" || message === "FNAV") {
    return [[iDot, GALILEO_SOURCES[message], week], [accuracyM, health, groupDelay1S, groupDelay2S], [sentAt]];
  }
  if (message !== "LNAV") {
    return [
      [iDot, 0, week - BEIDOU_FIRST_WEEK, 0],
      [accuracyM, health, groupDelay1S, groupDelay2S],
      [sentAt, iodc],
    ];
  }
  const fit = systemOf(orbit.satellite) === QZSS ? Number((fitHours ?? 2) > 2) : fitHours;
  return [
    [iDot, undefined, week],
    [accuracyM, health, groupDelay1S, iodc],
    [sentAt, fit],
  ];
}

function keplerRecord(orbit: KeplerEphemeris): string {
  const offsetS = orbit.message === "D1" || orbit.message === "D2" ? BEIDOU_OFFSET_S : 0;
  const week = Math.floor((orbit.toe - offsetS) / WEEK_S);
  const weekStart = week * WEEK_S + offsetS;
  return record(orbit.satellite, orbit.toc - offsetS, [
    [orbit.af0, orbit.af1, orbit.af2],
    [orbit.iode, orbit.crs, orbit.deltaN, orbit.m0],
    [orbit.cuc, orbit.eccentricity, orbit.cus, orbit.sqrtA],
    [orbit.toe - weekStart, orbit.cic, orbit.omega0, orbit.cis],
    [orbit.i0, orbit.crc, orbit.omega, orbit.omegaDot],
    ...statusLines(orbit, week, orbit.sentAt === undefined ? UNKNOWN_SENDING_TIME : orbit.sentAt - weekStart),
  ]);
}

/** In UTC and kilometres. */
function glonassRecord(orbit: GlonassEphemeris): string {
  const { positionM, velocityMps, accelerationMps2, toe, sentAt = toe } = orbit;
  const leapSeconds = leapSecondsAt(toe);
  const frameStart = Math.floor((sentAt - leapSeconds) / GLONASS_FRAME_S) * GLONASS_FRAME_S;
  const axes = [orbit.health, orbit.channel, orbit.ageDays].map((last, axis) => [
    positionM[axis] / 1000,
    velocityMps[axis] / 1000,
    accelerationMps2[axis] / 1000,
    last,
  ]);
  return record(orbit.satellite, toe - leapSeconds, [[orbit.clockBiasS, orbit.gamma, frameStart % WEEK_S], ...axes]);
}

export function navigationRecord(ephemeris: Ephemeris): string {
  return ephemeris.kind === "kepler" ? keplerRecord(ephemeris) : glonassRecord(ephemeris);
}
