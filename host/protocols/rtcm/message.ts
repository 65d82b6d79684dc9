import { signedBits, unsignedBits } from "../../navigation/bits.js";
import { copyFrame, type Frame } from "../framing/frame.js";

export const RTCM_HEADER_BYTES = 3;
/** Header and CRC. */
export const RTCM_OVERHEAD_BYTES = 6;

/** The message inside a frame, with bits counted from its first. Check `bits` before reading. */
export class Message {
  readonly type: number;
  readonly bits: number;
  private readonly origin: number;

  constructor(readonly frame: Frame) {
    this.type = frame.type;
    this.bits = (frame.length - RTCM_OVERHEAD_BYTES) * 8;
    this.origin = (frame.start + RTCM_HEADER_BYTES) * 8;
  }

  get bytes(): Uint8Array {
    return this.frame.bytes.subarray(this.origin >> 3, (this.origin + this.bits) >> 3);
  }

  copy(): Message {
    return new Message(copyFrame(this.frame));
  }

  /** Up to 25 bits. The CRC behind the message keeps the four bytes that are read within the frame. */
  unsigned(start: number, length: number): number {
    const at = this.origin + start;
    return (this.frame.view.getInt32(at >> 3) << (at & 7)) >>> (32 - length);
  }

  signed(start: number, length: number): number {
    const at = this.origin + start;
    return (this.frame.view.getInt32(at >> 3) << (at & 7)) >> (32 - length);
  }

  /** As `signed`, but the most negative number, which means that there is none, is NaN. */
  optional(start: number, length: number): number {
    const value = this.signed(start, length);
    return value === -1 << (length - 1) ? Number.NaN : value;
  }

  longUnsigned(start: number, length: number): number {
    return unsignedBits(this.frame.bytes, this.origin + start, length);
  }

  longSigned(start: number, length: number): number {
    return signedBits(this.frame.bytes, this.origin + start, length);
  }
}
