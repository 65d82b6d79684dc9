// One bad time tag must not move the clock. An epoch after a jump in time waits until the next one bears it out.
import type { DropReason, OnDropped } from "../model/drops.js";
import type { Epoch } from "../model/epoch.js";
import { calendarSeconds, leapSecondsAt } from "../model/time.js";

const LAST_TIME = calendarSeconds(2200, 1, 1);
/** A shorter gap ends no arc, so a stray tag within it does little harm. */
const SHORTEST_JUMP_S = 10;
const SLOWEST_STEP_S = 300;

export interface TimeListener {
  /** The buffer holds an epoch to process. */
  onSound(): void;
  onWild(time: number): void;
  onDropped?: OnDropped;
}

export class TimeGuard {
  private time = Number.NaN;
  /** The last two steps. One long step is a gap; two are the rate. */
  private readonly stepsS = [SLOWEST_STEP_S, SLOWEST_STEP_S];
  private held?: { time: number; values: Float64Array };

  constructor(
    private readonly epoch: Epoch,
    private readonly mayWait: boolean,
    private readonly listener: TimeListener,
  ) {}

  /** Call it when the buffer holds a new epoch. */
  offer(): void {
    const { time } = this.epoch;
    const reason = this.reasonToDrop(time);
    if (reason) {
      this.listener.onDropped?.(reason, "", 1);
      return;
    }
    if (this.held && time > this.time && (this.held.time < this.time || time < this.held.time)) {
      this.listener.onWild(this.held.time);
      this.held = undefined;
    }
    this.release();
    const stepS = time - this.time;
    if (
      this.mayWait &&
      (stepS < 0 || stepS > Math.max(SHORTEST_JUMP_S, 2.5 * Math.min(this.stepsS[0], this.stepsS[1])))
    ) {
      this.held = { time, values: this.contents() };
    } else {
      this.pass();
    }
  }

  /** Lets a waiting epoch through, and leaves the buffer as it was. */
  release(): void {
    if (!this.held) return;
    const current = this.contents();
    this.epoch.values.set(this.held.values);
    this.held = undefined;
    this.pass();
    this.epoch.values.set(current);
  }

  private reasonToDrop(time: number): DropReason | undefined {
    if (time === this.time || time === this.held?.time) return "repeated time";
    if (!(time >= 0 && time < LAST_TIME)) return "stray time";
    // As 23:59:60 few programs could read it, and any other stamp would come twice.
    return leapSecondsAt(time + 1) > leapSecondsAt(time) ? "leap second" : undefined;
  }

  private contents(): Float64Array {
    return this.epoch.values.slice(0, this.epoch.offset(this.epoch.count));
  }

  private pass(): void {
    this.stepsS[0] = this.stepsS[1];
    this.stepsS[1] = Math.abs(this.epoch.time - this.time) || SLOWEST_STEP_S;
    this.time = this.epoch.time;
    this.listener.onSound();
  }
}
