// The loop that every live source shares: connect, report why it ended, wait, and connect again.
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "../model/errors.js";
import type { LiveSource, SourceListener } from "../model/source.js";

/** One connection from its start to its end. It rejects with the cause, and cleans up at once when `stop` fires. */
export type Connection = (listener: Omit<SourceListener, "onLost">, stop: AbortSignal) => Promise<never>;

export interface BackOff {
  firstMs: number;
  longestMs: number;
}

/** A connection that fails sooner than this after it came up does not shorten the wait. */
const STEADY_MS = 5000;

export class ReconnectingSource implements LiveSource {
  private readonly stop = new AbortController();
  private running?: Promise<void>;

  constructor(
    private readonly connect: Connection,
    private readonly backOff: BackOff,
  ) {}

  start(listener: SourceListener): void {
    this.running ??= this.run(listener);
  }

  async close(): Promise<void> {
    this.stop.abort();
    await this.running;
  }

  private async run(listener: SourceListener): Promise<void> {
    const { signal } = this.stop;
    const causes = new Set<string>();
    let waitMs = this.backOff.firstMs;
    while (!signal.aborted) {
      let foundAt = Number.POSITIVE_INFINITY;
      const onFound = (description: string): void => {
        foundAt = performance.now();
        causes.clear();
        listener.onFound(description);
      };
      const cause = await this.connect(
        { onFound, onBytes: (chunk) => listener.onBytes(chunk), onWarning: (text) => listener.onWarning(text) },
        signal,
      ).catch(messageOf);
      if (signal.aborted) return;
      if (!causes.has(cause)) listener.onLost(cause);
      // Two are remembered, so that causes which take turns are each said once.
      if (causes.add(cause).size > 2) causes.delete([...causes][0]);
      if (performance.now() - foundAt > STEADY_MS) waitMs = this.backOff.firstMs;
      // The jitter keeps the stations of one caster from all coming back in the same second.
      await sleep(waitMs * (0.75 + Math.random() / 4), undefined, { signal }).catch(() => {});
      waitMs = Math.min(2 * waitMs, this.backOff.longestMs);
    }
  }
}
