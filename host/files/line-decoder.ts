// What the decoders of text formats share: lines out of chunks, their numbers, and reports of damage.
import type { Decoder, Notice } from "../model/decoder.js";
import { FormatError } from "./format-error.js";
import { CARRIAGE_RETURN, ENDLESS_LINE_MB, LINE_FEED } from "./text.js";

const DOS_END_OF_FILE = 0x1a;

/** A longer line is skipped as damage. RINEX allows 999 observation types, which take 15,987 columns. */
const MAX_LINE_BYTES = 16384;
const MAX_DAMAGE_NOTICES = 10;

export abstract class LineDecoder implements Decoder {
  protected lineNumber = 0;
  /** Set while the last line is read, if no line feed followed it: it may have been cut. */
  protected isUnterminated = false;
  private readonly carry = Buffer.allocUnsafeSlow(MAX_LINE_BYTES);
  private carried = 0;
  private damages = 0;

  constructor(private readonly notify: (notice: Notice) => void) {}

  /** One line without its ending. Nothing at or after `end` belongs to it. */
  protected abstract readLine(bytes: Buffer, start: number, end: number): void;
  /** A line was too long to be read. It has been reported. */
  protected loseLine(): void {}
  protected finish(): void {}

  explainNoEpochs(): string | undefined {
    return undefined;
  }

  push(chunk: Uint8Array): void {
    const bytes = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
    let start = 0;
    for (let end = bytes.indexOf(LINE_FEED); end >= 0; end = bytes.indexOf(LINE_FEED, start)) {
      if (this.carried === 0) this.takeLine(bytes, start, end);
      else {
        this.keep(bytes, start, end);
        this.takeCarried();
      }
      start = end + 1;
    }
    this.keep(bytes, start, bytes.length);
  }

  end(): void {
    if (this.carry[this.carried - 1] === DOS_END_OF_FILE) this.carried--;
    if (this.carried > 0) {
      this.isUnterminated = true;
      this.takeCarried();
    }
    this.finish();
    const untold = this.damages - MAX_DAMAGE_NOTICES;
    if (untold > 0) this.notify({ kind: "damage", message: `further damaged places that were skipped: ${untold}` });
  }

  protected damage(cause: string, lineNumber = this.lineNumber): void {
    if (++this.damages <= MAX_DAMAGE_NOTICES) this.notify({ kind: "damage", message: `line ${lineNumber}: ${cause}` });
  }

  private keep(bytes: Buffer, start: number, end: number): void {
    if (this.carried < MAX_LINE_BYTES) bytes.copy(this.carry, this.carried, start, end);
    this.carried += end - start;
    if (this.carried > ENDLESS_LINE_MB * 2 ** 20) {
      throw new FormatError(
        `line ${this.lineNumber + 1} is longer than ${ENDLESS_LINE_MB} MB, so this is not the text that its header announces; get the file again`,
      );
    }
  }

  private takeCarried(): void {
    const length = this.carried;
    this.carried = 0;
    this.takeLine(this.carry, 0, length);
  }

  private takeLine(bytes: Buffer, start: number, end: number): void {
    this.lineNumber++;
    if (end - start > MAX_LINE_BYTES) {
      this.damage(`${end - start} bytes without a line break were skipped`);
      this.loseLine();
      return;
    }
    let stop = end;
    // A file that was converted twice has two.
    while (stop > start && bytes[stop - 1] === CARRIAGE_RETURN) stop--;
    this.readLine(bytes, start, stop);
  }
}
