// Galileo F/NAV, on E5a-I (OS SIS ICD, 4.2).
import type { KeplerEphemeris } from "../model/orbits.js";
import { unsignedBits, wordBits } from "./bits.js";
import { firstBits, hasCrc, systemTime } from "./galileo.js";
import { galileoHealth, inPage, keplerEphemeris, type Layout, readElements, SCALES, sisaMetres } from "./kepler.js";
import { PageSets } from "./pages.js";
import type { Reporter } from "./reporter.js";

/** A page up to the end of its CRC. */
const CHECKED_BITS = 238;
const CLOCK_TIME_START = 155;
/** Follows the time in the first page. */
const DATA_VALIDITY_BIT = 187;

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

const STEADY_BITS = [
  [...firstBits(CLOCK_TIME_START), 1 << (31 - (DATA_VALIDITY_BIT & 31))],
  firstBits(182),
  firstBits(174),
  firstBits(48),
];

function readEphemeris(satellite: number, bytes: Uint8Array, sentAt: number): KeplerEphemeris {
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

export class FnavDecoder {
  private readonly sets = new PageSets({ wordBits: 32, steadyBits: STEADY_BITS });

  constructor(private readonly reporter: Reporter) {}

  /** A page without its synchronisation pattern, from bit 0 of `words`. */
  page(satellite: number, words: Int32Array): void {
    const page = (words[0] >>> 26) - 1;
    if (page < 0 || page >= STEADY_BITS.length) return;
    const { clock } = this.reporter;
    if (page === 0 && !clock.tagged && hasCrc(words, CHECKED_BITS)) clock.suggest(systemTime(words, CLOCK_TIME_START));
    const set = this.sets.of(satellite, clock.now);
    if (set.holds(page, words) || !hasCrc(words, CHECKED_BITS)) return;
    set.store(page, words, wordBits(words, page === 0 ? 12 : 6, 10));
    const bytes = set.take();
    if (bytes) this.reporter.ephemeris(readEphemeris(satellite, bytes, Math.round(clock.now)));
  }
}
