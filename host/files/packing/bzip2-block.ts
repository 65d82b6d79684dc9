// One bzip2 block: Huffman codes, then move-to-front with runs, then the inverse Burrows-Wheeler transform.
import type { ChunkReader } from "../chunk-reader.js";

export const MAX_BLOCK_BYTES = 900000;
const MAX_CODE_BITS = 20;
/** A block of the longest codes, with its tables. */
const MAX_PACKED_BYTES = (MAX_BLOCK_BYTES * MAX_CODE_BITS) / 8 + 65536;
const SYMBOLS_PER_SELECTOR = 50;
const MAX_TABLES = 6;

/** Bits, highest first, from a window that holds a whole block. Past the end they are zero. */
export class BitWindow {
  private readonly bytes = new Uint8Array(2 * MAX_PACKED_BYTES);
  private length = 0;
  private at = 0;
  private bits = 0;
  private bitCount = 0;
  private hasEnded = false;

  constructor(private readonly reader: ChunkReader) {}

  async fill(): Promise<void> {
    if (this.hasEnded || this.hasBytes(MAX_PACKED_BYTES)) return;
    this.bytes.copyWithin(0, this.at, this.length);
    this.length -= this.at;
    this.at = 0;
    for await (const chunk of this.reader.next(this.bytes.length - this.length)) {
      this.bytes.set(chunk, this.length);
      this.length += chunk.length;
    }
    this.hasEnded = this.length < this.bytes.length;
  }

  hasBytes(count: number): boolean {
    return this.at + count <= this.length;
  }

  /** Up to 24 bits. */
  read(count: number): number {
    for (; this.bitCount < count; this.bitCount += 8, this.at++) {
      this.bits = (this.bits << 8) | (this.at < this.length ? this.bytes[this.at] : 0);
    }
    this.bitCount -= count;
    return (this.bits >>> this.bitCount) & ((1 << count) - 1);
  }

  skipToByte(): void {
    this.bitCount = 0;
  }
}

/** A canonical code: how many codes have each length, and the symbols in the order of their codes. */
interface Huffman {
  counts: Int32Array;
  symbols: Uint16Array;
}

/** Reads the block after its checksum into `block`, and returns its length, or -1 if it is damaged. */
export function readBlock(window: BitWindow, links: Uint32Array, block: Uint8Array): number {
  const isRandomised = window.read(1) === 1;
  const first = window.read(24);
  const alphabet = readAlphabet(window);
  const tableCount = window.read(3);
  if (isRandomised || alphabet.length === 0 || tableCount < 2 || tableCount > MAX_TABLES) return -1;
  const selectors = readSelectors(window, tableCount);
  const tables = Array.from({ length: tableCount }, () => readHuffman(window, alphabet.length + 2));
  const length = readSymbols(window, alphabet, selectors, tables, block);
  if (first >= length) return -1;
  untransform(block, length, first, links);
  return length;
}

function readAlphabet(window: BitWindow): Uint8Array {
  const alphabet: number[] = [];
  const rows = window.read(16);
  for (let row = 0; row < 16; row++) {
    const columns = rows & (0x8000 >> row) ? window.read(16) : 0;
    for (let column = 0; column < 16; column++) if (columns & (0x8000 >> column)) alphabet.push(row * 16 + column);
  }
  return Uint8Array.from(alphabet);
}

function moveToFront(list: Uint8Array, index: number): number {
  const value = list[index];
  for (let at = index; at > 0; at--) list[at] = list[at - 1];
  list[0] = value;
  return value;
}

function readSelectors(window: BitWindow, tableCount: number): Uint8Array {
  const recent = Uint8Array.from({ length: tableCount }, (_, table) => table);
  return new Uint8Array(window.read(15)).map(() => {
    let index = 0;
    while (window.read(1) === 1 && index < tableCount - 1) index++;
    return moveToFront(recent, index);
  });
}

function readHuffman(window: BitWindow, symbolCount: number): Huffman {
  const counts = new Int32Array(MAX_CODE_BITS + 1);
  const lengths: number[] = [];
  for (let length = window.read(5); lengths.length < symbolCount; lengths.push(length)) {
    while (window.read(1) === 1) length += window.read(1) === 0 ? 1 : -1;
    counts[length]++;
  }
  return { counts, symbols: Uint16Array.from(lengths.keys()).sort((a, b) => lengths[a] - lengths[b] || a - b) };
}

function readSymbol(window: BitWindow, { counts, symbols }: Huffman): number {
  let code = 0;
  let passed = 0;
  for (let length = 1; length <= MAX_CODE_BITS; length++) {
    code = (code << 1) | window.read(1);
    if (code < counts[length]) return symbols[passed + code];
    code -= counts[length];
    passed += counts[length];
  }
  return -1;
}

/** Symbols 0 and 1 are the digits of a run of the front byte, and the last symbol ends the block. */
function readSymbols(window: BitWindow, recent: Uint8Array, selectors: Uint8Array, tables: Huffman[], out: Uint8Array) {
  let length = 0;
  let runWeight = 1;
  for (const selector of selectors) {
    for (let left = SYMBOLS_PER_SELECTOR; left > 0; left--) {
      const symbol = readSymbol(window, tables[selector]);
      if (symbol > recent.length) return length;
      const count = symbol < 2 ? runWeight << symbol : 1;
      if (symbol < 0 || length + count > MAX_BLOCK_BYTES) return -1;
      const byte = symbol < 2 ? recent[0] : moveToFront(recent, symbol - 1);
      for (const end = length + count; length < end; ) out[length++] = byte;
      runWeight = symbol < 2 ? runWeight * 2 : 1;
    }
  }
  return -1;
}

function untransform(block: Uint8Array, length: number, first: number, links: Uint32Array): void {
  const starts = new Int32Array(257);
  for (let at = 0; at < length; at++) starts[block[at] + 1]++;
  for (let byte = 1; byte < 256; byte++) starts[byte] += starts[byte - 1];
  for (let at = 0; at < length; at++) links[starts[block[at]]++] = (at << 8) | block[at];
  for (let at = 0, next = first; at < length; at++) {
    block[at] = links[next] & 0xff;
    next = links[next] >>> 8;
  }
}
