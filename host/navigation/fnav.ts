// Galileo F/NAV, on E5a-I (OS SIS ICD, 4.2).

import type { KeplerEphemeris } from "../model/orbits.js";
import { unsignedBits } from "./bits.js";
import { crcRemainder, galileoTime } from "./galileo.js";
import { galileoHealth, inPage, keplerEphemeris, type Layout, readElements, SCALES, sisaMetres } from "./kepler.js";
import { PageSets } from "./page-set.js";
import type { NavigationRelay } from "./relay.js";
import { firstBits, wordBits } from "./words.js";

/** A page up to the end of its CRC. */
const CHECKED_BITS = 238;
const TIME_START = 155;
/** Follows the time in the first page. */
const DATA_VALIDITY_BIT = 187;
const CLOCK_BITS = Int32Array.of(...firstBits(TIME_START), 1 << (~DATA_VALIDITY_BIT & 31));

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

function readFnavPages(satellite: number, bytes: Uint8Array, sentAt: number): KeplerEphemeris {
  const issue = unsignedBits(bytes, 12, 10);
  return keplerEphemeris(readElements(bytes, LAYOUT, SCALES.galileo), {
    satellite,
    message: "FNAV",
    sentAt,
    iode: issue,
    iodc: issue,
    health: galileoHealth("E5a", unsignedBits(bytes, DATA_VALIDITY_BIT, 1), unsignedBits(bytes, 153, 2)),
    accuracyM: sisaMetres(unsignedBits(bytes, 94, 8)),
  });
}

const isSound = (words: Int32Array): boolean => crcRemainder(words, 0, CHECKED_BITS) === 0;

export class FnavMessage {
  private readonly sets: PageSets;

  constructor(private readonly navigation: NavigationRelay) {
    this.sets = new PageSets(navigation.clock, [CLOCK_BITS, firstBits(182), firstBits(174), firstBits(48)]);
  }

  /** A page without its synchronisation pattern. */
  read(satellite: number, words: Int32Array): void {
    const { clock } = this.navigation;
    const page = (words[0] >>> 26) - 1;
    if (page < 0 || page > 3) return;
    if (page === 0 && !clock.tagged && isSound(words)) clock.suggest(galileoTime(words, TIME_START));
    const set = this.sets.hear(satellite);
    if (set.holds(page, words) || !isSound(words)) return;
    set.keep(page, words, wordBits(words, page === 0 ? 12 : 6, 10));
    const bytes = set.takeIfComplete(32);
    if (bytes) this.navigation.ephemeris(readFnavPages(satellite, bytes, Math.round(clock.now)));
  }
}
