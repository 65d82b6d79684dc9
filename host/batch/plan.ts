// From a station's files and its ledger to the streams that are still to be run.
import { createHash } from "node:crypto";
import { basename } from "node:path";
import { DAY_S } from "../model/time.js";
import type { Stream } from "./job.js";
import type { Ledger } from "./ledger.js";
import type { OrbitIndex } from "./orbit-index.js";
import type { Station } from "./stations.js";
import type { Measurements, Source } from "./survey.js";

/** A stream writes at most this many days, which bounds its temporary files and what an interruption loses. */
const MOST_DAYS = 32;
/** The days that are read before and after those. Biases are settled long before. */
const CONTEXT_DAYS = 3;
/** No file is taken to last longer. */
const LONGEST_FILE_DAYS = 366;
/** A day's file may begin just before midnight. */
const EARLY_START_S = 60;

export const dayOfFile = ({ start }: Measurements): number => Math.floor((start + EARLY_START_S) / DAY_S);

export class StationPlan {
  private readonly filesByDay = new Map<number, Measurements[]>();

  /** `recipe` stands for all else that decides a result: the version, the options and the bias files. */
  constructor(
    readonly station: Station,
    private readonly orbits: OrbitIndex,
    private readonly recipe: string,
  ) {
    for (const file of station.files)
      this.filesByDay.get(dayOfFile(file))?.push(file) ?? this.filesByDay.set(dayOfFile(file), [file]);
  }

  get days(): number[] {
    return [...this.filesByDay.keys()];
  }

  /** Of all that a day's files rest on. `reached`: the days that they gave. An archive may be moved or copied. */
  fingerprint(day: number, reached: readonly number[]): string {
    const orbits = reached.flatMap((each) => this.orbits.of(this.station.name, each));
    const sources: Source[] = [
      ...[this.dayBefore(day), day].flatMap((each) => this.filesByDay.get(each) ?? []),
      ...orbits,
    ];
    const text = JSON.stringify([this.recipe, sources.map(({ name, size }) => [basename(name), size])]);
    return createHash("sha256").update(text).digest("base64url").slice(0, 22);
  }

  /** The last day before this one on which files begin, which may reach into it. Infinite if there is none. */
  private dayBefore(day: number): number {
    for (let earlier = day - 1; earlier >= day - LONGEST_FILE_DAYS; earlier--)
      if (this.filesByDay.has(earlier)) return earlier;
    return Number.POSITIVE_INFINITY;
  }

  streams(ledger: Ledger): Stream[] {
    const { days } = this;
    const isCurrent = (day: number): boolean => ledger.fingerprintOf(day) === this.fingerprint(day, ledger.daysOf(day));
    const runs: number[][] = [];
    for (const [index, day] of days.entries()) {
      if (isCurrent(day) && ledger.daysOf(day).every((each) => ledger.isOnDisk(each))) continue;
      const run = runs.at(-1);
      if (run && run.at(-1) === days[index - 1] && day - run[0] < MOST_DAYS && day - days[index - 1] <= CONTEXT_DAYS)
        run.push(day);
      else runs.push([day]);
    }
    return runs.map((run) => {
      const [first, last] = [run[0], run[run.length - 1]];
      const context = days.filter(
        (day) => day >= Math.min(first - CONTEXT_DAYS, this.dayBefore(first)) && day <= last + CONTEXT_DAYS,
      );
      const endDay = Math.min(days.find((day) => day > last) ?? Number.POSITIVE_INFINITY, last + LONGEST_FILE_DAYS);
      const orbitDays = Array.from(
        { length: Math.max(endDay, last + CONTEXT_DAYS) - context[0] + 2 },
        (_, index) => context[0] - 1 + index,
      );
      return {
        station: this.station.name,
        stem: this.station.stem,
        files: context.flatMap((day) => this.filesByDay.get(day) ?? []),
        orbits: orbitDays.map((day) => [day, this.orbits.of(this.station.name, day)]),
        days: run,
        endDay,
        kept: run.filter(isCurrent).flatMap((day) => ledger.daysOf(day).filter((each) => ledger.isOnDisk(each))),
      };
    });
  }
}
