// Seeded randomness. Each quantity draws from a stream named after it, so adding one never changes another.

export class Random {
  private state = 0x811c9dc5 | 0;
  private spare: number | undefined;

  constructor(...name: (string | number)[]) {
    for (const byte of Buffer.from(name.join("/"))) this.state = Math.imul(this.state ^ byte, 0x01000193);
  }

  /** In [0, 1): a Weyl sequence through an integer hash. */
  next(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) / 2 ** 32;
  }

  between(low: number, high: number): number {
    return low + (high - low) * this.next();
  }

  /** Uniform within plus and minus `limit`. */
  within(limit: number): number {
    return this.between(-limit, limit);
  }

  integerWithin(limit: number): number {
    return Math.floor(this.between(-limit, limit + 1));
  }

  angle(): number {
    return this.within(Math.PI);
  }

  /** Standard normal, by Marsaglia's polar method. */
  gaussian(): number {
    const spare = this.spare;
    this.spare = undefined;
    if (spare !== undefined) return spare;
    for (;;) {
      const x = this.within(1);
      const y = this.within(1);
      const square = x * x + y * y;
      if (square >= 1 || square === 0) continue;
      const scale = Math.sqrt((-2 * Math.log(square)) / square);
      this.spare = y * scale;
      return x * scale;
    }
  }
}
