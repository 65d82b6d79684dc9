// The legacy navigation message of GPS and QZSS (IS-GPS-200, 20.3; IS-QZSS-PNT, 4.1).

import { GPS } from "../../assembly/contract/constellations.js";
import { systemOf } from "../model/names.js";
import type { KeplerEphemeris } from "../model/orbits.js";
import { signedBits, unsignedBits } from "./bits.js";
import { inPage, keplerEphemeris, type Layout, readElements, SCALES, unsignedField, uraMetres } from "./kepler.js";
import type { Reporter } from "./reporter.js";

// Figure 20-1.
// biome-ignore format: a table
const LAYOUT: Layout = {
  groupDelay1S: inPage(0, 196, 8), toc: inPage(0, 218, 16), af2: inPage(0, 240, 8), af1: inPage(0, 248, 16),
  af0: inPage(0, 270, 22),
  crs: inPage(1, 68, 16), deltaN: inPage(1, 90, 16), m0: inPage(1, 106, 8, 120, 24), cuc: inPage(1, 150, 16),
  eccentricity: inPage(1, 166, 8, 180, 24), cus: inPage(1, 210, 16), sqrtA: inPage(1, 226, 8, 240, 24),
  toe: inPage(1, 270, 16),
  cic: inPage(2, 60, 16), omega0: inPage(2, 76, 8, 90, 24), cis: inPage(2, 120, 16), i0: inPage(2, 136, 8, 150, 24),
  crc: inPage(2, 180, 16), omega: inPage(2, 196, 8, 210, 24), omegaDot: inPage(2, 240, 24), iDot: inPage(2, 278, 14),
};

/** The shortest span for which the orbit is fitted (table 20-XII). */
export function fitHours(satellite: number, flag: number): number {
  return systemOf(satellite) === GPS ? 4 + 2 * flag : 2 + 2 * flag;
}

export function readLnavSubframes(satellite: number, bytes: Uint8Array, sentAt: number): KeplerEphemeris {
  return keplerEphemeris(readElements(bytes, LAYOUT, SCALES.lnav), {
    satellite,
    message: "LNAV",
    sentAt,
    iode: unsignedField(bytes, inPage(1, 60, 8)),
    iodc: unsignedField(bytes, inPage(0, 82, 2, 210, 8)),
    health: unsignedBits(bytes, 76, 6),
    accuracyM: uraMetres(unsignedBits(bytes, 72, 4)),
    fitHours: fitHours(satellite, unsignedField(bytes, inPage(1, 286, 1))),
  });
}

/** Subframe 4, page 18 (tables 20-IX and 20-X). */
export function readIonospherePage(bytes: Uint8Array, reporter: Reporter): void {
  const byte = (start: number, power: number) => signedBits(bytes, start, 8) * 2 ** power;
  reporter.klobuchar({
    alpha: [byte(68, -30), byte(76, -27), byte(90, -24), byte(98, -24)],
    beta: [byte(106, 11), byte(120, 14), byte(128, 16), byte(136, 16)],
  });
  const [current, next] = [byte(240, 0), byte(270, 0)];
  reporter.leapSchedule({ current, week: unsignedBits(bytes, 248, 8), day: unsignedBits(bytes, 256, 8), next });
}
