// The pages of Galileo's F/NAV, on E5a-I, and I/NAV, on E1-B and E5b-I (OS SIS ICD, 4.2 and 4.3).
import { MESSAGE_FNAV, MESSAGE_INAV } from "../../contract/frame-layout";
import { tagged } from "../clock";
import { CRC24Q } from "../crc";
import { leapCount, onLeapSchedule, onSystemTime } from "../host";
import { reserve } from "../memory";
import { PageSets } from "./page-set";
import { firstBits, setWord, wordAt, wordBits } from "./words";

/** A page up to the end of its CRC. */
const FNAV_CHECKED_BITS = 238;
const FNAV_TIME_START = 155;
/** Follows the time in the first page. */
const FNAV_DATA_VALIDITY_BIT = 187;

/** The even half without its tail, and the odd half up to the end of the CRC. */
const INAV_EVEN_BITS = 114;
const INAV_CHECKED_BITS = 220;
const STATUS_WORD = 5;
const UTC_WORD = 6;
const STATUS_TIME_START = 73;

const FNAV_CLOCK_BITS = firstBits(FNAV_DATA_VALIDITY_BIT + 1);
FNAV_CLOCK_BITS[4] = firstBits(FNAV_TIME_START)[4];
FNAV_CLOCK_BITS[5] = 1 << (31 - (FNAV_DATA_VALIDITY_BIT & 31));
const WHOLE_WORD = firstBits(128);

/** Page types 1 to 4 are pages 0 to 3. */
const fnavSets = new PageSets(MESSAGE_FNAV, 32, [FNAV_CLOCK_BITS, firstBits(182), firstBits(174), firstBits(48)]);
/** Word types 1 to 5 are pages 0 to 4. The last has no issue number. */
const inavSets = new PageSets(MESSAGE_INAV, 32, [
  WHOLE_WORD,
  WHOLE_WORD,
  WHOLE_WORD,
  WHOLE_WORD,
  firstBits(STATUS_TIME_START),
]);

/** The 128 bits of an I/NAV word, and the bits that its CRC covers, joined from the two halves of the page. */
const word = reserve(32);
const checked = reserve(32);
const bytes = reserve(32);

/** Whether the first `length` bits, which end in their CRC, are sound. */
function hasCrc(words: usize, length: i32): bool {
  // Zeros after a sound message leave its remainder at zero.
  const last = (length - 1) >> 5;
  for (let i = 0; i < last; i++) setWord(bytes, i, bswap(wordAt(words, i)));
  setWord(bytes, last, bswap(wordAt(words, last) & (-1 << (-length & 31))));
  return CRC24Q.of(bytes, bytes + 4 * last + 4) === 0;
}

/** Galileo system time has 12 bits of week and 20 of seconds. It is unambiguous until 2078. */
function reportTime(message: i32, words: usize, start: i32): void {
  onSystemTime(message, wordBits(words, start, 12), wordBits(words, start + 12, 20));
}

/** A page without its synchronisation pattern. */
export function readFnavPage(satellite: i32, words: usize): void {
  const page = i32(wordAt(words, 0) >> 26) - 1;
  if (page < 0 || page > 3) return;
  if (page === 0 && !tagged && hasCrc(words, FNAV_CHECKED_BITS)) reportTime(MESSAGE_FNAV, words, FNAV_TIME_START);
  fnavSets.hear(satellite);
  if (fnavSets.holds(page, words) || !hasCrc(words, FNAV_CHECKED_BITS)) return;
  fnavSets.keep(page, words, wordBits(words, page === 0 ? 12 : 6, 10));
  fnavSets.reportIfComplete();
}

function isSoundInav(words: usize, oddStart: i32): bool {
  const oddBits = 128 - INAV_EVEN_BITS;
  for (let i = 0; i < 3; i++) setWord(checked, i, wordAt(words, i));
  setWord(checked, 3, (wordAt(words, 3) & (-1 << oddBits)) | wordBits(words, oddStart, oddBits));
  for (let i = 4; i < 7; i++) setWord(checked, i, wordBits(words, oddStart + 32 * i - INAV_EVEN_BITS, 32));
  return hasCrc(checked, INAV_CHECKED_BITS);
}

function readUtcWord(words: usize, oddStart: i32): void {
  const current = i8(wordBits(word, 62, 8));
  const next = i8(wordBits(word, 97, 8));
  if ((current === next && f64(current) === leapCount()) || !isSoundInav(words, oddStart)) return;
  onLeapSchedule(current, wordBits(word, 86, 8), wordBits(word, 94, 3), next);
}

/** A page's even half from bit 0 of `words`, and its odd half from bit `oddStart`. */
export function readInavPage(satellite: i32, words: usize, oddStart: i32): void {
  // The two bits before the type are zero in the even half of a nominal page.
  const type = i32(wordAt(words, 0) >> 24);
  if (type < 1 || type > UTC_WORD || wordBits(words, oddStart, 2) !== 0b10) return;
  for (let i = 0; i < 3; i++) setWord(word, i, wordBits(words, 2 + 32 * i, 32));
  setWord(word, 3, (wordBits(words, 98, 16) << 16) | wordBits(words, oddStart + 2, 16));
  if (type === UTC_WORD) {
    readUtcWord(words, oddStart);
    return;
  }
  if (type === STATUS_WORD && !tagged && isSoundInav(words, oddStart)) {
    reportTime(MESSAGE_INAV, word, STATUS_TIME_START);
  }
  inavSets.hear(satellite);
  if (inavSets.holds(type - 1, word) || !isSoundInav(words, oddStart)) return;
  inavSets.keep(type - 1, word, wordBits(word, 6, 10));
  inavSets.reportIfComplete(0, 1);
}
