// Finds the UBX, SBF, RTCM 3 and NMEA frames in one stream. What it finds never depends on where the chunks end.
import { NMEA_FRAMING } from "../nmea/frame.js";
import { MAX_RTCM_FRAME_BYTES, RTCM_FRAMING, RTCM_SYNC } from "../rtcm/frame.js";
import { MAX_BLOCK_BYTES, SBF_FRAMING, SBF_SECOND_SYNC, SBF_SYNC } from "../septentrio/frame.js";
import { UBX_FRAMING, UBX_SYNC } from "../ublox/frame.js";
import { type Frame, type Framing, NOT_A_FRAME, UNDECIDED } from "./frame.js";

/** A stretch between frames that is not plain text. */
export interface Damage {
  /** Counted from the stream's first byte. */
  offset: number;
  length: number;
  cause: "checksum" | "cut short" | "unframed";
}

export interface ScanListener {
  onFrame(frame: Frame): void;
  onDamage?(damage: Damage): void;
}

const BUFFER_BYTES = 65536 + MAX_BLOCK_BYTES;

const isText = (byte: number): boolean => (byte >= 0x20 && byte < 0x7f) || (byte >= 9 && byte <= 13);

export class Scanner {
  /** All that was pushed. */
  bytes = 0;
  /** In damaged stretches. */
  skippedBytes = 0;
  /** Plain text between frames: line ends, command replies, a logger's header. */
  textBytes = 0;
  badChecksums = 0;

  private readonly buffer = new Uint8Array(BUFFER_BYTES);
  private readonly view = new DataView(this.buffer.buffer);
  private readonly frame: Frame = {
    protocol: "UBX",
    type: 0,
    bytes: this.buffer,
    view: this.view,
    start: 0,
    length: 0,
  };
  private filled = 0;
  /** The bytes since the last frame, and what is wrong with them if they are more than text. */
  private gapBytes = 0;
  private gapCause: Damage["cause"] | undefined = undefined;

  constructor(private readonly listener: ScanListener) {}

  push(chunk: Uint8Array): void {
    for (let taken = 0; taken < chunk.length; ) {
      const count = Math.min(chunk.length - taken, BUFFER_BYTES - this.filled);
      this.buffer.set(count === chunk.length ? chunk : chunk.subarray(taken, taken + count), this.filled);
      taken += count;
      this.filled += count;
      this.bytes += count;
      this.scan(false);
    }
  }

  /** Gives up on a frame that is still incomplete, and finds those behind it. */
  end(): void {
    this.scan(true);
    if (this.gapBytes > 0) this.closeGap(0);
  }

  private scan(atEnd: boolean): void {
    let at = 0;
    while (at < this.filled) {
      const framing = this.framingAt(at);
      const length = framing ? this.frameLength(framing, at) : NOT_A_FRAME;
      if (framing && length > 0) {
        this.deliver(framing, at, length);
        at += length;
        continue;
      }
      if (length === UNDECIDED) {
        if (!atEnd) break;
        if (framing !== NMEA_FRAMING) this.gapCause ??= "cut short";
      }
      // One byte only: the length may be what is damaged, and good frames may lie within it.
      if (!isText(this.buffer[at])) this.gapCause ??= "unframed";
      this.gapBytes++;
      at++;
    }
    this.buffer.copyWithin(0, at, this.filled);
    this.filled -= at;
  }

  private framingAt(at: number): Framing | undefined {
    const byte = this.buffer[at];
    if (byte === UBX_SYNC) return UBX_FRAMING;
    if (byte === RTCM_SYNC) return RTCM_FRAMING;
    if (byte !== SBF_SYNC) return undefined;
    return at + 1 < this.filled && this.buffer[at + 1] === SBF_SECOND_SYNC ? SBF_FRAMING : NMEA_FRAMING;
  }

  /** The length of the sound frame at `at`, NOT_A_FRAME or UNDECIDED. */
  private frameLength(framing: Framing, at: number): number {
    const available = this.filled - at;
    const length = framing.measure(this.view, at, available);
    if (length <= 0) return length;
    const complete = length <= available;
    if ((complete && !framing.verify(this.view, at, length)) || this.isOverlong(framing, at, length)) {
      this.badChecksums++;
      this.gapCause ??= "checksum";
      return NOT_A_FRAME;
    }
    return complete ? length : UNDECIDED;
  }

  /**
   * A long frame with a sound UBX or SBF frame inside has a damaged length, and a live stream need not wait for its
   * end. Complete frames are held to the same rule, or the result would depend on the chunks.
   */
  private isOverlong(framing: Framing, start: number, length: number): boolean {
    if (length <= MAX_RTCM_FRAME_BYTES) return false;
    if (framing.isLengthChecked?.(framing.type(this.view, start, length))) return false;
    const end = Math.min(start + length, this.filled);
    for (let at = start + 1; at < end; at++) {
      const inner = this.framingAt(at);
      if (inner !== UBX_FRAMING && inner !== SBF_FRAMING) continue;
      const innerLength = inner.measure(this.view, at, end - at);
      if (innerLength > 0 && at + innerLength <= end && inner.verify(this.view, at, innerLength)) return true;
    }
    return false;
  }

  private deliver(framing: Framing, at: number, length: number): void {
    if (this.gapBytes > 0) this.closeGap(at);
    const frame = this.frame;
    frame.protocol = framing.protocol;
    frame.type = framing.type(this.view, at, length);
    frame.start = at;
    frame.length = length;
    this.listener.onFrame(frame);
  }

  private closeGap(at: number): void {
    const { gapBytes: length, gapCause: cause } = this;
    this.gapBytes = 0;
    this.gapCause = undefined;
    if (cause === undefined) {
      this.textBytes += length;
      return;
    }
    this.skippedBytes += length;
    this.listener.onDamage?.({ offset: this.bytes - this.filled + at - length, length, cause });
  }
}
