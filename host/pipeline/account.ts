// What became of every measurement that reached the core, and the messages that follow from that.
import * as layout from "../../assembly/contract/screening-layout.js";
import type { Tally } from "../core/screening.js";
import { bandOf, SYSTEM_NAMES, satelliteName, signalName, systemOf } from "../model/names.js";
import { counted, listed } from "../text/lists.js";

/** A line of `inspect`. `count` is of measurements, which are one signal at one epoch, or of epochs. */
export interface AccountEntry {
  reason: string;
  count: number;
  unit: "measurements" | "epochs";
  system?: string;
  signals?: string[];
  satellites?: string[];
  /** What a reader left out, in its own words. */
  subjects?: string[];
}

const FATE_NAMES: Record<number, string> = {
  [layout.FATE_RECORD]: "record",
  [layout.FATE_NO_DIRECTION]: "record without direction",
  [layout.FATE_BELOW_MASK]: "below the mask",
  [layout.FATE_SPARE]: "other signals used",
  [layout.FATE_OTHER_SYSTEM]: "system not processed",
  [layout.FATE_UNKNOWN_BAND]: "unknown band",
  [layout.FATE_NO_CHANNEL]: "no GLONASS channel",
  [layout.FATE_NO_CODE]: "no code",
  [layout.FATE_NO_PHASE]: "no phase",
  [layout.FATE_HALF_CYCLE]: "half cycle",
  [layout.FATE_COPY]: "repeats another",
  [layout.FATE_PHASE_RATE]: "phase against code",
  [layout.FATE_ONE_BAND]: "one frequency",
  [layout.FATE_NO_PAIR]: "bands are no pair",
  [layout.FATE_CODES_APART]: "codes far apart",
  [layout.FATE_CROWDED]: "too many satellites",
  [layout.FATE_WAITING]: "waiting for its pair",
};

const PAIRED = [layout.FATE_RECORD, layout.FATE_NO_DIRECTION, layout.FATE_BELOW_MASK];
const INCOMPLETE = [layout.FATE_HALF_CYCLE, layout.FATE_NO_CODE, layout.FATE_NO_PHASE];
const TWO_FREQUENCIES =
  "TEC needs two frequencies, such as L1 with L2 or L5: check the receiver, its signal settings and the antenna";

/** Why a satellite gave no TEC, the most telling cause first, each with what to do about it. */
const CAUSES: [fate: number, cause: string, remedy?: string][] = [
  [layout.FATE_COPY, "the second signal only repeats the first"],
  [layout.FATE_PHASE_RATE, "the phase does not follow the code", "Check the names and units of the observation types"],
  [layout.FATE_NO_CHANNEL, "the GLONASS frequency channels are unknown", "Give a GLONASS navigation file with --nav"],
  [layout.FATE_CODES_APART, "the two codes are over 1 km apart, so one of them is wrong"],
  [layout.FATE_CROWDED, "more than 128 satellites were in view"],
  [layout.FATE_NO_PAIR, "the bands are no pair that tecsonde uses, or do not lie far enough apart", TWO_FREQUENCIES],
  [layout.FATE_UNKNOWN_BAND, "the system has no such band", "Check the names of the observation types"],
  [layout.FATE_HALF_CYCLE, "the phases are there, but all are flagged as half-cycle ambiguous"],
  [layout.FATE_NO_CODE, "a band has phase but no code", "TEC needs both, on two frequencies"],
  [layout.FATE_NO_PHASE, "a band has code but no carrier phase", "TEC needs both, on two frequencies"],
  [layout.FATE_ONE_BAND, "the data is single-frequency", TWO_FREQUENCIES],
];

const unique = <Item>(items: Item[]): Item[] => [...new Set(items)];
const satellitesOf = (tallies: Tally[]): number[] =>
  unique(tallies.flatMap(({ satellites }) => satellites)).sort((a, b) => a - b);
const total = (tallies: Tally[]): number => tallies.reduce((sum, { count }) => sum + count, 0);
const nameOf = ({ signal }: Tally): string => (signal > 0 ? signalName(signal) : "others");

export const satelliteList = (satellites: number[]): string => listed(satellites.map(satelliteName));

/** `GPS 1C 2W; Galileo 1C`. */
export function signalList(tallies: Tally[]): string {
  const names = (system: number) => unique(tallies.filter((tally) => tally.system === system).map(nameOf));
  return unique(tallies.map(({ system }) => system))
    .map((system) => `${SYSTEM_NAMES[system]} ${names(system).join(" ")}`)
    .join("; ");
}

/** The core's tallies at one moment. */
export class Account {
  /** The satellites that had two usable signals at some time. */
  readonly paired: number[];

  constructor(private readonly tallies: Tally[]) {
    this.paired = satellitesOf(this.of(...PAIRED));
  }

