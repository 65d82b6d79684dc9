// What the decoders of text formats share: lines out of chunks, their numbers, and reports of damage.

import { MAX_LINE_BYTES, WINDOW_BYTES } from "../../assembly/contract/text-layout.js";
import type { Decoder, Notice } from "../model/decoder.js";
import { FormatError } from "./format-error.js";
import { CARRIAGE_RETURN, ENDLESS_LINE_MB } from "./text.js";
import { createTextCore } from "./text-core.js";

const DOS_END_OF_FILE = 0x1a;
const MAX_DAMAGE_NOTICES = 10;
/** Lines this short hold nothing in any format, yet take as long to read as others. */
const EMPTY_LINE_BYTES = 3;
const MAX_EMPTY_LINES = 100_000;

export abstract class LineDecoder implements Decoder {
  protected lineNumber = 0;
  /** Set while the last line is read, if no line feed followed it: it may have been cut. */
  protected isUnterminated = false;
  protected readonly core = createTextCore();
  private readonly window = this.core.windowBuffer();
  /** The window begins with this much of an unfinished line. */
  private carried = 0;
  /** This much of that line came before, and was dropped because the line is too long. */
  private dropped = 0;
  private damages = 0;
  private emptyLines = 0;

  constructor(private readonly notify: (notice: Notice) => void) {}

  /** One line without its ending, in the core's bytes. Nothing at or after `end` belongs to it. */
  protected abstract readLine(bytes: Buffer, start: number, end: number): void;
  /** May let the core read whole lines from `start` on, and returns where it stopped. */
  protected readRun(start: number, _limit: number): number {
    return start;
  }
  /** A line was too long to be read. It has been reported. */
  protected loseLine(): void {}
  protected finish(): void {}

  explainNoEpochs(): string | undefined {
    return undefined;
  }

  push(chunk: Uint8Array): void {
    for (let taken = 0; taken < chunk.length; ) {
      const piece = chunk.subarray(taken, taken + WINDOW_BYTES - this.carried);
      taken += piece.length;
      this.core.bytes.set(piece, this.window + this.carried);
      const limit = this.window + this.carried + piece.length;
      this.keep(this.takeLines(limit), limit);
    }
  }

  end(): void {
    if (this.carried > 0 && this.core.bytes[this.window + this.carried - 1] === DOS_END_OF_FILE) this.carried--;
    if (this.carried + this.dropped > 0) {
      this.isUnterminated = true;
      this.takeLine(this.window, this.window + this.carried);
    }
    this.finish();
    const untold = this.damages - MAX_DAMAGE_NOTICES;
    if (untold > 0) this.notify({ kind: "damage", message: `further damaged places that were skipped: ${untold}` });
  }

  protected damage(cause: string, lineNumber = this.lineNumber): void {
    if (++this.damages <= MAX_DAMAGE_NOTICES) this.notify({ kind: "damage", message: `line ${lineNumber}: ${cause}` });
  }

  /** Returns where the unfinished line starts. */
  private takeLines(limit: number): number {
    const { core } = this;
    for (let start = this.window; ; ) {
      if (this.dropped === 0) start = this.readRun(start, limit);
      const linesRead = core.takeLinesRead();
      this.lineNumber += linesRead;
      if (linesRead > 0) this.emptyLines = 0;
      const end = core.lineEnd(start, limit);
      if (end === limit) return start;
      this.takeLine(start, end);
      start = end + 1;
    }
  }

  private keep(start: number, end: number): void {
    this.carried = end - start > MAX_LINE_BYTES ? 0 : end - start;
    this.dropped += end - start - this.carried;
    this.core.bytes.copyWithin(this.window, start, start + this.carried);
    if (this.dropped + this.carried > ENDLESS_LINE_MB * 2 ** 20) {
      throw new FormatError(
        `line ${this.lineNumber + 1} is longer than ${ENDLESS_LINE_MB} MB, so this is not the text that its header announces; get the file again`,
      );
    }
  }

  private takeLine(start: number, end: number): void {
    const { bytes } = this.core;
    const length = this.dropped + end - start;
    this.dropped = 0;
    this.lineNumber++;
    if (length > MAX_LINE_BYTES) {
      this.damage(`${length} bytes without a line break were skipped`);
      this.loseLine();
      return;
    }
    let stop = end;
    // A file that was converted twice has two.
    while (stop > start && bytes[stop - 1] === CARRIAGE_RETURN) stop--;
    this.emptyLines = stop - start <= EMPTY_LINE_BYTES || this.core.isBlank(start, stop) ? this.emptyLines + 1 : 0;
    if (this.emptyLines > MAX_EMPTY_LINES) {
      throw new FormatError(
        `line ${this.lineNumber} ends ${MAX_EMPTY_LINES} blank lines, so this is not the text that its header announces; get the file again`,
      );
    }
    this.readLine(bytes, start, stop);
  }
}
