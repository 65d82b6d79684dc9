import { frameBytes } from "../../protocols/framing/frame.js";
import { Scanner } from "../../protocols/framing/scanner.js";

/** Several of the longest frames. */
const KEPT_BYTES = 65_536;

/** Keeps what arrives while the baud rate is in doubt, so that noise is not passed on and no frame is lost. */
export class HeldBytes {
  /** All that came, also what is no longer kept. */
  total = 0;
  private chunks: Buffer[] = [];
  private keptBytes = 0;
  private startsWithNoise = false;

  add(chunk: Uint8Array): void {
    this.chunks.push(Buffer.from(chunk));
    this.total += chunk.length;
    this.keptBytes += chunk.length;
    if (this.keptBytes < 2 * KEPT_BYTES) return;
    this.chunks = [Buffer.concat(this.chunks).subarray(-KEPT_BYTES)];
    this.keptBytes = KEPT_BYTES;
  }

  /** What came so far was read at a rate that has been given up. */
  doubt(): void {
    this.startsWithNoise = this.keptBytes > 0;
  }

  /** All of it, or after `doubt` all from the first sound frame on. */
  release(): Buffer {
    const bytes = Buffer.concat(this.chunks.splice(0));
    this.keptBytes = 0;
    if (!this.startsWithNoise) return bytes;
    let first: number | undefined;
    const scanner = new Scanner({
      onFrame: (frame) => {
        first ??= bytes.indexOf(frameBytes(frame));
      },
    });
    scanner.push(bytes);
    scanner.end();
    return bytes.subarray(first ?? bytes.length);
  }
}
