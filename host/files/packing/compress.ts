// The .Z files of Unix compress: LZW with codes that grow from 9 bits, lowest bit first.
import type { ChunkReader, Chunks } from "../chunk-reader.js";
import { PackingDamage } from "./damage.js";

const FIRST_BITS = 9;
const MAX_BITS = 16;
const TABLE_SIZE = 1 << MAX_BITS;
const CLEAR = 256;
const HAS_CLEAR_CODE = 0x80;
const CHUNK_BYTES = 65536;

export async function* unpack(reader: ChunkReader): Chunks {
  const flags = (await reader.take(3))[2];
  // The signature has shown that this is from 9 to 16.
  const maxBits = flags & 0x1f;
  const expander = new Expander(maxBits, (flags & HAS_CLEAR_CODE) !== 0);
  for await (const chunk of reader.next()) {
    for (let at = 0; at < chunk.length; ) {
      at = expander.expand(chunk, at);
      yield expander.takeOutput();
      if (expander.isDamaged) throw new PackingDamage("the packed data is damaged (a code that cannot occur)");
    }
  }
}

class Expander {
  isDamaged = false;
  private readonly prefixes = new Uint16Array(TABLE_SIZE);
  private readonly suffixes = new Uint8Array(TABLE_SIZE);
  private readonly lengths = new Uint16Array(TABLE_SIZE).fill(1);
  /** No string is longer than the table, so one more always fits after a chunk. */
  private readonly output = new Uint8Array(CHUNK_BYTES + TABLE_SIZE);
  private filled = 0;
  private codeBits = FIRST_BITS;
  private nextCode: number;
  private previous = -1;
  private previousFirstByte = 0;
  private bits = 0;
  private bitCount = 0;
  private codesRead = 0;
  private paddingBytes = 0;

  constructor(
    private readonly maxBits: number,
    private readonly hasClearCode: boolean,
  ) {
    this.nextCode = hasClearCode ? CLEAR + 1 : CLEAR;
  }

  /** Goes on until the output is full, and returns how far it came. */
  expand(input: Uint8Array, start: number): number {
    let at = start;
    for (; at < input.length && this.filled < CHUNK_BYTES && !this.isDamaged; at++) {
      if (this.paddingBytes > 0) {
        this.paddingBytes--;
        continue;
      }
      this.bits |= input[at] << this.bitCount;
      this.bitCount += 8;
      if (this.bitCount >= this.codeBits) this.takeCode();
    }
    return at;
  }

  takeOutput(): Uint8Array {
    const output = this.output.subarray(0, this.filled);
    this.filled = 0;
    return output;
  }

  private takeCode(): void {
    const code = this.bits & ((1 << this.codeBits) - 1);
    this.bits >>>= this.codeBits;
    this.bitCount -= this.codeBits;
    this.codesRead++;
    if (code === CLEAR && this.hasClearCode) {
      this.setCodeBits(FIRST_BITS);
      this.nextCode = CLEAR + 1;
      this.previous = -1;
    } else if (code > (this.previous < 0 ? 0xff : this.nextCode)) this.isDamaged = true;
    else {
      this.write(code);
      if (this.nextCode >> this.codeBits > 0 && this.codeBits < this.maxBits) this.setCodeBits(this.codeBits + 1);
    }
  }

  private write(code: number): void {
    const { prefixes, suffixes, lengths, output, nextCode } = this;
    const grows = this.previous >= 0 && nextCode < 1 << this.maxBits;
    if (grows) {
      // Entered before its last byte is known, because the code may be this very entry.
      prefixes[nextCode] = this.previous;
      suffixes[nextCode] = this.previousFirstByte;
      lengths[nextCode] = lengths[this.previous] + 1;
    }
    this.filled += lengths[code];
    let at = this.filled;
    let link = code;
    for (; link > 0xff; link = prefixes[link]) output[--at] = suffixes[link];
    output[at - 1] = link;
    if (grows) suffixes[this.nextCode++] = link;
    this.previous = code;
    this.previousFirstByte = link;
  }

  /** Codes are written eight at a time, and a change of width leaves the rest of the eight unused. */
  private setCodeBits(codeBits: number): void {
    this.paddingBytes = ((-this.codesRead & 7) * this.codeBits - this.bitCount) / 8;
    this.codeBits = codeBits;
    this.bits = this.bitCount = this.codesRead = 0;
  }
}
