// What the surveys of all kinds of file share.
import { SYSTEM_NAMES } from "../model/names.js";
import { utcText } from "../model/time.js";
import { rounded } from "../records/table.js";
import type { Span, Verdict } from "./report.js";

/** The earliest and latest of some GPS times. */
export class Extent {
  private first = Number.POSITIVE_INFINITY;
  private last = Number.NEGATIVE_INFINITY;

  add(time: number): void {
    if (time < this.first) this.first = time;
    if (time > this.last) this.last = time;
  }

  get span(): Span | undefined {
    const { first, last } = this;
    return first <= last ? { start: utcText(first), end: utcText(last), seconds: rounded(last - first, 3) } : undefined;
  }
}

/** One summary for each system that has items, in the order of the systems. */
export function bySystem<Item, Summary>(
  items: readonly Item[],
  systemOf: (item: Item) => number,
  summarise: (items: Item[]) => Summary,
): ({ system: string } & Summary)[] {
  return SYSTEM_NAMES.flatMap((name, system) => {
    const own = items.filter((item) => systemOf(item) === system);
    return own.length > 0 ? [{ system: name, ...summarise(own) }] : [];
  });
}

export function noTec(message: string, readable = true): Verdict {
  return { readable, tec: false, calibrated: false, message };
}
