// Epochs as RINEX 2, 3 and 4 write them. Each is delivered with its last line, so that a pipe is read live.
import { RECORD_FOREIGN, RECORD_NO_LIST, RECORD_UNREADABLE } from "../../../assembly/contract/text-layout.js";
import { EPOCH_MARK, EpochReader } from "./epoch-reader.js";

export class PlainEpochs extends EpochReader {
  protected readonly recovery = "skipped to the next epoch";

  override readRun(start: number, limit: number): number {
    const end = super.readRun(start, limit);
    if (!this.core.isInEpoch()) this.deliver();
    return end;
  }

  protected isEpochLine(start: number, end: number): boolean {
    if (this.isRinex2) return this.core.isRinex2EpochLine(start, end) === 1;
    return start < end && this.core.bytes[start] === EPOCH_MARK;
  }

  protected readEpochLine(start: number, end: number): boolean {
    if (!this.isRinex2) return this.isEpochLine(start, end) && this.open(start, end);
    return this.open(start, end) && (!this.core.isInEpoch() || this.core.readList(start + this.line.shift, end) === 1);
  }

  protected readRecord(start: number, end: number, mayBeCut: boolean): void {
    const outcome = this.core.readRecord(start, end);
    if (outcome === RECORD_NO_LIST) this.lose("an epoch with an unreadable satellite list was skipped");
    else if (outcome === RECORD_FOREIGN) this.breakOff(start, end);
    else if (outcome === RECORD_UNREADABLE && !mayBeCut) {
      this.context.damage("a satellite with an unreadable observation was skipped");
      this.core.skipSatellite();
    }
  }

  private breakOff(start: number, end: number): void {
    if (this.isRinex2) {
      // Only their order ties lines to satellites, so with one missing none can be trusted.
      this.discard();
      this.lose("lines are missing from an epoch, which was skipped");
    } else this.lose(`an epoch breaks off after ${this.progress()}`);
    this.readBetweenEpochs(start, end);
  }
}
