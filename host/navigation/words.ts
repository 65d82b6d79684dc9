// A page as receivers give it: words of 32 bits. Bits are counted from 0 at the highest of the first word.

export const PAGE_WORDS = 10;

/** One word longer than a page, since `bitsFrom` reads ahead. */
export function newPage(): Int32Array {
  return new Int32Array(PAGE_WORDS + 1);
}

/** Copies `count` little-endian words. */
export function loadWords(words: Int32Array, view: DataView, at: number, count: number): Int32Array {
  for (let i = 0; i < count; i++) words[i] = view.getInt32(at + 4 * i, true);
  return words;
}

/** The 32 bits from `start` on. */
export function bitsFrom(words: Int32Array, start: number): number {
  return (words[start >> 5] << (start & 31)) | ((words[(start >> 5) + 1] >>> 1) >>> (31 - (start & 31)));
}

/** Up to 30 bits. */
export function wordBits(words: Int32Array, start: number, length: number): number {
  return bitsFrom(words, start) >>> (32 - length);
}

/** 1 if an odd number of bits is set. */
export function parity(word: number): number {
  let folded = word;
  for (let shift = 16; shift > 0; shift >>= 1) folded ^= folded >>> shift;
  return folded & 1;
}

/** A mask for the first `length` bits of a page. */
export function firstBits(length: number): Int32Array {
  return Int32Array.from({ length: (length + 31) >> 5 }, (_, i) => -1 << Math.max(0, 32 * (i + 1) - length));
}
