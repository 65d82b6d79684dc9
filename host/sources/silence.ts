/** The limit grows to this many times its start. */
const MOST_STRETCH = 8;
/** The limit shrinks back after this many of itself without a long pause. */
const STEADY_LIMITS = 4;

/**
 * Notices that something has stopped coming. A stream's rate is not known beforehand, so each alarm doubles the limit:
 * a source with an epoch every 30 s is soon left in peace. One watch serves all the connections of a source.
 */
export class SilenceWatch {
  private limitMs: number;
  private heardAt = 0;
  private steadySince = 0;
  private timer?: NodeJS.Timeout;

  constructor(private readonly shortestMs: number) {
    this.limitMs = shortestMs;
  }

  /** Calls back once, unless `stop` comes first. */
  start(onSilence: () => void): void {
    this.stop();
    this.heardAt = this.steadySince = performance.now();
    this.check(onSilence, false);
  }

  heard(): void {
    const now = performance.now();
    if (now - this.heardAt > this.shortestMs / 2) this.steadySince = now;
    else if (now - this.steadySince > STEADY_LIMITS * this.limitMs) this.limitMs = this.shortestMs;
    this.heardAt = now;
  }

  stop(): void {
    clearTimeout(this.timer);
  }

  private check(onSilence: () => void, wasOverdue: boolean): void {
    const leftMs = this.heardAt + this.limitMs - performance.now();
    if (leftMs > 0 || !wasOverdue) {
      // After a stall of this process, timers run before waiting bytes are read. So an alarm takes a second look.
      this.timer = setTimeout(() => this.check(onSilence, leftMs <= 0), Math.max(leftMs, 20));
      return;
    }
    this.limitMs = Math.min(2 * this.limitMs, MOST_STRETCH * this.shortestMs);
    onSilence();
  }
}
