// What the readers and decoders left out before the core.
import { DROP_REASONS, type DropReason, type OnDropped } from "../model/drops.js";
import { counted, listed } from "../text/lists.js";
import type { AccountEntry } from "./account.js";

/** These are everyday life in a receiver's stream, or come with a warning of their own. */
const MINOR_DROPS: DropReason[] = ["half cycle", "no code or phase", "stray time"];
const MOST_SUBJECTS = 200;

export class Drops {
  private readonly counts = new Map<DropReason, Map<string, number>>();

  readonly add: OnDropped = (reason, subject, count) => {
    const subjects = this.counts.get(reason) ?? new Map<string, number>();
    const key = subjects.has(subject) || subjects.size < MOST_SUBJECTS ? subject : "others";
    this.counts.set(reason, subjects.set(key, (subjects.get(key) ?? 0) + count));
  };

  entries(): (AccountEntry & { reason: DropReason })[] {
    return [...this.counts].flatMap(([reason, counts]) => {
      const subjects = [...counts.keys()].filter(Boolean).sort();
      const count = subjects.reduce((sum, subject) => sum + (counts.get(subject) ?? 0), 0);
      return [
        { reason, count: counts.get("") ?? 0, unit: "epochs" as const },
        { reason, count, unit: "measurements" as const, subjects },
      ].filter((entry) => entry.count > 0);
    });
  }

  lines(): string[] {
    return this.entries()
      .filter(({ reason }) => !MINOR_DROPS.includes(reason))
      .map(({ reason, count, subjects }) => {
        const what = subjects ? `${counted(count, "measurement")} (${listed(subjects)})` : counted(count, "epoch");
        return `left out ${reason === "strength unit" ? "the signal strengths of " : ""}${what}: ${DROP_REASONS[reason]}`;
      });
  }
}
