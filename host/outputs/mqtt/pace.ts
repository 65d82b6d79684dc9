// A broker acknowledges far faster than many subscribers read, and drops what it cannot queue for them.

/** Half of what Mosquitto queues for a subscriber by default. */
const BURST_MESSAGES = 500;

/** A token bucket. A rate of 0 sets no limit. */
export class Pace {
  private tokens = BURST_MESSAGES;
  private filledAt = performance.now();

  constructor(private readonly messagesPerS: number) {}

  get isExhausted(): boolean {
    return this.tokens < 1;
  }

  /** Whether one more message may go now. */
  take(): boolean {
    if (this.messagesPerS === 0) return true;
    const now = performance.now();
    this.tokens = Math.min(this.tokens + ((now - this.filledAt) / 1000) * this.messagesPerS, BURST_MESSAGES);
    this.filledAt = now;
    if (this.isExhausted) return false;
    this.tokens--;
    return true;
  }
}
