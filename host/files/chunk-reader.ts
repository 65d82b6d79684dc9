/** A stream of bytes. A chunk may be overwritten as soon as the next one is asked for. */
export type Chunks = AsyncGenerator<Uint8Array, void, undefined>;

const NOTHING = new Uint8Array(0);

/** Reads a stream in pieces of any size, and looks ahead in it. */
export class ChunkReader {
  /** How many bytes have been taken. */
  position = 0;
  private held: Uint8Array = NOTHING;

  constructor(private readonly chunks: Chunks) {}

  /** The bytes ahead, without taking them: at least `count`, unless the stream ends sooner. */
  async peek(count: number): Promise<Uint8Array> {
    while (this.held.length < count) {
      this.held = Uint8Array.from(this.held);
      const { done, value } = await this.chunks.next();
      if (done) break;
      this.held = this.held.length === 0 ? value : Buffer.concat([this.held, value]);
    }
    return this.held;
  }

  /** Drops bytes that `peek` has shown. */
  skip(count: number): void {
    this.position += count;
    this.held = this.held.subarray(count);
  }

  /** A copy of the next `count` bytes, or of fewer at the end. */
  async take(count: number): Promise<Buffer> {
    const taken = Buffer.from((await this.peek(count)).subarray(0, count));
    this.skip(count);
    return taken;
  }

  /** The next `limit` bytes as they come. */
  async *next(limit = Number.POSITIVE_INFINITY): Chunks {
    for (let left = limit; left > 0; ) {
      const chunk = (await this.peek(1)).subarray(0, left);
      if (chunk.length === 0) return;
      this.skip(chunk.length);
      left -= chunk.length;
      yield chunk;
    }
  }

  /** Everything that is left. Whoever stops early closes the stream. */
  async *rest(): Chunks {
    try {
      yield* this.next();
    } finally {
      await this.close();
    }
  }

  async close(): Promise<void> {
    await this.chunks.return();
  }
}
