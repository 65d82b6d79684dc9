import { WEEK_S } from "../model/time.js";

/** Week 0 is a receiver that does not know the date yet. The last is in the year 2137. */
const LAST_WEEK = 8191;

/** GPS seconds, or NaN where the receiver has no date or the tag is impossible. */
export function timeOfTag(week: number, secondsOfWeek: number): number {
  // A tag that is steered to within milliseconds may lie just outside its week.
  const possible = week > 0 && week <= LAST_WEEK && secondsOfWeek > -1 && secondsOfWeek < WEEK_S + 1;
  return possible ? week * WEEK_S + secondsOfWeek : Number.NaN;
}

/** What time it is in the stream. Navigation messages give only part of a date, and need this for the rest. */
export class StreamClock {
  /** GPS seconds; NaN until the stream has said. */
  now = Number.NaN;
  /** Whether the receiver has given a time tag, which outranks the weeks in navigation messages. */
  tagged = false;
  private readonly waiting = new Map<string | number, () => void>();

  tag(time: number): void {
    this.tagged = true;
    this.set(time);
  }

  /** A full date from a satellite, for streams that hold nothing but navigation messages. */
  suggest(time: number): void {
    if (!this.tagged) this.set(time);
  }

  /** Runs `task` now, or once the time is known. Only the latest task with each key is kept. */
  whenKnown(key: string | number, task: () => void): void {
    if (Number.isNaN(this.now)) this.waiting.set(key, task);
    else task();
  }

  private set(time: number): void {
    this.now = time;
    if (this.waiting.size === 0) return;
    const tasks = [...this.waiting.values()];
    this.waiting.clear();
    for (const task of tasks) task();
  }
}
