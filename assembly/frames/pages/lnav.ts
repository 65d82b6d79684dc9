// The subframes of GPS's and QZSS's legacy navigation message (IS-GPS-200, 20.3; IS-QZSS-PNT, 4.1).

import { GPS } from "../../contract/constellations";
import { MESSAGE_LNAV, MESSAGE_LNAV_IONOSPHERE } from "../../contract/frame-layout";
import { systemOf } from "../numbering";
import { PageSets, reportPages } from "./page-set";
import { PAGE_WORDS, parity, wordAt } from "./words";

const PREAMBLE: u32 = 0x8b;
/** The SV ID of subframe 4, page 18. */
const IONOSPHERE_PAGE: u32 = 56;

/** Table 20-XIV: the data bits in each of D25 to D30, and whether D30* or D29* of the word before goes in too. */
const PARITY_DATA: StaticArray<u32> = [0xec7cd2, 0x763e69, 0xbb1f34, 0x5d8f9a, 0xaec7cd, 0x2dea27];
const PARITY_CARRY: StaticArray<u32> = [2, 1, 2, 1, 1, 2];

const DATA: u32 = 0x3fffffc0;
/** The first two words hold the time, and the last two data bits of a subframe only steer its parity. */
const STEADY: StaticArray<u32> = [0, 0, DATA, DATA, DATA, DATA, DATA, DATA, DATA, 0x3fffff00];
/** The word of each subframe that starts with the issue of data. */
const ISSUE_WORDS: StaticArray<i32> = [7, 2, 9];

const sets = new PageSets(MESSAGE_LNAV, 30, [STEADY, STEADY, STEADY]);
/** Every satellite sends the same, so one set serves all. */
const ionosphere = new PageSets(MESSAGE_LNAV_IONOSPHERE, 30, [STEADY]);

function firstByte(words: usize, index: i32): u32 {
  return (wordAt(words, index) >> 22) & 255;
}

/**
 * Receivers give the data bits upright. Where the satellite inverted a word, they invert its parity bits back too,
 * so that those hold D25 to D30 XOR D30*.
 */
function hasParity(words: usize): bool {
  let carry: u32 = 0;
  for (let i = 0; i < PAGE_WORDS; i++) {
    const data = (wordAt(words, i) >> 6) & 0xffffff;
    let sent: u32 = 0;
    for (let bit = 0; bit < 6; bit++) {
      sent = (sent << 1) | parity((data & PARITY_DATA[bit]) ^ (carry & PARITY_CARRY[bit]));
    }
    if ((wordAt(words, i) & 63) !== (carry & 1 ? sent ^ 63 : sent)) return false;
    carry = sent & 3;
  }
  return true;
}

function readIonospherePage(satellite: i32, words: usize, withParity: bool): void {
  if (ionosphere.holds(0, words) || (withParity && !hasParity(words))) return;
  reportPages(MESSAGE_LNAV_IONOSPHERE, satellite, 0, words, 1, 30);
  // While a leap second is announced, the same page means something else before it and after.
  if (firstByte(words, 8) === firstByte(words, 9)) ionosphere.keep(0, words, 0);
}

/** Ten words with 24 data bits and 6 parity bits at the low end of each. */
export function readLnavSubframe(satellite: i32, words: usize, withParity: bool): void {
  const handover = wordAt(words, 1);
  const page = i32((handover >> 8) & 7) - 1;
  if (firstByte(words, 0) !== PREAMBLE || page < 0 || page > 3) return;
  if (page === 3) {
    // QZSS's coefficients are for Japan or its own region, not the world.
    if ((firstByte(words, 2) & 63) === IONOSPHERE_PAGE && systemOf(satellite) === GPS) {
      readIonospherePage(satellite, words, withParity);
    }
    return;
  }
  sets.hear(satellite);
  if (sets.holds(page, words) || (withParity && !hasParity(words))) return;
  sets.keep(page, words, firstByte(words, ISSUE_WORDS[page]));
  // The handover word tells when the next subframe starts.
  sets.reportIfComplete(((handover >> 13) & 0x1ffff) * 6);
}
