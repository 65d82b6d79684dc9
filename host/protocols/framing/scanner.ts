// Feeds a stream to the module that finds its UBX, SBF, RTCM 3 and NMEA frames, and hands on what that finds.
import { GAP_TEXT, SCAN_BYTES } from "../../../assembly/contract/frame-layout.js";
import type { PageListener } from "../../navigation/broadcasts.js";
import { createFrameCore, type FrameCore } from "./core.js";
import { type Frame, PROTOCOLS } from "./frame.js";

/** A stretch between frames that is not plain text. */
export interface Damage {
  /** Counted from the stream's first byte. */
  offset: number;
  length: number;
  /** GAP_CHECKSUM, GAP_CUT_SHORT or GAP_UNFRAMED. */
  cause: number;
}

export interface ScanListener {
  onFrame(frame: Frame): void;
  onDamage?(damage: Damage): void;
  /** Asked after each frame. If so, the frames of navigation pages that follow it are read without `onFrame`. */
  skipsPages?(): boolean;
}

/** What it finds never depends on where the chunks end. */
export class Scanner {
  readonly core: FrameCore;
  /** All that was pushed. */
  bytes = 0;
  /** In damaged stretches. */
  skippedBytes = 0;
  /** Plain text between frames: line ends, command replies, a logger's header. */
  textBytes = 0;

  private readonly frame: Frame;
  /** The address of the module's buffer, and how much of that holds bytes. */
  private readonly buffer: number;
  private filled = 0;

  /** Navigation pages are read only if there is someone to hear of them. */
  constructor(
    private readonly listener: ScanListener,
    private readonly pages?: PageListener,
  ) {
    const onFrame = (protocol: number, type: number, start: number, length: number): boolean => {
      const frame = this.frame;
      frame.protocol = PROTOCOLS[protocol];
      frame.type = type;
      frame.start = start;
      frame.length = length;
      listener.onFrame(frame);
      return !listener.skipsPages?.();
    };
    this.core = createFrameCore({ onFrame, onGap: (end, length, cause) => this.closeGap(end, length, cause) }, pages);
    const memory = this.core.memory.buffer;
    const [bytes, view] = [new Uint8Array(memory), new DataView(memory)];
    this.frame = { protocol: "UBX", type: 0, bytes, view, start: 0, length: 0 };
    this.buffer = this.core.scanBuffer();
  }

  get badChecksums(): number {
    return this.core.badChecksums();
  }

  push(chunk: Uint8Array): void {
    for (let taken = 0; taken < chunk.length; ) {
      const count = Math.min(chunk.length - taken, SCAN_BYTES - this.filled);
      const piece = count === chunk.length ? chunk : chunk.subarray(taken, taken + count);
      this.frame.bytes.set(piece, this.buffer + this.filled);
      taken += count;
      this.filled += count;
      this.bytes += count;
      this.scan(false);
    }
  }

  /** Gives up on a frame that is still incomplete, and finds those behind it. */
  end(): void {
    this.scan(true);
  }

  private scan(atEnd: boolean): void {
    this.filled = this.core.scan(this.filled, atEnd, this.pages !== undefined);
  }

  private closeGap(end: number, length: number, cause: number): void {
    if (cause === GAP_TEXT) {
      this.textBytes += length;
      return;
    }
    this.skippedBytes += length;
    this.listener.onDamage?.({ offset: this.bytes - this.filled + (end - this.buffer) - length, length, cause });
  }
}
