// Which files of orbits serve a station on a day.
import { basename } from "node:path";
import { DAY_S } from "../model/time.js";
import type { Orbits } from "./survey.js";

/** An archive may hold a navigation file from every station. For each system, a few of the largest will do. */
const MOST_FOREIGN_FILES = 3;
/** A day's file may begin with the last orbits of the day before. */
const EARLY_S = 3 * 3600;
/** Only a file's beginning was read, so it may reach this much further. */
const LONGEST_FILE_DAYS = 31;

const siteOf = (name: string): string => name.slice(0, 4).toUpperCase();

export class OrbitIndex {
  private readonly byDay = new Map<number, Orbits[]>();

  constructor(files: readonly Orbits[]) {
    for (const file of files.toSorted((a, b) => b.size - a.size || (a.name < b.name ? -1 : 1))) {
      const last = Math.floor(Math.max(file.end - EARLY_S, file.start + EARLY_S) / DAY_S);
      const first = Math.max(Math.floor(Math.min(file.start + EARLY_S, file.end) / DAY_S), last - LONGEST_FILE_DAYS);
      for (let day = first; day <= last; day++) this.byDay.get(day)?.push(file) ?? this.byDay.set(day, [file]);
    }
  }

  /** The station's own navigation files, the largest of the others, and precise orbits. */
  of(station: string, day: number): Orbits[] {
    const all = this.byDay.get(day) ?? this.reaching(day);
    const broadcast = all.filter(({ precise }) => !precise);
    const isOwn = ({ name }: Orbits): boolean => siteOf(basename(name)) === siteOf(station);
    const foreign = broadcast.filter((file) => !isOwn(file));
    return [
      ...all.filter(({ precise }) => precise).slice(0, 1),
      ...broadcast.filter(isOwn),
      ...foreign.filter(
        (file) => foreign.filter(({ system }) => system === file.system).indexOf(file) < MOST_FOREIGN_FILES,
      ),
    ];
  }

  /** The latest files that begin before this day. */
  private reaching(day: number): Orbits[] {
    for (let earlier = day - 1; earlier >= day - LONGEST_FILE_DAYS; earlier--) {
      const files = this.byDay.get(earlier);
      if (files) return files;
    }
    return [];
  }
}
