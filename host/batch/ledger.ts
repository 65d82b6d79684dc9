// What earlier runs made of one station in one format. A ledger that is lost or damaged only costs its days again.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { workFolder, writeWhole } from "./folder.js";
import type { DaySummary } from "./job.js";

const VERSION = 1;

/** What came of the files that begin on one day. */
interface Entry {
  fingerprint: string;
  software: string;
  options: string;
  days: DaySummary[];
}

export class Ledger {
  private readonly path: string;
  private entries: Record<number, Entry> = {};

  static allIn(out: string, format: string): Ledger[] {
    const ending = `.${format}.json`;
    const names = readdirSync(workFolder(out)).filter((name) => name.endsWith(ending));
    return names.sort().map((name) => new Ledger(out, name.slice(0, -ending.length), format));
  }

  constructor(
    private readonly out: string,
    stem: string,
    format: string,
  ) {
    this.path = join(workFolder(out), `${stem}.${format}.json`);
    try {
      const { version, entries } = JSON.parse(readFileSync(this.path, "utf8")) as {
        version: number;
        entries: Record<number, Entry>;
      };
      if (
        version === VERSION &&
        Object.values(entries).every(({ days }) => days.every(({ day }) => Number.isInteger(day)))
      )
        this.entries = entries;
    } catch {
      // Its days are done anew.
    }
  }

  /** One for each day, in order. */
  get rows(): (DaySummary & Pick<Entry, "software" | "options">)[] {
    const all = Object.values(this.entries).flatMap(({ software, options, days }) =>
      days.map((row) => ({ ...row, software, options })),
    );
    return [...new Map(all.map((row) => [row.day, row])).values()].sort((a, b) => a.day - b.day);
  }

  fingerprintOf(day: number): string | undefined {
    return this.entries[day]?.fingerprint;
  }

  daysOf(day: number): number[] {
    return this.entries[day]?.days.map((row) => row.day) ?? [];
  }

  /** Also true of a day that gave nothing to write. */
  isOnDisk(day: number): boolean {
    const row = Object.values(this.entries)
      .findLast(({ days }) => days.some((each) => each.day === day))
      ?.days.find((each) => each.day === day);
    return row?.file === undefined || existsSync(join(this.out, row.file));
  }

  enter(entries: Record<number, Entry>): void {
    Object.assign(this.entries, entries);
    writeWhole(this.path, `${this.path}.part`, JSON.stringify({ version: VERSION, entries: this.entries }));
  }
}
