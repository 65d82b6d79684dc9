// BeiDou's D1 and D2 messages, on B1I, B2I and B3I (BDS-SIS-ICD-B1I, chapter 5).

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
import { PageSets } from "./page-set.js";
import type { NavigationRelay } from "./relay.js";

const PREAMBLE = 0x712;
/** X⁴ + X + 1, of the BCH(15,11) code. */
const GENERATOR = 0b10011;

const DATA = 0x3fffff00;
/** The seconds of the week fill the first word and half of the second. */
const D1_STEADY = Int32Array.of(0, 0x0003ff00, DATA, DATA, DATA, DATA, DATA, DATA, DATA, DATA);
/** D2's subframe 1 has its data in the first five words. */
const D2_STEADY = D1_STEADY.slice(0, 5);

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

/** The geostationary satellites send D2. */
export function beidouMessage(satellite: number): "D1" | "D2" {
  return numberOf(satellite) <= 5 || numberOf(satellite) >= 59 ? "D2" : "D1";
}

export function beidouTime(week: number, secondsOfWeek: number): number {
  return (BEIDOU_FIRST_WEEK + week) * WEEK_S + secondsOfWeek + BEIDOU_OFFSET_S;
}

function readBeidouPages(satellite: number, bytes: Uint8Array, sentAt: number): KeplerEphemeris {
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

function isCodeword(bits: number): boolean {
  let remainder = bits;
  for (let shift = 10; shift >= 0; shift--) remainder ^= ((remainder >> (shift + 4)) & 1) * (GENERATOR << shift);
  return remainder === 0;
}

/** The first word ends in one codeword. The others hold the data bits of two, then the parity bits of both. */
function hasParity(words: Int32Array, count: number): boolean {
  for (let i = 1; i < count; i++) {
    const first = ((words[i] >> 15) & 0x7ff0) | ((words[i] >> 4) & 15);
    const second = ((words[i] >> 4) & 0x7ff0) | (words[i] & 15);
    if (!isCodeword(first) || !isCodeword(second)) return false;
  }
  return isCodeword(words[0] & 0x7fff);
}

export class BeidouMessage {
  private readonly d1Sets: PageSets;
  private readonly d2Sets: PageSets;

  constructor(private readonly navigation: NavigationRelay) {
    this.d1Sets = new PageSets(navigation.clock, [D1_STEADY, D1_STEADY, D1_STEADY]);
    this.d2Sets = new PageSets(
      navigation.clock,
      Array.from({ length: 10 }, () => D2_STEADY),
    );
  }

  /** Ten de-interleaved words of 30 bits. */
  read(satellite: number, words: Int32Array): void {
    if (((words[0] >> 19) & 0x7ff) !== PREAMBLE) return;
    const isD1 = beidouMessage(satellite) === "D1";
    const subframe = (words[0] >> 12) & 7;
    const page = isD1 ? subframe - 1 : ((words[1] >> 14) & 15) - 1;
    if (page < 0 || (isD1 ? page > 2 : page > 9 || subframe !== 1)) return;

    const { clock } = this.navigation;
    const set = (isD1 ? this.d1Sets : this.d2Sets).hear(satellite);
    const givesDate = page === 0 && !clock.tagged;
    if ((!set.changed && !givesDate && set.holds(page, words)) || !hasParity(words, isD1 ? 10 : 5)) return;
    const secondsOfWeek = (((words[0] >> 4) & 255) << 12) | ((words[1] >> 18) & 0xfff);
    if (givesDate) clock.suggest(beidouTime((words[2] >> (isD1 ? 17 : 13)) & 0x1fff, secondsOfWeek));
    // No issue number ties the pages together, but new ones start on the hour.
    set.keepUnnumbered(page, words, Math.floor(secondsOfWeek / 3600));
    const bytes = set.takeIfComplete(30);
    if (bytes) this.navigation.ephemeris(readBeidouPages(satellite, bytes, Math.round(clock.now)));
  }
}
