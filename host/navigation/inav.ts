// Galileo I/NAV, on E1-B and E5b-I (OS SIS ICD, 4.3).
import type { KeplerEphemeris } from "../model/orbits.js";
import { twosComplement, wordBits } from "./bits.js";
import { firstBits, hasCrc, systemTime } from "./galileo.js";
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
import { PageSets } from "./pages.js";
import type { Reporter } from "./reporter.js";

/** The even half without its tail, and the odd half up to the end of the CRC. */
const EVEN_BITS = 114;
const CHECKED_BITS = 220;

const ORBIT_WORDS = 4;
const STATUS_WORD = 5;
const UTC_WORD = 6;
const STATUS_TIME_START = 73;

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

function readEphemeris(satellite: number, bytes: Uint8Array, sentAt: number): KeplerEphemeris {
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

export class InavDecoder {
  private readonly sets = new PageSets({
    wordBits: 32,
    steadyBits: [...Array(ORBIT_WORDS).fill(firstBits(128)), firstBits(STATUS_TIME_START)],
  });
  /** The 128 bits of the word, joined from the two halves of the page. */
  private readonly word = new Int32Array(4);
  private readonly checked = new Int32Array(7);

  constructor(private readonly reporter: Reporter) {}

  /** A page's even half from bit 0 of `words`, and its odd half from bit `oddStart`. */
  page(satellite: number, words: Int32Array, oddStart: number): void {
    // The two bits before the type are zero in the even half of a nominal page.
    const type = words[0] >>> 24;
    if (type < 1 || type > UTC_WORD || wordBits(words, oddStart, 2) !== 0b10) return;
    const { word } = this;
    for (let i = 0; i < 3; i++) word[i] = wordBits(words, 2 + 32 * i, 32);
    word[3] = (wordBits(words, 98, 16) << 16) | wordBits(words, oddStart + 2, 16);
    if (type === UTC_WORD) {
      this.utc(words, oddStart);
      return;
    }
    const { clock } = this.reporter;
    if (type === STATUS_WORD && !clock.tagged && this.isSound(words, oddStart)) {
      clock.suggest(systemTime(word, STATUS_TIME_START));
    }
    const set = this.sets.of(satellite, clock.now);
    if (set.holds(type - 1, word) || !this.isSound(words, oddStart)) return;
    set.store(type - 1, word, wordBits(word, 6, 10));
    const bytes = set.take(ORBIT_WORDS);
    if (bytes) this.reporter.ephemeris(readEphemeris(satellite, bytes, Math.round(clock.now)));
  }

  private isSound(words: Int32Array, oddStart: number): boolean {
    const { checked } = this;
    for (let i = 0; i < 3; i++) checked[i] = words[i];
    checked[3] = (words[3] & (-1 << (128 - EVEN_BITS))) | wordBits(words, oddStart, 128 - EVEN_BITS);
    for (let i = 4; i < 7; i++) checked[i] = wordBits(words, oddStart + 32 * i - EVEN_BITS, 32);
    return hasCrc(checked, CHECKED_BITS);
  }

  private utc(words: Int32Array, oddStart: number): void {
    const { word, reporter } = this;
    const current = twosComplement(wordBits(word, 62, 8), 8);
    const next = twosComplement(wordBits(word, 97, 8), 8);
    if ((current === next && current === reporter.leapCount) || !this.isSound(words, oddStart)) return;
    reporter.leapSchedule({ current, week: wordBits(word, 86, 8), day: wordBits(word, 94, 3), next });
  }
}
