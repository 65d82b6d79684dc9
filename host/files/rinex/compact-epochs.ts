// Epochs of Compact RINEX (Hatanaka). Each waits for the next epoch line: only that shows that no line was lost.
import { EPOCH_LINE_BYTES, RECORD_READ } from "../../../assembly/contract/text-layout.js";
import { SPACE } from "../text.js";
import { EPOCH_MARK, EpochReader } from "./epoch-reader.js";

const AMPERSAND = 0x26;

export class CompactEpochs extends EpochReader {
  protected readonly recovery =
    "each Hatanaka epoch builds on the one before, so all is skipped up to the next full epoch line, if any";
  /** Whether there is an epoch line that the next may give changes to. */
  private hasEpochLine = false;

  override lose(cause?: string): void {
    this.hasEpochLine = false;
    this.discard();
    super.lose(cause);
  }

  protected isEpochLine(start: number, end: number): boolean {
    return start < end && this.core.bytes[start] === (this.isRinex2 ? AMPERSAND : EPOCH_MARK);
  }

  protected readEpochLine(start: number, end: number): boolean {
    const { core } = this;
    const isFull = this.isEpochLine(start, end);
    if (isFull) this.deliver();
    // Version 3 reserves such lines for later use.
    else if (core.bytes[start] === AMPERSAND) return true;
    else if (!this.hasEpochLine || core.bytes[start] !== SPACE) return false;
    core.applyEpochChanges(start, end, isFull);
    const line = core.epochLineBuffer();
    const isOpen = this.open(line, line + EPOCH_LINE_BYTES);
    this.hasEpochLine = core.isInEpoch() === 1;
    return isOpen;
  }

  protected readRecord(start: number, end: number, mayBeCut: boolean): void {
    // A difference that lost its last digits still looks like a number.
    const stop = mayBeCut ? Math.max(start, this.core.bytes.lastIndexOf(SPACE, end - 1)) : end;
    if (this.core.readRecord(start, stop) !== RECORD_READ) {
      this.lose(`an unreadable record; ${this.recovery}`);
      this.readBetweenEpochs(start, end);
    } else if (mayBeCut && !this.core.isInEpoch())
      this.context.damage("the last line has no end, so it may be cut short");
  }
}
