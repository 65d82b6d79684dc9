// What Galileo's two open messages share.
import { GALILEO_FIRST_WEEK, WEEK_S } from "../model/time.js";
import { wordBits } from "./bits.js";
import { CRC24Q } from "./crc.js";

const scratch = new DataView(new ArrayBuffer(32));

/** Whether the first `length` bits, which end in their CRC, are sound. */
export function hasCrc(words: Int32Array, length: number): boolean {
  // Zeros after a sound message leave its remainder at zero.
  const last = (length - 1) >> 5;
  for (let i = 0; i < last; i++) scratch.setInt32(4 * i, words[i]);
  scratch.setInt32(4 * last, words[last] & (-1 << (-length & 31)));
  return CRC24Q.of(scratch, 0, 4 * last + 4) === 0;
}

/** Galileo system time, 12 bits of week and 20 of seconds, as GPS seconds. It is unambiguous until 2078. */
export function systemTime(words: Int32Array, start: number): number {
  return (GALILEO_FIRST_WEEK + wordBits(words, start, 12)) * WEEK_S + wordBits(words, start + 12, 20);
}

/** A mask for the first `length` bits of a page. */
export function firstBits(length: number): number[] {
  return Array.from({ length: Math.ceil(length / 32) }, (_, i) => -1 << Math.max(0, 32 * (i + 1) - length));
}
