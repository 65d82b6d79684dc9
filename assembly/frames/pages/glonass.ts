// The strings of the GLONASS navigation message on L1OF and L2OF (GLONASS ICD 5.1, 4.4 and 4.7).

import { SATELLITES } from "../../contract/constellations";
import { MESSAGE_GLONASS } from "../../contract/frame-layout";
import { now } from "../clock";
import { PageSets } from "./page-set";
import { parity, wordAt } from "./words";

const STRING_BITS = 85;
const STRING_WORDS = 3;
const CHECK_BITS = 8;
const EPHEMERIS_STRINGS = 4;
const UPDATE_INTERVAL_S: f64 = 1800;
/** Covers the leap seconds, a frame's length, and a clock that is set only every 30 s. */
const UPDATE_MARGIN_S: f64 = 90;
/** Without the check bits, and in the first string without the time of the frame. */
const STEADY: StaticArray<u32> = [0xffffffff, 0xffffffff, 0xfff80000];
const STEADY_FIRST: StaticArray<u32> = [0xff8007ff, 0xffffffff, 0xfff80000];

/** For each of the seven Hamming checks, and last for the parity of the whole string, its bits in the three words. */
const CHECKS = new StaticArray<u32>(CHECK_BITS * STRING_WORDS);
for (let check = 0; check < CHECK_BITS; check++) {
  let position = 2;
  // The ICD numbers a string's bits from its end. Data bits take the code's positions that are no power of two.
  for (let bit = 1; bit <= STRING_BITS; bit++) {
    if (bit > CHECK_BITS) position += (position & (position + 1)) === 0 ? 2 : 1;
    const covered = check === CHECK_BITS - 1 || (bit > CHECK_BITS ? (position & (1 << check)) > 0 : bit === check + 1);
    const place = STRING_BITS - bit;
    if (covered) CHECKS[check * STRING_WORDS + (place >> 5)] |= 1 << (31 - (place & 31));
  }
}

const sets = new PageSets(MESSAGE_GLONASS, 32, [STEADY_FIRST, STEADY, STEADY, STEADY]);
const lastNumbers = new StaticArray<i32>(SATELLITES);
const batches = new StaticArray<i32>(SATELLITES);
let runs = 0;

function hasParity(words: usize): bool {
  for (let check = 0; check < CHECK_BITS; check++) {
    let covered: u32 = 0;
    for (let i = 0; i < STRING_WORDS; i++) covered ^= wordAt(words, i) & CHECKS[check * STRING_WORDS + i];
    if (parity(covered) !== 0) return false;
  }
  return true;
}

/**
 * Strings carry neither an issue number nor a time. They belong together if they come in one unbroken run, or well
 * within one of the half hours for which an ephemeris is sent.
 */
function nextBatch(): i32 {
  const halfHour = floor((now - UPDATE_MARGIN_S) / UPDATE_INTERVAL_S);
  return halfHour === floor((now + UPDATE_MARGIN_S) / UPDATE_INTERVAL_S) ? i32(halfHour) : -++runs;
}

/** The 85 bits of a string. */
export function readGlonassString(satellite: i32, channel: f64, words: usize): void {
  const number = i32(wordAt(words, 0) >> 27);
  // A receiver that tracks both bands gives each string twice.
  const step = number - lastNumbers[satellite];
  if (step !== 0 && step !== 1) batches[satellite] = nextBatch();
  lastNumbers[satellite] = number;
  if (number < 1 || number > EPHEMERIS_STRINGS || isNaN(channel)) return;

  sets.hear(satellite);
  if ((!sets.changed && sets.holds(number - 1, words)) || !hasParity(words)) return;
  sets.keepUnnumbered(number - 1, words, batches[satellite]);
  sets.reportIfComplete(channel);
}
