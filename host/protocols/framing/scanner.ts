// Finds the frames of every protocol in one stream. What it finds never depends on where the chunks end.
import { instantiate } from "../../platform/wasm.js";
import { PROTOCOLS } from "../registry.js";
import { type Checksums, type Frame, type Framing, MAX_FRAME_BYTES, NOT_A_FRAME, UNDECIDED } from "./frame.js";

/** Holds a chunk of a file behind an unfinished frame. */
const BUFFER_BYTES = 65536 + MAX_FRAME_BYTES;
/** A frame up to this long is waited for, whatever lies inside it. */
const SHORT_FRAME_BYTES = 1029;

/** A stretch between frames that is not plain text. */
export interface Damage {
  /** Counted from the stream's first byte. */
  offset: number;
  length: number;
  /** The first thing that was wrong in it. */
  cause: "checksum" | "cutShort" | "unframed";
}

export interface ScanListener {
  onFrame(frame: Frame): void;
  onDamage?(damage: Damage): void;
}

const isText = (byte: number): boolean => (byte >= 0x20 && byte < 0x7f) || (byte >= 9 && byte <= 13);

/** By a frame's first two bytes, its protocol's place in the registry plus one. Two sync bytes outrank one. */
function syncTable(): Uint8Array {
  const table = new Uint8Array(65536);
  PROTOCOLS.forEach(({ sync: [first, second] }, index) => {
    for (let next = 0; next < 256; next++) {
      if (second === undefined ? table[256 * first + next] === 0 : next === second)
        table[256 * first + next] = index + 1;
    }
  });
  return table;
}

/** For the last byte that has come. */
function protocolStartingWith(byte: number): Framing | undefined {
  return PROTOCOLS.findLast(({ sync }) => sync[0] === byte);
}

export class Scanner {
  /** All that was pushed. */
  bytes = 0;
  /** In damaged stretches. */
  skippedBytes = 0;
  /** Plain text between frames: line ends, command replies, a logger's header. */
  textBytes = 0;
  badChecksums = 0;

  private readonly syncTable = syncTable();
  private readonly checksums: Checksums;
  private readonly frame: Frame;
  /** Where the buffer starts in the kernels' memory, and where the bytes in it end. */
  private readonly buffer: number;
  private filledTo: number;
  /** The bytes since the last frame, and what is wrong with them if they are more than text. */
  private gapBytes = 0;
  private gapCause: Damage["cause"] | undefined = undefined;

  constructor(private readonly listener: ScanListener) {
    const kernels = instantiate<Checksums & { memory: WebAssembly.Memory; reserve(bytes: number): number }>(
      "checksums",
    );
    this.checksums = kernels;
    this.buffer = this.filledTo = kernels.reserve(BUFFER_BYTES);
    const [bytes, view] = [new Uint8Array(kernels.memory.buffer), new DataView(kernels.memory.buffer)];
    this.frame = { protocol: PROTOCOLS[0], type: 0, bytes, view, start: 0, length: 0 };
  }

  push(chunk: Uint8Array): void {
    for (let taken = 0; taken < chunk.length; ) {
      const count = Math.min(chunk.length - taken, this.buffer + BUFFER_BYTES - this.filledTo);
      this.frame.bytes.set(count === chunk.length ? chunk : chunk.subarray(taken, taken + count), this.filledTo);
      taken += count;
      this.filledTo += count;
      this.bytes += count;
      this.scan(false);
    }
  }

  /** Gives up on a frame that is still incomplete, and finds those behind it. */
  end(): void {
    this.scan(true);
    if (this.gapBytes > 0) this.closeGap(this.filledTo);
  }

  /** The place in the stream of the frame that the listener is being shown. */
  offsetOf({ start }: Pick<Frame, "start">): number {
    return this.bytes - (this.filledTo - start);
  }

  private scan(atEnd: boolean): void {
    const { frame, filledTo } = this;
    let at = this.buffer;
    while (at < filledTo) {
      const protocol = this.protocolAt(at);
      const length = protocol ? this.frameLength(protocol, at) : NOT_A_FRAME;
      if (protocol && length > 0) {
        if (this.gapBytes > 0) this.closeGap(at);
        frame.protocol = protocol;
        frame.type = protocol.typeOf(frame.view, at, length);
        frame.start = at;
        frame.length = length;
        this.listener.onFrame(frame);
        at += length;
        continue;
      }
      if (length === UNDECIDED) {
        if (!atEnd) break;
        if (!protocol?.isText) this.gapCause ??= "cutShort";
      }
      // One byte only: the length may be what is damaged, and good frames may lie within it.
      if (!isText(frame.bytes[at])) this.gapCause ??= "unframed";
      this.gapBytes++;
      at++;
    }
    frame.bytes.copyWithin(this.buffer, at, filledTo);
    this.filledTo = this.buffer + filledTo - at;
  }

  private protocolAt(at: number): Framing | undefined {
    const { view } = this.frame;
    if (at + 1 === this.filledTo) return protocolStartingWith(view.getUint8(at));
    const place = this.syncTable[view.getUint16(at)];
    return place > 0 ? PROTOCOLS[place - 1] : undefined;
  }

  /** The length of the sound frame at `at`, NOT_A_FRAME or UNDECIDED. */
  private frameLength(protocol: Framing, at: number): number {
    const { view } = this.frame;
    const available = this.filledTo - at;
    const length = available < 2 ? UNDECIDED : protocol.measure(view, at, available);
    if (length <= 0) return length;
    const complete = length <= available;
    const fails = complete && !protocol.verify(view, at, length, this.checksums);
    if (fails || (length > SHORT_FRAME_BYTES && this.isOverlong(protocol, at, length))) {
      this.badChecksums++;
      this.gapCause ??= "checksum";
      return NOT_A_FRAME;
    }
    return complete ? length : UNDECIDED;
  }

  /**
   * A long frame with a sound frame inside has a damaged length, and a live stream need not wait for its end. Complete
   * frames are held to the same rule, or the result would depend on the chunks. One sync byte is too little proof.
   */
  private isOverlong(protocol: Framing, start: number, length: number): boolean {
    const { view } = this.frame;
    if (protocol.isLengthChecked?.(protocol.typeOf(view, start, length))) return false;
    const end = Math.min(start + length, this.filledTo);
    for (let at = start + 1; at + 1 < end; at++) {
      const inner = this.protocolAt(at);
      if (!inner || inner.sync.length < 2) continue;
      const innerLength = inner.measure(view, at, end - at);
      if (innerLength > 0 && at + innerLength <= end && inner.verify(view, at, innerLength, this.checksums))
        return true;
    }
    return false;
  }

  private closeGap(end: number): void {
    const { gapBytes: length, gapCause: cause } = this;
    this.gapBytes = 0;
    this.gapCause = undefined;
    if (!cause) this.textBytes += length;
    else {
      this.skippedBytes += length;
      this.listener.onDamage?.({ offset: this.offsetOf({ start: end }) - length, length, cause });
    }
  }
}
