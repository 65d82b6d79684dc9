// Joins the blocks of each epoch: MeasEpoch with its MeasExtra (mosaic-X5 reference guide, 4.2.1), or else Meas3's.
import type { StreamContext } from "../context.js";
import type { Frame } from "../framing/frame.js";
import { Locks } from "../locks.js";
import { END_OF_MEAS, MEAS_EPOCH, MEAS_EXTRA, MEAS3_CN0, MEAS3_DOPPLER, MEAS3_MP, MEAS3_RANGES } from "./blocks.js";
import { MEAS_HEADER_BYTES, SBF_BODY } from "./frame.js";
import { MeasEpochReader } from "./meas-epoch.js";
import { Meas3Reader } from "./meas3.js";

const SMOOTHED = 0x02;
const SCRAMBLED = 0x80;
/** MeasExtra is waited for once it has come with this many epochs in a row. */
const EXTRA_STREAK = 2;

const SCRAMBLED_ADVICE =
  "the receiver scrambles its measurements because it lacks the Measurement Availability permission; " +
  "see `lif, Permissions` and ask Septentrio for that option";

const SMOOTHED_ADVICE =
  "the receiver smooths its codes, which biases TEC while the ionosphere changes; " +
  "turn that off with `setSmoothingInterval, all, 0`";

const MEAS3_FAULTS = {
  version: "the Meas3 blocks are of a later version than tecsonde can read; log MeasEpoch blocks too",
  reference:
    "Meas3 blocks whose reference epoch is missing cannot be read; log for longer, or without gaps, or log MeasEpoch blocks",
  damage: "Meas3 blocks whose contents do not fit their length or their reference epoch were skipped",
};

export function isMeasurement(type: number): boolean {
  return (
    type === MEAS_EPOCH || type === MEAS_EXTRA || type === END_OF_MEAS || (type >= MEAS3_RANGES && type <= MEAS3_MP)
  );
}

export class SbfMeasurements {
  /** Whether measurements were left out because the receiver had no date. */
  undated = false;
  /** The last other reason why they were. */
  obstacle: string | undefined = undefined;
  private readonly reader: MeasEpochReader;
  private readonly meas3: Meas3Reader;
  /** The kind of epoch that has been read and waits for the blocks that extend it, and its time. */
  private waiting: typeof MEAS_EPOCH | typeof MEAS3_RANGES | undefined = undefined;
  private measEpochTime = Number.NaN;
  private meas3Time = Number.NaN;
  private extraStreak = EXTRA_STREAK;
  /** Whether MeasExtra has come for the last MeasEpoch. */
  private hasExtra = true;

  constructor(private readonly context: StreamContext) {
    // One for both readers, since a log may take turns between them.
    const locks = new Locks();
    this.reader = new MeasEpochReader(context, locks);
    this.meas3 = new Meas3Reader(context, locks);
  }

  /** Takes any block for which `isMeasurement`. */
  read(frame: Frame, time: number): void {
    const { type } = frame;
    if (type === MEAS_EPOCH) this.readMeasEpoch(frame, time);
    else if (type === MEAS_EXTRA) this.readMeasExtra(frame, time);
    else if (type === MEAS3_RANGES) this.readMeas3(frame, time);
    else if (type === END_OF_MEAS) this.flush();
    else if (
      this.waiting === MEAS3_RANGES &&
      time === this.meas3Time &&
      (frame.bytes[frame.start + SBF_BODY] & 7) === 0
    ) {
      if (type === MEAS3_CN0) this.meas3.readCn0(frame);
      else if (type === MEAS3_DOPPLER) this.meas3.readDoppler(frame);
    }
  }

  /** Hands on the epoch that waits, if there is one. */
  flush(): void {
    const { context, waiting } = this;
    this.waiting = undefined;
    if (waiting === MEAS_EPOCH) context.finishEpoch("SBF", this.reader.epoch);
    else if (waiting === MEAS3_RANGES && context.admits("SBF", this.meas3Time)) {
      context.sink.epoch.begin(this.meas3Time);
      this.meas3.fill(context.sink.epoch);
      context.finishEpoch("SBF", context.sink.epoch);
    }
  }

  private readMeasEpoch({ view, start, length }: Frame, time: number): void {
    const isEmpty = length < MEAS_HEADER_BYTES || view.getUint8(start + 14) === 0;
    // Of an epoch in both kinds of block, this one says more.
    const replacesMeas3 = this.waiting === MEAS3_RANGES && time === this.meas3Time && !isEmpty;
    if (replacesMeas3) this.waiting = undefined;
    this.flush();
    if (!Number.isNaN(time)) this.context.clock.tag(time);
    if (isEmpty || !this.isUsable(time, view.getUint8(start + 17))) return;
    if ((time === this.meas3Time && !replacesMeas3) || !this.context.admits("SBF", time)) return;
    if (!this.hasExtra) this.extraStreak = 0;
    this.hasExtra = false;
    this.measEpochTime = time;
    this.reader.read(view, start, length, time);
    this.waiting = MEAS_EPOCH;
    if (this.extraStreak < EXTRA_STREAK) this.flush();
  }

  private readMeasExtra({ view, start, length }: Frame, time: number): void {
    if (time !== this.measEpochTime || length < MEAS_HEADER_BYTES) return;
    if (!this.hasExtra) this.extraStreak++;
    this.hasExtra = true;
    this.reader.readExtra(view, start, length, this.waiting === MEAS_EPOCH);
    this.flush();
  }

  private readMeas3(frame: Frame, time: number): void {
    const { context } = this;
    const { bytes, start, length } = frame;
    if (length < MEAS_HEADER_BYTES || bytes[start + 16] === 0) return;
    const antenna = bytes[start + 18] & 7;
    if (time === this.measEpochTime) {
      // MeasEpoch has given this epoch, but it may be the reference of one that MeasEpoch does not give.
      if (antenna === 0) this.meas3.readRanges(frame, time);
    } else if (antenna > 0) context.drop("second antenna", "Meas3Ranges blocks");
    else {
      this.flush();
      if (!this.isUsable(time, bytes[start + 14])) return;
      context.clock.tag(time);
      const fault = this.meas3.readRanges(frame, time);
      if (fault) this.dropMeas3(fault);
      else [this.waiting, this.meas3Time] = [MEAS3_RANGES, time];
    }
  }

  private dropMeas3(fault: keyof typeof MEAS3_FAULTS): void {
    this.obstacle = MEAS3_FAULTS[fault];
    if (fault === "damage") this.context.notify("damage", this.obstacle);
    else this.context.drop(fault === "reference" ? "no reference" : "unread message");
  }

  private isUsable(time: number, commonFlags: number): boolean {
    if (Number.isNaN(time)) {
      this.undated = true;
      this.context.drop("no date");
      return false;
    }
    if (commonFlags & SMOOTHED) this.context.notify("advice", SMOOTHED_ADVICE);
    if ((commonFlags & SCRAMBLED) === 0) return true;
    this.obstacle = SCRAMBLED_ADVICE;
    this.context.drop("scrambled");
    this.context.notify("advice", SCRAMBLED_ADVICE);
    return false;
  }
}
