// A string of bits, most significant first, written field by field.

export class Bits {
  readonly words: number[] = [];
  length = 0;

  /** The low `width` bits of an integer, up to 32; two's complement where it is negative. */
  put(value: number, width: number): this {
    const aligned = value << (32 - width);
    const used = this.length & 31;
    if (used === 0) this.words.push(aligned);
    else {
      this.words[this.words.length - 1] |= aligned >>> used;
      if (used + width > 32) this.words.push(aligned << (32 - used));
    }
    this.length += width;
    return this;
  }

  /** A quantity in units of 2 to the power of `exponent`. */
  scaled(value: number, width: number, exponent: number): this {
    return this.put(Math.round(value * 2 ** -exponent), width);
  }

  /** An angle or its rate, in radians, as scaled semicircles. A 32-bit angle wraps as the circle does. */
  semicircles(radians: number, width: number, exponent: number): this {
    return this.scaled(radians / Math.PI, width, exponent);
  }

  /** As `scaled`, with a sign bit and a magnitude. */
  signed(value: number, width: number, exponent: number): this {
    return this.put(value < 0 ? 1 : 0, 1).scaled(Math.abs(value), width - 1, exponent);
  }

  zeros(width: number): this {
    for (let left = width; left > 0; left -= 32) this.put(0, Math.min(left, 32));
    return this;
  }

  padTo(length: number): this {
    return this.zeros(length - this.length);
  }

  append(source: Bits, from = 0, width = source.length - from): this {
    for (let done = 0; done < width; done += 32) {
      const part = Math.min(width - done, 32);
      this.put(source.get(from + done, part), part);
    }
    return this;
  }

  /** Up to 32 bits; only a full 32 can come out negative. */
  get(from: number, width: number): number {
    const index = from >> 5;
    const skipped = from & 31;
    const rest = skipped + width > 32 ? this.words[index + 1] >>> (32 - skipped) : 0;
    return (((this.words[index] << skipped) | rest) >>> (32 - width)) | 0;
  }
}

export function parityOf(word: number): number {
  let folded = word ^ (word >>> 16);
  folded ^= folded >>> 8;
  folded ^= folded >>> 4;
  return (0x6996 >>> (folded & 15)) & 1;
}
