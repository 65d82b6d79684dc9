// Remembers which times a stream of files has covered, so that none is taken twice.
import type { OnDropped } from "../model/drops.js";

interface Span {
  from: number;
  to: number;
}

/** Two files may tag one epoch some milliseconds apart. */
const TAG_TOLERANCE_S = 0.024;
const GAP_STEPS = 1.5;
const MOST_SPANS = 10_000;

export class OverlapFilter {
  /** Runs without a gap. An epoch after a jump stands alone, so that a wild tag covers nothing but itself. */
  private spans: Span[] = [];
  private latest = Number.NEGATIVE_INFINITY;
  private lastStepS = 0;
  private stepS = 0;
  private isFileStart = true;
  private overlapping = 0;

  /** With `floor`, a file's first epochs are skipped up to that time and the end of the files before it. */
  constructor(
    private readonly onDropped: OnDropped,
    private floor?: number,
  ) {}

  admits(time: number): boolean {
    const toleranceS = Math.min(TAG_TOLERANCE_S, this.stepS / 2);
    if (time <= this.latest + toleranceS && this.covers(time, toleranceS)) {
      if (this.isFileStart || this.overlapping > 0) this.overlapping++;
      else this.onDropped("repeated time", "", 1);
      return false;
    }
    if (this.isFileStart && time <= (this.floor ?? Number.NaN)) {
      this.onDropped("out of order", "", 1);
      return false;
    }
    this.add(time);
    return true;
  }

  endFile(): void {
    // Files that follow each other often share the epoch at their border.
    if (this.overlapping > 1) this.onDropped("overlap", "", this.overlapping);
    this.overlapping = 0;
    this.isFileStart = true;
    if (this.floor === undefined) return;
    for (const { from, to } of this.spans) if (from < to) this.floor = Math.max(this.floor, to);
  }

  /** Another station or receiver may have measured at the same times. */
  restart(): void {
    if (this.floor === undefined) this.spans = [];
  }

  private covers(time: number, toleranceS: number): boolean {
    return this.spans.findLastIndex(({ from, to }) => time >= from - toleranceS && time <= to + toleranceS) >= 0;
  }

  private add(time: number): void {
    const last = this.spans.at(-1);
    const stepS = time - (last?.to ?? time);
    if (last && !this.isFileStart && stepS > 0 && stepS <= GAP_STEPS * this.stepS) last.to = time;
    else {
      if (last && stepS < 0 && last.from === last.to && !this.isFileStart) this.spans.pop();
      if (this.spans.push({ from: time, to: time }) > MOST_SPANS) this.spans.shift();
    }
    // One long step is a gap; two are the rate.
    this.stepS = Math.min(Math.abs(stepS), this.lastStepS);
    this.lastStepS = Math.abs(stepS);
    this.latest = Math.max(this.latest, time);
    this.isFileStart = false;
  }
}
