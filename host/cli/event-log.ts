import { log } from "./log.js";

const MOST_OF_A_KIND = 20;

/** Logs a replay's events. Of a kind that keeps coming, it logs the first few and then the count. */
export class EventLog {
  private readonly counts = new Map<string, number>();

  add = (kind: string, message: string): void => {
    const count = (this.counts.get(kind) ?? 0) + 1;
    this.counts.set(kind, count);
    if (kind !== "clock step" && count <= MOST_OF_A_KIND) log.warn(message);
  };

  close(): void {
    for (const [kind, count] of this.counts) {
      if (kind === "clock step")
        log.info(`the receiver's clock stepped ${count === 1 ? "once" : `${count} times`}; the arcs went on`);
      else if (count > MOST_OF_A_KIND)
        log.warn(`${count - MOST_OF_A_KIND} more events of the kind "${kind}"; --records event lists them`);
    }
  }
}
