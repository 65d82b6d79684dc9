// What Galileo's F/NAV and I/NAV share (OS SIS ICD, 5.1.2 and 5.1.9.4).
import { GALILEO_FIRST_WEEK, WEEK_S } from "../model/time.js";
import { wordBits } from "./words.js";

const CRC24Q = 0x1864cfb;

/** Goes on with a CRC over the bits from `start` to `end`. Bits that end in their own CRC leave zero. */
export function crcRemainder(words: Int32Array, start: number, end: number, remainder = 0): number {
  let crc = remainder;
  for (let at = start; at < end; at++) {
    crc = (crc << 1) | ((words[at >> 5] >> (~at & 31)) & 1);
    crc ^= -(crc >> 24) & CRC24Q;
  }
  return crc;
}

/** Galileo system time has 12 bits of week and 20 of seconds. It is unambiguous until 2078. */
export function galileoTime(words: Int32Array, start: number): number {
  return (GALILEO_FIRST_WEEK + wordBits(words, start, 12)) * WEEK_S + wordBits(words, start + 12, 20);
}
