// Pairs each MeasEpoch with its MeasExtra (mosaic-X5 reference guide, 4.2.1).

import type { StreamContext } from "../context.js";
import type { Frame } from "../framing/frame.js";
import { MEAS_HEADER_BYTES } from "./frame.js";
import { MeasEpochReader } from "./meas-epoch.js";

const SMOOTHED = 0x02;
const SCRAMBLED = 0x80;
/** MeasExtra is waited for once it has come with this many epochs in a row. */
const EXTRA_STREAK = 2;

export const SCRAMBLED_ADVICE =
  "the receiver scrambles its measurements because it lacks the Measurement Availability permission; " +
  "see `lif, Permissions` and ask Septentrio for that option";

const SMOOTHED_ADVICE =
  "the receiver smooths its codes, which biases TEC while the ionosphere changes; " +
  "turn that off with `setSmoothingInterval, all, 0`";

export class SbfMeasurements {
  /** Why measurements were left out: the receiver had no date, or it scrambled them. */
  undated = false;
  scrambled = false;
  private readonly reader = new MeasEpochReader();
  /** Whether the epoch is filled and waits for its MeasExtra. */
  private waiting = false;
  private time = Number.NaN;
  private extraStreak = EXTRA_STREAK;
  /** Whether MeasExtra has come for the last epoch. */
  private hasExtra = true;

  constructor(private readonly context: StreamContext) {}

  epoch({ view, start, length }: Frame, time: number): void {
    if (!Number.isNaN(time)) this.context.clock.tag(time);
    if (length < MEAS_HEADER_BYTES || view.getUint8(start + 14) === 0) return;
    if (Number.isNaN(time)) {
      this.undated = true;
      return;
    }
    const flags = view.getUint8(start + 17);
    if (flags & SMOOTHED) this.context.notify("advice", SMOOTHED_ADVICE);
    if (flags & SCRAMBLED) {
      this.scrambled = true;
      this.context.notify("advice", SCRAMBLED_ADVICE);
      return;
    }
    if (!this.context.admits("SBF", time)) return;
    if (!this.hasExtra) this.extraStreak = 0;
    this.hasExtra = false;
    this.time = time;
    this.reader.read(view, start, length, time);
    this.waiting = true;
    if (this.extraStreak < EXTRA_STREAK) this.flush();
  }

  extra({ view, start, length }: Frame, time: number): void {
    if (time !== this.time || length < MEAS_HEADER_BYTES) return;
    if (!this.hasExtra) this.extraStreak++;
    this.hasExtra = true;
    this.reader.readExtra(view, start, length, this.waiting);
    this.flush();
  }

  /** Hands on the epoch that waits, if there is one. */
  flush(): void {
    if (!this.waiting) return;
    this.waiting = false;
    this.context.finishEpoch("SBF", this.reader.epoch);
  }
}
