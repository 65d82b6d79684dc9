// Galileo I/NAV, on E1-B and E5b-I (OS SIS ICD, 4.3).

import type { KeplerEphemeris } from "../model/orbits.js";
import { crcRemainder, galileoTime } from "./galileo.js";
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
import { PageSets } from "./page-set.js";
import type { NavigationRelay } from "./relay.js";
import { bitsFrom, firstBits, newPage, wordBits } from "./words.js";

/** The CRC covers the even half without its tail, and the odd half up to the CRC's own end. */
const EVEN_BITS = 114;
const ODD_BITS = 106;
/** It has no issue number. */
const STATUS_WORD = 5;
const UTC_WORD = 6;
const STATUS_TIME_START = 73;
const WHOLE = firstBits(128);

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

function readInavWords(satellite: number, bytes: Uint8Array, sentAt: number): KeplerEphemeris {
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

function isSound(words: Int32Array, oddStart: number): boolean {
  return crcRemainder(words, oddStart, oddStart + ODD_BITS, crcRemainder(words, 0, EVEN_BITS)) === 0;
}

export class InavMessage {
  private readonly sets: PageSets;
  /** The 128 bits of a word, joined from the two halves of its page. */
  private readonly word = newPage();

  constructor(private readonly navigation: NavigationRelay) {
    this.sets = new PageSets(navigation.clock, [WHOLE, WHOLE, WHOLE, WHOLE, firstBits(STATUS_TIME_START)]);
  }

  /** A page's even half from bit 0 of `words`, and its odd half from bit `oddStart`. */
  read(satellite: number, words: Int32Array, oddStart: number): void {
    // The two bits before the type are zero in the even half of a nominal page.
    const type = words[0] >>> 24;
    if (type < 1 || type > UTC_WORD || wordBits(words, oddStart, 2) !== 0b10) return;
    const { word, navigation } = this;
    const { clock } = navigation;
    for (let i = 0; i < 3; i++) word[i] = (words[i] << 2) | (words[i + 1] >>> 30);
    word[3] = ((words[3] << 2) & ~0xffff) | wordBits(words, oddStart + 2, 16);
    if (type === UTC_WORD) {
      const current = bitsFrom(word, 62) >> 24;
      const next = bitsFrom(word, 97) >> 24;
      if ((current === next && current === navigation.leapCount) || !isSound(words, oddStart)) return;
      navigation.leapSchedule({ current, week: wordBits(word, 86, 8), day: wordBits(word, 94, 3), next });
      return;
    }
    if (type === STATUS_WORD && !clock.tagged && isSound(words, oddStart)) {
      clock.suggest(galileoTime(word, STATUS_TIME_START));
    }
    const set = this.sets.hear(satellite);
    if (set.holds(type - 1, word) || !isSound(words, oddStart)) return;
    set.keep(type - 1, word, wordBits(word, 6, 10));
    const bytes = set.takeIfComplete(32, 1);
    if (bytes) navigation.ephemeris(readInavWords(satellite, bytes, Math.round(clock.now)));
  }
}
