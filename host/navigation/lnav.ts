// The legacy navigation message of GPS and QZSS (IS-GPS-200, 20.3; IS-QZSS-PNT, 4.1).
import { systemOf } from "../model/names.js";
import type { KeplerEphemeris } from "../model/orbits.js";
import { GPS } from "../model/signals.js";
import { nearestTime, WEEK_S } from "../model/time.js";
import { parity, signedBits, unsignedBits } from "./bits.js";
import { inPage, keplerEphemeris, type Layout, readElements, SCALES, unsignedField, uraMetres } from "./kepler.js";
import { PageSet, PageSets, packPages } from "./pages.js";
import type { Reporter } from "./reporter.js";

const PREAMBLE = 0x8b;
/** The SV ID of subframe 4, page 18. */
const IONOSPHERE_PAGE = 56;

/** Table 20-XIV: the data bits in each of D25 to D30, and whether D30* or D29* of the word before goes in too. */
const PARITY_DATA = [0xec7cd2, 0x763e69, 0xbb1f34, 0x5d8f9a, 0xaec7cd, 0x2dea27];
const PARITY_CARRY = [2, 1, 2, 1, 1, 2];

const DATA = 0x3fffffc0;
/** The first two words hold the time, and the last two data bits of a subframe only steer its parity. */
const STEADY = [0, 0, DATA, DATA, DATA, DATA, DATA, DATA, DATA, 0x3fffff00];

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
/** The word of each subframe that starts with the issue of data. */
const ISSUE_WORDS = [7, 2, 9];

/**
 * Receivers give the data bits upright. Where the satellite inverted a word, they invert its parity bits back too,
 * so that those hold D25 to D30 XOR D30*.
 */
function hasParity(words: Int32Array): boolean {
  let carry = 0;
  for (let i = 0; i < 10; i++) {
    const data = (words[i] >>> 6) & 0xffffff;
    let sent = 0;
    for (let bit = 0; bit < 6; bit++)
      sent = (sent << 1) | parity((data & PARITY_DATA[bit]) ^ (carry & PARITY_CARRY[bit]));
    if ((words[i] & 63) !== (carry & 1 ? sent ^ 63 : sent)) return false;
    carry = sent & 3;
  }
  return true;
}

/** The shortest span for which the orbit is fitted (table 20-XII). */
export function fitHours(satellite: number, flag: number): number {
  return systemOf(satellite) === GPS ? 4 + 2 * flag : 2 + 2 * flag;
}

function readEphemeris(satellite: number, bytes: Uint8Array, sentAt: number): KeplerEphemeris {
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

export class LnavDecoder {
  private readonly sets = new PageSets({ wordBits: 30, steadyBits: [STEADY, STEADY, STEADY] });
  /** Every satellite sends the same. */
  private readonly ionosphere = new PageSet({ wordBits: 30, steadyBits: [STEADY] });

  constructor(private readonly reporter: Reporter) {}

  /** Ten words with 24 data bits and 6 parity bits at the low end of each. */
  subframe(satellite: number, words: Int32Array, withParity = true): void {
    const page = ((words[1] >>> 8) & 7) - 1;
    if (((words[0] >>> 22) & 255) !== PREAMBLE || page < 0 || page > 3) return;
    if (page === 3) {
      // QZSS's coefficients are for Japan or its own region, not the world.
      if (((words[2] >>> 22) & 63) === IONOSPHERE_PAGE && systemOf(satellite) === GPS)
        this.ionosphereAndUtc(words, withParity);
      return;
    }
    const { clock } = this.reporter;
    const set = this.sets.of(satellite, clock.now);
    if (set.holds(page, words) || (withParity && !hasParity(words))) return;
    set.store(page, words, (words[ISSUE_WORDS[page]] >>> 22) & 255);
    const bytes = set.take();
    if (!bytes) return;
    // The handover word tells when the next subframe starts.
    const secondsOfWeek = ((words[1] >>> 13) & 0x1ffff) * 6;
    clock.whenKnown(set, () =>
      this.reporter.ephemeris(readEphemeris(satellite, bytes, nearestTime(secondsOfWeek, WEEK_S, clock.now))),
    );
  }

  /** Subframe 4, page 18 (tables 20-IX and 20-X). */
  private ionosphereAndUtc(words: Int32Array, withParity: boolean): void {
    const set = this.ionosphere;
    if (set.holds(0, words) || (withParity && !hasParity(words))) return;
    const bytes = packPages(words, 30);
    const byte = (start: number, power: number) => signedBits(bytes, start, 8) * 2 ** power;
    this.reporter.klobuchar({
      alpha: [byte(68, -30), byte(76, -27), byte(90, -24), byte(98, -24)],
      beta: [byte(106, 11), byte(120, 14), byte(128, 16), byte(136, 16)],
    });
    const [current, next] = [byte(240, 0), byte(270, 0)];
    this.reporter.leapSchedule({ current, week: unsignedBits(bytes, 248, 8), day: unsignedBits(bytes, 256, 8), next });
    // While a leap second is announced, the same page means something else before it and after.
    if (current === next) set.store(0, words, 0);
  }
}
