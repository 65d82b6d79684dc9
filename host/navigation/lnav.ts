// The legacy navigation message of GPS and QZSS (IS-GPS-200, 20.3; IS-QZSS-PNT, 4.1).

import { GPS } from "../../assembly/contract/constellations.js";
import { systemOf } from "../model/names.js";
import type { KeplerEphemeris } from "../model/orbits.js";
import { nearestTime, WEEK_S } from "../model/time.js";
import { signedBits, unsignedBits } from "./bits.js";
import { inPage, keplerEphemeris, type Layout, readElements, SCALES, unsignedField, uraMetres } from "./kepler.js";
import { PageSet, PageSets, packPages } from "./page-set.js";
import type { NavigationRelay } from "./relay.js";
import { PAGE_WORDS, parity } from "./words.js";

const PREAMBLE = 0x8b;
/** The SV ID of subframe 4, page 18. */
const IONOSPHERE_PAGE = 56;

/** Table 20-XIV: the data bits in each of D25 to D30, and whether D30* or D29* of the word before goes in too. */
const PARITY_DATA = [0xec7cd2, 0x763e69, 0xbb1f34, 0x5d8f9a, 0xaec7cd, 0x2dea27];
const PARITY_CARRY = [2, 1, 2, 1, 1, 2];

const DATA = 0x3fffffc0;
/** The first two words hold the time, and the last two data bits of a subframe only steer its parity. */
const STEADY = Int32Array.of(0, 0, DATA, DATA, DATA, DATA, DATA, DATA, DATA, 0x3fffff00);
/** The word of each subframe that starts with the issue of data. */
const ISSUE_WORDS = [7, 2, 9];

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

function readLnavSubframes(satellite: number, bytes: Uint8Array, sentAt: number): KeplerEphemeris {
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
function readIonospherePage(bytes: Uint8Array, navigation: NavigationRelay): void {
  const byte = (start: number, power: number) => signedBits(bytes, start, 8) * 2 ** power;
  navigation.klobuchar({
    alpha: [byte(68, -30), byte(76, -27), byte(90, -24), byte(98, -24)],
    beta: [byte(106, 11), byte(120, 14), byte(128, 16), byte(136, 16)],
  });
  const [current, next] = [byte(240, 0), byte(270, 0)];
  navigation.leapSchedule({ current, week: unsignedBits(bytes, 248, 8), day: unsignedBits(bytes, 256, 8), next });
}

const firstByte = (word: number): number => (word >> 22) & 255;

/**
 * Receivers give the data bits upright. Where the satellite inverted a word, they invert its parity bits back too,
 * so that those hold D25 to D30 XOR D30*.
 */
function hasParity(words: Int32Array): boolean {
  let carry = 0;
  for (let i = 0; i < PAGE_WORDS; i++) {
    let sent = 0;
    for (let bit = 0; bit < 6; bit++) {
      sent = (sent << 1) | parity(((words[i] >> 6) & PARITY_DATA[bit]) ^ (carry & PARITY_CARRY[bit]));
    }
    if ((words[i] & 63) !== (carry & 1 ? sent ^ 63 : sent)) return false;
    carry = sent & 3;
  }
  return true;
}

export class LnavMessage {
  private readonly sets: PageSets;
  /** Every satellite sends the same, so one set serves all. */
  private readonly ionosphere = new PageSet([STEADY]);

  constructor(private readonly navigation: NavigationRelay) {
    this.sets = new PageSets(navigation.clock, [STEADY, STEADY, STEADY]);
  }

  /** Ten words with 24 data bits and 6 parity bits at the low end of each. */
  read(satellite: number, words: Int32Array, withParity: boolean): void {
    const page = ((words[1] >> 8) & 7) - 1;
    if (firstByte(words[0]) !== PREAMBLE || page < 0 || page > 3) return;
    if (page < 3) {
      const set = this.sets.hear(satellite);
      if (set.holds(page, words) || (withParity && !hasParity(words))) return;
      set.keep(page, words, firstByte(words[ISSUE_WORDS[page]]));
      // The handover word tells when the next subframe starts.
      this.report(satellite, set.takeIfComplete(30), ((words[1] >> 13) & 0x1ffff) * 6);
    } else if ((firstByte(words[2]) & 63) === IONOSPHERE_PAGE && systemOf(satellite) === GPS) {
      // QZSS's coefficients are for Japan or its own region, not the world.
      if (this.ionosphere.holds(0, words) || (withParity && !hasParity(words))) return;
      readIonospherePage(packPages(words, 1, 30), this.navigation);
      // While a leap second is announced, the same page means something else before it and after.
      if (firstByte(words[8]) === firstByte(words[9])) this.ionosphere.keep(0, words, 0);
    }
  }

  private report(satellite: number, bytes: Uint8Array | undefined, secondsOfWeek: number): void {
    if (!bytes) return;
    const { navigation } = this;
    navigation.ephemerisOnceDated(satellite, () =>
      readLnavSubframes(satellite, bytes, nearestTime(secondsOfWeek, WEEK_S, navigation.clock.now)),
    );
  }
}
