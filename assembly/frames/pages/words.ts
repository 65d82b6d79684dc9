// A page is given as the address of its words of 32 bits. Bits are counted from 0 at the highest of the first word.

export const PAGE_WORDS = 10;

export function wordAt(words: usize, index: i32): u32 {
  return load<u32>(words + 4 * index);
}

export function setWord(words: usize, index: i32, value: u32): void {
  store<u32>(words + 4 * index, value);
}

/** Up to 32 bits. The word after the one in which they start is loaded too. */
export function wordBits(words: usize, start: i32, length: i32): u32 {
  const pair = rotl<u64>(load<u64>(words + 4 * (start >> 5)), 32);
  return u32((pair << (start & 31)) >> (64 - length));
}

/** 1 if an odd number of bits is set. */
export function parity(word: u32): u32 {
  return popcnt(word) & 1;
}

/** A mask for the first `length` bits of a page. */
export function firstBits(length: i32): StaticArray<u32> {
  const mask = new StaticArray<u32>((length + 31) >> 5);
  for (let i = 0; i < mask.length; i++) mask[i] = -1 << max(0, 32 * (i + 1) - length);
  return mask;
}
