// What earlier runs made of one station in one format. A ledger that is lost or damaged only costs its days again.
import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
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

  /** Of every station and format. */
  static allIn(out: string): Ledger[] {
    const names = readdirSync(workFolder(out))
      .sort()
      .map((name) => /^(.*)\.(\w+)\.json$/.exec(name));
    return names.flatMap((parts) => (parts ? [new Ledger(out, parts[1], parts[2])] : []));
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
    const before = this.rows;
    Object.assign(this.entries, entries);
    // A day that was done again and gave nothing must not leave its old file.
    const kept = new Set(this.rows.map(({ file }) => file));
    for (const { file } of before) if (file && !kept.has(file)) rmSync(join(this.out, basename(file)), { force: true });
    writeWhole(this.path, `${this.path}.part`, JSON.stringify({ version: VERSION, entries: this.entries }));
  }
}
