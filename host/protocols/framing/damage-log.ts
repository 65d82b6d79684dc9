import type { Notice } from "../../model/decoder.js";
import { alternatives, PROTOCOLS } from "../registry.js";
import { MAX_FRAME_BYTES } from "./frame.js";
import type { Damage } from "./scanner.js";

function causeText(cause: Damage["cause"]): string {
  if (cause === "checksum") return "a frame with a bad checksum";
  if (cause === "cutShort") return "the input ends inside a frame";
  return `not part of any ${alternatives(PROTOCOLS.map(({ title }) => title))} frame`;
}

const TOLD_IN_FULL = 3;

/** Reports damage as notices: the first few stretches each, then at every tenfold count, and a total at the end. */
export class DamageLog {
  stretches = 0;
  /** The stream's offset from which places are counted. */
  origin = 0;
  private bytes = 0;
  private nextTold = 10;

  constructor(private readonly onNotice: (notice: Notice) => void) {}

  add({ offset, length, cause }: Damage): void {
    // A port or a log that was opened in the middle of a frame is not damaged.
    if (offset === 0 && cause === "unframed" && length < MAX_FRAME_BYTES) return;
    this.stretches++;
    this.bytes += length;
    const place = `skipped ${length} ${length === 1 ? "byte" : "bytes"} at byte ${Math.max(offset - this.origin, 0)}: ${causeText(cause)}`;
    if (this.stretches <= TOLD_IN_FULL) this.tell(place);
    if (this.stretches !== this.nextTold) return;
    this.nextTold *= 10;
    this.tell(`${place} (${this.stretches} damaged stretches so far)`);
  }

  end(): void {
    if (this.stretches <= TOLD_IN_FULL) return;
    this.tell(
      `skipped ${this.bytes} bytes in ${this.stretches} damaged stretches in all; ` +
        "on a serial link, check the cable and that the baud rate can carry the data",
    );
  }

  private tell(message: string): void {
    this.onNotice({ kind: "damage", message });
  }
}
