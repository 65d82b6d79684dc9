// From the numbers of a navigation record to an ephemeris (RINEX 3.05 tables A6 to A14).
import { BEIDOU, CONSTELLATIONS, GALILEO, GPS, QZSS } from "../../../assembly/contract/constellations.js";
import { numberOf, systemOf } from "../../model/names.js";
import type { Ephemeris, GlonassEphemeris, KeplerEphemeris, Vector } from "../../model/orbits.js";
import { DAY_S, nearestTime, utcToGps, WEEK_S } from "../../model/time.js";
import { isChannel } from "./observation-header.js";

/** A record's numbers, four to a line. The first is its time; a blank or unreadable one is NaN. */
type Numbers = Float64Array;

const GALILEO_FNAV = 2;
const GALILEO_INAV_CLOCK = 512;
/** RINEX writes 0.9999E9 for what is not known. */
const UNKNOWN = 9e8;
const MAX_GROUP_DELAY_S = 1e-6;

/** The size that each of a Kepler record's first 21 numbers stays below, by a wide margin. */
// biome-ignore format: a row is a line of the record
const KEPLER_LIMITS = [
  Infinity, 0.1,  1e-6, 1e-9,
  1e4,      1e4,  1e-6, 7,
  1e-3,     0.5,  1e-3, 7000,
  1e7,      1e-3, 7,    1e-3,
  7,        1e4,  7,    1e-5,
  1e-7,
];
// biome-ignore format: a row is a line of the record
const GLONASS_LIMITS = [
  Infinity, 0.1, 1e-6, Infinity,
  5e4,      10,  1e-6, Infinity,
  5e4,      10,  1e-6, 256,
  5e4,      10,  1e-6,
];

function isWithin(numbers: Numbers, limits: readonly number[]): boolean {
  for (let index = 0; index < limits.length; index++) if (!(Math.abs(numbers[index]) < limits[index])) return false;
  return true;
}

function groupDelay(seconds: number): number | undefined {
  return Math.abs(seconds) < MAX_GROUP_DELAY_S ? seconds : undefined;
}

function messageOf(satellite: number, sources: number): KeplerEphemeris["message"] {
  const system = systemOf(satellite);
  if (system === GALILEO) return sources & GALILEO_FNAV && !(sources & GALILEO_INAV_CLOCK) ? "FNAV" : "INAV";
  if (system === BEIDOU) return numberOf(satellite) <= 5 || numberOf(satellite) >= 59 ? "D2" : "D1";
  return "LNAV";
}

/** Merged files hold each Galileo I/NAV orbit up to three times in a row, once for each way it was received. */
export function repeats(last: Ephemeris, satellite: number, numbers: Numbers): boolean {
  if (last.kind !== "kepler" || last.satellite !== satellite || last.toc !== numbers[0]) return false;
  return last.iode === numbers[4] && last.health === numbers[25] && last.message === messageOf(satellite, numbers[21]);
}

/** QZSS has a flag here, and some writers put GPS's flag in place of its hours. */
function fitHoursOf(system: number, written: number): number | undefined {
  if (system === QZSS) return written === 0 ? 2 : undefined;
  return system === GPS && written >= 4 && written < 200 ? written : undefined;
}

/** Undefined if the numbers describe no orbit. */
export function keplerEphemeris(satellite: number, numbers: Numbers): KeplerEphemeris | undefined {
  if (!isWithin(numbers, KEPLER_LIMITS) || numbers[11] < 4000 || numbers[9] < 0) return undefined;
  const system = systemOf(satellite);
  const message = messageOf(satellite, numbers[21]);
  const offsetS = CONSTELLATIONS[system].timeOffsetS;
  // Writers disagree on what the week number counts, so the record's own date places each time of week.
  const toc = numbers[0];
  const toe = nearestTime(numbers[12], WEEK_S, toc);
  if (Math.abs(toe - toc) > DAY_S) return undefined;
  const iode = Math.round(numbers[4]);
  const secondDelayS = groupDelay(numbers[27]);
  return {
    kind: "kepler",
    satellite,
    message,
    toe: toe + offsetS,
    toc: toc + offsetS,
    sentAt: Math.abs(numbers[28]) < UNKNOWN ? nearestTime(numbers[28], WEEK_S, toe) + offsetS : undefined,
    iode,
    iodc: system === GALILEO ? iode : numbers[system === BEIDOU ? 29 : 27] | 0,
    health: numbers[25] | 0,
    accuracyM: numbers[24] || 0,
    fitHours: fitHoursOf(system, numbers[29]),
    sqrtA: numbers[11],
    eccentricity: numbers[9],
    i0: numbers[16],
    omega0: numbers[14],
    omega: numbers[18],
    m0: numbers[7],
    deltaN: numbers[6],
    omegaDot: numbers[19],
    iDot: numbers[20],
    cuc: numbers[8],
    cus: numbers[10],
    crc: numbers[17],
    crs: numbers[5],
    cic: numbers[13],
    cis: numbers[15],
    af0: numbers[1],
    af1: numbers[2],
    af2: numbers[3],
    groupDelay1S: groupDelay(numbers[26]) ?? 0,
    groupDelay2S: message === "INAV" || system === BEIDOU ? secondDelayS : undefined,
  };
}

/** Undefined if the numbers describe no orbit. */
export function glonassEphemeris(satellite: number, numbers: Numbers): GlonassEphemeris | undefined {
  const metres = (first: number): Vector => [numbers[first] * 1e3, numbers[first + 4] * 1e3, numbers[first + 8] * 1e3];
  // Some receivers write a negative channel as an unsigned byte.
  const channel = numbers[11] > 128 ? numbers[11] - 256 : numbers[11];
  const radiusKm = Math.sqrt(numbers[4] ** 2 + numbers[8] ** 2 + numbers[12] ** 2);
  if (!isWithin(numbers, GLONASS_LIMITS) || !isChannel(channel) || radiusKm < 2e4) return undefined;
  return {
    kind: "glonass",
    satellite,
    channel,
    toe: utcToGps(numbers[0]),
    // Seconds of the day in RINEX 2, of the week later.
    sentAt: Math.abs(numbers[3]) < UNKNOWN ? utcToGps(nearestTime(numbers[3], DAY_S, numbers[0])) : undefined,
    health: numbers[7] | 0,
    ageDays: numbers[15] | 0,
    positionM: metres(4),
    velocityMps: metres(5),
    accelerationMps2: metres(6),
    clockBiasS: numbers[1],
    gamma: numbers[2],
    groupDelay1S: groupDelay(numbers[17]),
  };
}
