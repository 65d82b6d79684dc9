// BeiDou's D1 and D2 messages, on B1I, B2I and B3I (BDS-SIS-ICD-B1I, chapter 5).
import { sendsD2 } from "../../assembly/contract/frame-layout.js";
import { numberOf } from "../model/names.js";
import type { KeplerEphemeris } from "../model/orbits.js";
import { BEIDOU_FIRST_WEEK, BEIDOU_OFFSET_S, WEEK_S } from "../model/time.js";
import {
  type Field,
  inPage,
  keplerEphemeris,
  type Layout,
  readElements,
  SCALES,
  signedField,
  unsignedField,
  uraMetres,
} from "./kepler.js";

interface Format extends Layout {
  health: Field;
  clockAge: Field;
  accuracy: Field;
  groupDelay2: Field;
  orbitAge: Field;
}

// Subframes 1 to 3 are pages 0 to 2.
// biome-ignore format: a table
const D1: Format = {
  health: inPage(0, 42, 1), clockAge: inPage(0, 43, 5), accuracy: inPage(0, 48, 4), toc: inPage(0, 73, 9, 90, 8),
  groupDelay1S: inPage(0, 98, 10), groupDelay2: inPage(0, 108, 4, 120, 6), af2: inPage(0, 214, 11),
  af0: inPage(0, 225, 7, 240, 17), af1: inPage(0, 257, 5, 270, 17), orbitAge: inPage(0, 287, 5),
  deltaN: inPage(1, 42, 10, 60, 6), cuc: inPage(1, 66, 16, 90, 2), m0: inPage(1, 92, 20, 120, 12),
  eccentricity: inPage(1, 132, 10, 150, 22), cus: inPage(1, 180, 18), crc: inPage(1, 198, 4, 210, 14),
  crs: inPage(1, 224, 8, 240, 10), sqrtA: inPage(1, 250, 12, 270, 20),
  toe: [...inPage(1, 290, 2), ...inPage(2, 42, 10, 60, 5)],
  i0: inPage(2, 65, 17, 90, 15), cic: inPage(2, 105, 7, 120, 11), omegaDot: inPage(2, 131, 11, 150, 13),
  cis: inPage(2, 163, 9, 180, 9), iDot: inPage(2, 189, 13, 210, 1), omega0: inPage(2, 211, 21, 240, 11),
  omega: inPage(2, 251, 11, 270, 21),
};

// Pages 1 to 10 of subframe 1 are pages 0 to 9.
// biome-ignore format: a table
const D2: Format = {
  health: inPage(0, 46, 1), clockAge: inPage(0, 47, 5), accuracy: inPage(0, 60, 4), toc: inPage(0, 77, 5, 90, 12),
  groupDelay1S: inPage(0, 102, 10), groupDelay2: inPage(0, 120, 10),
  af0: inPage(2, 100, 12, 120, 12), af1: [...inPage(2, 132, 4), ...inPage(3, 46, 6, 60, 12)],
  af2: inPage(3, 72, 10, 90, 1), orbitAge: inPage(3, 91, 5), deltaN: inPage(3, 96, 16),
  cuc: [...inPage(3, 120, 14), ...inPage(4, 46, 4)],
  m0: inPage(4, 50, 2, 60, 22, 90, 8), cus: inPage(4, 98, 14, 120, 4),
  eccentricity: [...inPage(4, 124, 10), ...inPage(5, 46, 6, 60, 16)],
  sqrtA: inPage(5, 76, 6, 90, 22, 120, 4), cic: [...inPage(5, 124, 10), ...inPage(6, 46, 6, 60, 2)],
  cis: inPage(6, 62, 18), toe: inPage(6, 80, 2, 90, 15), i0: [...inPage(6, 105, 7, 120, 14), ...inPage(7, 46, 6, 60, 5)],
  crc: inPage(7, 65, 17, 90, 1), crs: inPage(7, 91, 18), omegaDot: [...inPage(7, 109, 3, 120, 16), ...inPage(8, 46, 5)],
  omega0: inPage(8, 51, 1, 60, 22, 90, 9), omega: [...inPage(8, 99, 13, 120, 14), ...inPage(9, 46, 5)],
  iDot: inPage(9, 51, 1, 60, 13),
};

export function beidouMessage(satellite: number): "D1" | "D2" {
  return sendsD2(numberOf(satellite)) ? "D2" : "D1";
}

export function beidouTime(week: number, secondsOfWeek: number): number {
  return (BEIDOU_FIRST_WEEK + week) * WEEK_S + secondsOfWeek + BEIDOU_OFFSET_S;
}

export function readBeidouPages(satellite: number, bytes: Uint8Array, sentAt: number): KeplerEphemeris {
  const message = beidouMessage(satellite);
  const format = message === "D1" ? D1 : D2;
  return keplerEphemeris(readElements(bytes, format, SCALES.beidou), {
    satellite,
    message,
    sentAt,
    iode: unsignedField(bytes, format.orbitAge),
    iodc: unsignedField(bytes, format.clockAge),
    health: unsignedField(bytes, format.health),
    accuracyM: uraMetres(unsignedField(bytes, format.accuracy)),
    groupDelay2S: signedField(bytes, format.groupDelay2) * SCALES.beidou.groupDelay1S,
  });
}
