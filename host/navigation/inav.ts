// Galileo I/NAV, on E1-B and E5b-I (OS SIS ICD, 4.3).
import type { KeplerEphemeris } from "../model/orbits.js";
import {
  galileoHealth,
  inPage,
  keplerEphemeris,
  type Layout,
  readElements,
  SCALES,
  signedField,
  sisaMetres,
  unsignedField,
} from "./kepler.js";

// Word types 1 to 5 are pages 0 to 4.
// biome-ignore format: a table
const LAYOUT: Layout = {
  toe: inPage(0, 16, 14), m0: inPage(0, 30, 32), eccentricity: inPage(0, 62, 32), sqrtA: inPage(0, 94, 32),
  omega0: inPage(1, 16, 32), i0: inPage(1, 48, 32), omega: inPage(1, 80, 32), iDot: inPage(1, 112, 14),
  omegaDot: inPage(2, 16, 24), deltaN: inPage(2, 40, 16), cuc: inPage(2, 56, 16), cus: inPage(2, 72, 16),
  crc: inPage(2, 88, 16), crs: inPage(2, 104, 16),
  cic: inPage(3, 22, 16), cis: inPage(3, 38, 16), toc: inPage(3, 54, 14), af0: inPage(3, 68, 31),
  af1: inPage(3, 99, 21), af2: inPage(3, 120, 6),
  groupDelay1S: inPage(4, 47, 10),
};

export function readInavWords(satellite: number, bytes: Uint8Array, sentAt: number): KeplerEphemeris {
  const status = (start: number, length: number) => unsignedField(bytes, inPage(4, start, length));
  const issue = unsignedField(bytes, inPage(0, 6, 10));
  return keplerEphemeris(readElements(bytes, LAYOUT, SCALES.galileo), {
    satellite,
    message: "INAV",
    sentAt,
    iode: issue,
    iodc: issue,
    health: galileoHealth("E5b", status(71, 1), status(67, 2)) | galileoHealth("E1B", status(72, 1), status(69, 2)),
    accuracyM: sisaMetres(unsignedField(bytes, inPage(2, 120, 8))),
    groupDelay2S: signedField(bytes, inPage(4, 57, 10)) * SCALES.galileo.groupDelay1S,
  });
}
