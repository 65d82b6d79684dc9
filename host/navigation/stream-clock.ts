/** What time it is in the stream. Navigation messages give only part of a date, and need this for the rest. */
export class StreamClock {
  /** GPS seconds; NaN until the stream has said. */
  now = Number.NaN;
  /** Whether the receiver has given a time tag, which outranks the weeks in navigation messages. */
  tagged = false;
  private readonly waiting = new Map<string | number, () => void>();

  constructor(private readonly onChange: (now: number, tagged: boolean) => void) {}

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
    this.onChange(time, this.tagged);
    if (this.waiting.size === 0) return;
    const tasks = [...this.waiting.values()];
    this.waiting.clear();
    for (const task of tasks) task();
  }
}
