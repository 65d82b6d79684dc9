import { setTimeout as sleep } from "node:timers/promises";

/** A longer gap in the data is not waited out. */
const LONGEST_GAP_S = 600;

/** Holds a replay to a multiple of real time. */
export class Pace {
  private lastTime = Number.NaN;
  private dueMs = 0;

  constructor(private readonly speed: number) {}

  /** Resolves when the epoch with this GPS time is due. */
  async reach(time: number): Promise<void> {
    const stepS = time - this.lastTime;
    this.lastTime = time;
    this.dueMs = stepS >= 0 && stepS <= LONGEST_GAP_S ? this.dueMs + (stepS * 1000) / this.speed : performance.now();
    const waitMs = this.dueMs - performance.now();
    if (waitMs >= 1) await sleep(waitMs);
  }
}
