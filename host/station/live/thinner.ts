// Thins the raw archive. Frames wait in memory for the margin, so that an alert can still keep what came before it.
import type { FrameRole } from "../../protocols/framing/frame.js";

export interface RawArchive {
  advance(gpsTime: number): void;
  writeRaw(bytes: Uint8Array): void;
}

export interface Thinning {
  archiveIntervalS: number;
  archiveAlertMarginS: number;
}

/** Some seconds of frames, in memory that is used again and again. */
interface Block {
  bytes: Buffer;
  length: number;
  /** The start and end of each stretch that a thinned archive keeps. */
  kept: number[];
  firstTime: number;
  lastTime: number;
  lastAtMs: number;
}

/** Twice the longest frame. A block that is half full ends with its epoch. */
const BLOCK_BYTES = 128 << 10;
const LONGEST_BLOCK_S = 20;
const MOST_WAITING_BYTES = 24e6;
const TAG_ALLOWANCE_S = 0.1;

/** Keeps the first epoch of each interval, which is the one on its multiple where there is one. */
class Grid {
  tagS = Number.NaN;
  private cell = Number.NaN;
  private isKept = true;

  constructor(private readonly intervalS: number) {}

  keeps(tagS: number): boolean {
    if (tagS === this.tagS) return this.isKept;
    // Time tags sit some milliseconds off their nominal time.
    const allowanceS = Math.min(TAG_ALLOWANCE_S, Math.abs(tagS - this.tagS) / 2 || 0.01);
    const cell = Math.floor((tagS + allowanceS) / this.intervalS);
    this.isKept = cell !== this.cell;
    this.tagS = tagS;
    this.cell = cell;
    return this.isKept;
  }
}

export class Thinner {
  /** Solutions have a rate of their own, and may come after a later epoch's measurements. */
  private readonly measurements: Grid;
  private readonly solutions: Grid;
  private readonly waiting: Block[] = [];
  private readonly spare: Buffer[] = [];
  private waitingBytes = 0;
  /** Infinite while an alert lasts. */
  private fullRateUntil = Number.NEGATIVE_INFINITY;

  /** `now` gives the GPS time of the latest epoch, or NaN. */
  constructor(
    private readonly archive: RawArchive,
    private readonly options: Thinning,
    private readonly now: () => number,
  ) {
    this.measurements = new Grid(options.archiveIntervalS);
    this.solutions = new Grid(options.archiveIntervalS);
  }

  /** A frame without `tagS` belongs to no one epoch, and is always kept. */
  add(frame: Uint8Array, role: FrameRole, tagS?: number): void {
    const grid = role === "measurement" ? this.measurements : this.solutions;
    const startsEpoch = role === "measurement" && tagS !== grid.tagS;
    const isKept = tagS === undefined || grid.keeps(tagS);
    const time = this.now();
    if (time <= this.fullRateUntil) {
      this.write(time, frame);
      return;
    }
    const block = this.blockFor(frame.length, startsEpoch, time);
    const { kept, length: start } = block;
    block.bytes.set(frame, start);
    block.length += frame.length;
    this.waitingBytes += frame.length;
    if (Number.isNaN(block.firstTime)) block.firstTime = time;
    block.lastTime = time;
    block.lastAtMs = performance.now();
    if (isKept && kept.at(-1) === start) kept[kept.length - 1] = block.length;
    else if (isKept) kept.push(start, block.length);
  }

  /** Call it whenever an alert starts or ends, with whether any is left. */
  setAlert(isActive: boolean): void {
    this.fullRateUntil = isActive ? Number.POSITIVE_INFINITY : this.now() + this.options.archiveAlertMarginS;
    this.releaseWhile(() => true, true);
  }

  /** Writes what is older than the margin, by the data or, where that has stopped, by the host's clock. */
  releaseOld(): void {
    const marginS = this.options.archiveAlertMarginS;
    const isOld = ({ lastTime, lastAtMs }: Block): boolean =>
      Math.abs(this.now() - lastTime) > marginS || performance.now() - lastAtMs > 1000 * marginS;
    this.releaseWhile((block) => isOld(block) || this.waitingBytes > MOST_WAITING_BYTES, false);
    // A time that went back must not prolong the margin.
    if (Number.isFinite(this.fullRateUntil) && Math.abs(this.fullRateUntil - this.now()) > marginS) {
      this.fullRateUntil = Number.NEGATIVE_INFINITY;
    }
  }

  flush(): void {
    this.releaseWhile(() => true, false);
  }

  private blockFor(frameBytes: number, startsEpoch: boolean, time: number): Block {
    const last = this.waiting.at(-1);
    if (last && last.length + frameBytes <= last.bytes.length) {
      const isFull = last.length > BLOCK_BYTES / 2 || time - last.firstTime > LONGEST_BLOCK_S;
      if (!(isFull && startsEpoch)) return last;
    }
    this.releaseOld();
    const bytes = this.spare.pop() ?? Buffer.allocUnsafeSlow(BLOCK_BYTES);
    const block = { bytes, length: 0, kept: [], firstTime: time, lastTime: time, lastAtMs: 0 };
    this.waiting.push(block);
    return block;
  }

  private releaseWhile(isDue: (block: Block) => boolean, whole: boolean): void {
    while (this.waiting.length > 0 && isDue(this.waiting[0])) {
      const [{ bytes, length, kept, firstTime }] = this.waiting.splice(0, 1);
      const stretches = whole ? [0, length] : kept;
      for (let at = 0; at < stretches.length; at += 2) {
        this.write(firstTime, bytes.subarray(stretches[at], stretches[at + 1]));
      }
      this.waitingBytes -= length;
      this.spare.push(bytes);
    }
  }

  private write(time: number, bytes: Uint8Array): void {
    if (!Number.isNaN(time)) this.archive.advance(time);
    this.archive.writeRaw(bytes);
  }
}