  of(...fates: number[]): Tally[] {
    return this.tallies.filter(({ fate }) => fates.includes(fate));
  }

  /** The paired satellites that never had a direction. */
  withoutDirection(): number[] {
    const directed = satellitesOf(this.of(layout.FATE_RECORD, layout.FATE_BELOW_MASK));
    return this.paired.filter((satellite) => !directed.includes(satellite));
  }

  entries(): AccountEntry[] {
    return Object.entries(FATE_NAMES).flatMap(([fate, reason]) =>
      SYSTEM_NAMES.flatMap((name, system) => {
        const own = this.of(Number(fate)).filter((tally) => tally.system === system);
        if (own.length === 0) return [];
        const [signals, satellites] = [own.map(nameOf), satellitesOf(own).map(satelliteName)];
        return { reason, count: total(own), unit: "measurements" as const, system: name, signals, satellites };
      }),
    );
  }

  /** A line for each reason that cost a whole satellite, or much of the data. */
  lines(): string[] {
    const causes = this.causes().filter(({ fate }) => fate !== layout.FATE_COPY && fate !== layout.FATE_PHASE_RATE);
    const lines = causes.map(({ fate, cause, satellites, tallies }) => {
      const why = fate === layout.FATE_ONE_BAND ? "only one frequency was tracked" : cause;
      return `no TEC came of ${satelliteList(satellites)}: ${why} (${signalList(tallies)})`;
    });
    // Each record takes two measurements, and a loss here is one of a pair.
    const pairs = total(this.of(...PAIRED)) / 2;
    for (const [fate, cause] of CAUSES.filter(([fate]) => !causes.some((said) => said.fate === fate))) {
      const tallies = this.of(fate).filter(
        ({ satellites }) => fate !== layout.FATE_ONE_BAND || satellites.some((one) => this.paired.includes(one)),
      );
      const isFault = [layout.FATE_CODES_APART, layout.FATE_CROWDED, layout.FATE_UNKNOWN_BAND].includes(fate);
      if (isFault ? tallies.length === 0 : fate !== layout.FATE_ONE_BAND || total(tallies) <= pairs / 2) continue;
      const what = `${counted(total(tallies), "measurement")} of ${satelliteList(satellitesOf(tallies))}`;
      lines.push(
        `no TEC came of ${what}: ${isFault ? cause : "a second frequency was missing"} (${signalList(tallies)})`,
      );
    }
    return [...lines, ...this.otherSystems()];
  }

  /** Why no satellite had two usable signals. */
  explainUnpaired(): string {
    const causes = this.causes().sort((a, b) => b.satellites.length - a.satellites.length);
    const seen = ` (signals seen: ${signalList(this.tallies)})`;
    const isIncomplete = (fate: number) => fate === layout.FATE_NO_CODE || fate === layout.FATE_NO_PHASE;
    const named = causes.map(({ fate, cause, tallies }) =>
      causes.length === 1 && tallies.length === this.tallies.length && !isIncomplete(fate)
        ? cause
        : `${cause}, on ${signalList(tallies)}`,
    );
    if (this.tallies.every(({ fate }) => isIncomplete(fate)))
      named.unshift("no signal has both code and carrier phase");
    const remedy = causes.find((cause) => cause.remedy)?.remedy;
    return `${[...named, ...this.otherSystems()].join("; ")}${seen}${remedy ? `. ${remedy}` : ""}`;
  }

  private otherSystems(): string[] {
    const satellites = satellitesOf(this.of(layout.FATE_OTHER_SYSTEM));
    const names = unique(satellites.map((satellite) => SYSTEM_NAMES[systemOf(satellite)]));
    if (names.length === 0) return [];
    return [
      `${names.join(" and ")} ${names.length > 1 ? "are" : "is"} not processed, which leaves out ${satelliteList(satellites)}`,
    ];
  }

  /** The satellites that never had a pair, each under its first cause. */
  private causes() {
    let open = satellitesOf(this.tallies).filter((satellite) => !this.paired.includes(satellite));
    const complete = this.of(layout.FATE_ONE_BAND);
    // A signal that lacks code or phase is no cause if another on its band has both.
    const isCause = (tally: Tally, satellite: number): boolean =>
      tally.satellites.includes(satellite) &&
      !(
        INCOMPLETE.includes(tally.fate) &&
        complete.some(
          ({ signal, satellites }) => bandOf(signal) === bandOf(tally.signal) && satellites.includes(satellite),
        )
      );
    return CAUSES.flatMap(([fate, cause, remedy]) => {
      const tallies = this.of(fate).filter((tally) => open.some((satellite) => isCause(tally, satellite)));
      const satellites = open.filter((satellite) => tallies.some((tally) => isCause(tally, satellite)));
      open = open.filter((satellite) => !satellites.includes(satellite));
      return satellites.length > 0 ? { fate, cause, remedy, satellites, tallies } : [];
    });
  }
}
