// Galileo F/NAV, on E5a-I (OS SIS ICD, 4.2).
import type { KeplerEphemeris } from "../model/orbits.js";
import { unsignedBits } from "./bits.js";
import { galileoHealth, inPage, keplerEphemeris, type Layout, readElements, SCALES, sisaMetres } from "./kepler.js";

// Page types 1 to 4 are pages 0 to 3.
// biome-ignore format: a table
const LAYOUT: Layout = {
  toc: inPage(0, 22, 14), af0: inPage(0, 36, 31), af1: inPage(0, 67, 21), af2: inPage(0, 88, 6),
  groupDelay1S: inPage(0, 143, 10),
  m0: inPage(1, 16, 32), omegaDot: inPage(1, 48, 24), eccentricity: inPage(1, 72, 32), sqrtA: inPage(1, 104, 32),
  omega0: inPage(1, 136, 32), iDot: inPage(1, 168, 14),
  i0: inPage(2, 16, 32), omega: inPage(2, 48, 32), deltaN: inPage(2, 80, 16), cuc: inPage(2, 96, 16),
  cus: inPage(2, 112, 16), crc: inPage(2, 128, 16), crs: inPage(2, 144, 16), toe: inPage(2, 160, 14),
  cic: inPage(3, 16, 16), cis: inPage(3, 32, 16),
};

export function readFnavPages(satellite: number, bytes: Uint8Array, sentAt: number): KeplerEphemeris {
  const issue = unsignedBits(bytes, 12, 10);
  return keplerEphemeris(readElements(bytes, LAYOUT, SCALES.galileo), {
    satellite,
    message: "FNAV",
    sentAt,
    iode: issue,
    iodc: issue,
    health: galileoHealth("E5a", unsignedBits(bytes, 187, 1), unsignedBits(bytes, 153, 2)),
    accuracyM: sisaMetres(unsignedBits(bytes, 94, 8)),
  });
}
