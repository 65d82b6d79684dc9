// The bytes of a stream, written little-endian and taken away in chunks.
import type { NavigationFrame } from "../messages/broadcast.js";
import type { Epoch } from "../tracking/receiver.js";

export const CHUNK_BYTES = 65536;
/** More than the longest epoch with five minutes of navigation frames. */
const CAPACITY = CHUNK_BYTES + 2 ** 20;

/** One receiver protocol. */
export interface Encoder {
  /** Says what the receiver is. */
  introduce(epoch: Epoch): void;
  measurements(epoch: Epoch): void;
  fix(epoch: Epoch): void;
  navigation(frame: NavigationFrame): void;
}

export class Output {
  readonly bytes = new Uint8Array(CAPACITY);
  readonly view = new DataView(this.bytes.buffer);
  length = 0;

  /** The integer writers take signed values too. */
  u8(value: number): this {
    this.bytes[this.length++] = value;
    return this;
  }

  u16(value: number): this {
    this.view.setUint16(this.claim(2), value, true);
    return this;
  }

  u32(value: number): this {
    this.view.setUint32(this.claim(4), value, true);
    return this;
  }

  f32(value: number): this {
    this.view.setFloat32(this.claim(4), value, true);
    return this;
  }

  f64(value: number): this {
    this.view.setFloat64(this.claim(8), value, true);
    return this;
  }

  zeros(count: number): this {
    for (let left = count; left > 0; left--) this.u8(0);
    return this;
  }

  /** Padded with zeros, or cut, to fill the field. */
  text(value: string, width: number): this {
    const { written } = new TextEncoder().encodeInto(value, this.bytes.subarray(this.length, this.length + width));
    this.claim(written);
    return this.zeros(width - written);
  }

  take(): Uint8Array {
    const chunk = this.bytes.slice(0, this.length);
    this.length = 0;
    return chunk;
  }

  private claim(count: number): number {
    this.length += count;
    return this.length - count;
  }
}
