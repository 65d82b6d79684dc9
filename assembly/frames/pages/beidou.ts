// The subframes of BeiDou's D1 and D2 messages, on B1I, B2I and B3I (BDS-SIS-ICD-B1I, chapter 5).

import { SATELLITES_PER_SYSTEM } from "../../contract/constellations";
import { MESSAGE_BEIDOU, sendsD2 } from "../../contract/frame-layout";
import { tagged } from "../clock";
import { onSystemTime } from "../host";
import { PageSets } from "./page-set";
import { wordAt } from "./words";

const PREAMBLE: u32 = 0x712;
/** X⁴ + X + 1, of the BCH(15,11) code. */
const GENERATOR: u32 = 0b10011;

const DATA: u32 = 0x3fffff00;
/** The seconds of the week fill the first word and half of the second. */
const D1: StaticArray<u32> = [0, 0x0003ff00, DATA, DATA, DATA, DATA, DATA, DATA, DATA, DATA];
/** D2's subframe 1 has its data in the first five words. */
const D2: StaticArray<u32> = [0, 0x0003ff00, DATA, DATA, DATA];

/** Subframes 1 to 3 are pages 0 to 2. */
const d1Sets = new PageSets(MESSAGE_BEIDOU, 30, [D1, D1, D1]);
/** Pages 1 to 10 of subframe 1 are pages 0 to 9. */
const d2Sets = new PageSets(MESSAGE_BEIDOU, 30, [D2, D2, D2, D2, D2, D2, D2, D2, D2, D2]);

function isCodeword(bits: u32): bool {
  let remainder = bits;
  for (let shift = 10; shift >= 0; shift--) remainder ^= ((remainder >> (shift + 4)) & 1) * (GENERATOR << shift);
  return remainder === 0;
}

/** The first word ends in one codeword. The others hold the data bits of two, then the parity bits of both. */
function hasParity(words: usize, count: i32): bool {
  for (let i = 1; i < count; i++) {
    const word = wordAt(words, i);
    const first = ((word >> 15) & 0x7ff0) | ((word >> 4) & 15);
    const second = ((word >> 4) & 0x7ff0) | (word & 15);
    if (!isCodeword(first) || !isCodeword(second)) return false;
  }
  return isCodeword(wordAt(words, 0) & 0x7fff);
}

/** Ten de-interleaved words of 30 bits. */
export function readBeidouSubframe(satellite: i32, words: usize): void {
  const first = wordAt(words, 0);
  const second = wordAt(words, 1);
  if (((first >> 19) & 0x7ff) !== PREAMBLE) return;
  const isD1 = !sendsD2((satellite % SATELLITES_PER_SYSTEM) + 1);
  const subframe = i32((first >> 12) & 7);
  const page = isD1 ? subframe - 1 : i32((second >> 14) & 15) - 1;
  if (page < 0 || (isD1 ? page > 2 : page > 9 || subframe !== 1)) return;

  const sets = isD1 ? d1Sets : d2Sets;
  sets.hear(satellite);
  const givesDate = page === 0 && !tagged;
  if ((!sets.changed && !givesDate && sets.holds(page, words)) || !hasParity(words, isD1 ? 10 : 5)) return;
  const secondsOfWeek = (((first >> 4) & 255) << 12) | ((second >> 18) & 0xfff);
  if (givesDate) onSystemTime(MESSAGE_BEIDOU, (wordAt(words, 2) >> (isD1 ? 17 : 13)) & 0x1fff, secondsOfWeek);
  // No issue number ties the pages together, but new ones start on the hour.
  sets.keepUnnumbered(page, words, secondsOfWeek / 3600);
  sets.reportIfComplete();
}
