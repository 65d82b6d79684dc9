// Every orbit that is known, by satellite and time. One store can serve several cores.

import { GALILEO, TEC_SATELLITES } from "../../assembly/contract/constellations.js";
import { KEPLER_REACH_S, PRECISE_WINDOW } from "../../assembly/contract/orbit-layout.js";
import { satelliteName, systemOf } from "../model/names.js";
import type { Ephemeris, OrbitSample } from "../model/orbits.js";
import { utcText } from "../model/time.js";
import { listed } from "../text/lists.js";
import { agree, areCopies } from "./orbit-agreement.js";

/** Fewer samples than this give no usable polynomial. */
const FEWEST_SAMPLES = 4;
/** Far above a year of any real constellation; damaged input cannot grow a list past it. */
const MOST_PER_SATELLITE = 120_000;
/** Over a longer gap a number may have passed to another satellite. */
const NEIGHBOUR_REACH_S = 6 * 3600;
const MOST_STRAYS = 100;

/** The index of the first item that is later than `time`. */
function firstAfter<Item>(items: readonly Item[], time: number, timeOf: (item: Item) => number): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (timeOf(items[middle]) <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}

const toeOf = (ephemeris: Ephemeris): number => ephemeris.toe;
const timeOf = (sample: OrbitSample): number => sample.time;
const isFnav = (ephemeris: Ephemeris): boolean => ephemeris.kind === "kepler" && ephemeris.message === "FNAV";

export class OrbitStore {
  /** Counts every change, so that a feed can tell when to look again. */
  revision = 0;
  hasSamples = false;
  readonly satellites = new Set<number>();
  private readonly ephemerides: Ephemeris[][] = Array.from({ length: TEC_SATELLITES }, () => []);
  private readonly samples: OrbitSample[][] = Array.from({ length: TEC_SATELLITES }, () => []);
  /** The records that a neighbour in time bears out. */
  private readonly confirmed = new WeakSet<Ephemeris>();
  /** The records that passed, each with the length of its list then. */
  private readonly acceptedAt = new WeakMap<Ephemeris, number>();
  /** The satellites and times of those that were skipped. */
  private readonly strays = new Set<string>();

  addEphemeris(ephemeris: Ephemeris): void {
    const list = this.ephemerides[ephemeris.satellite];
    if (!list || !Number.isFinite(ephemeris.toe)) return;
    const index = firstAfter(list, ephemeris.toe, toeOf);
    const twin = index > 0 && list[index - 1].toe === ephemeris.toe;
    // I/NAV has the same orbit as F/NAV, and both group delays.
    if (twin && isFnav(ephemeris) && !isFnav(list[index - 1])) return;
    if (twin && !agree(list[index - 1], ephemeris)) {
      const keepsOld = this.isConfirmed(list, index - 1);
      this.noteStray(ephemeris);
      if (keepsOld) return;
    }
    this.insert(list, index, twin, ephemeris);
  }

  addSample(sample: OrbitSample): void {
    const list = this.samples[sample.satellite];
    if (!list || !Number.isFinite(sample.time)) return;
    const index = firstAfter(list, sample.time, timeOf);
    this.hasSamples = true;
    this.insert(list, index, index > 0 && list[index - 1].time === sample.time, sample);
  }

  private insert<Item extends { satellite: number }>(list: Item[], index: number, twin: boolean, item: Item): void {
    if (twin) list[index - 1] = item;
    else if (index === list.length) list.push(item);
    else list.splice(index, 0, item);
    if (list.length > MOST_PER_SATELLITE) list.shift();
    this.satellites.add(item.satellite);
    this.revision++;
  }

  ephemerisAt(satellite: number, time: number): Ephemeris | undefined {
    const list = this.ephemerides[satellite];
    let after = firstAfter(list, time, toeOf);
    let before = after - 1;
    // A Galileo orbit is fitted to the hours after its reference time, not around it.
    const penalty = systemOf(satellite) === GALILEO ? 3 : 1;
    while (before >= 0 || after < list.length) {
      const isBefore =
        after === list.length || (before >= 0 && time - list[before].toe <= penalty * (list[after].toe - time));
      const index = isBefore ? before-- : after++;
      if (this.acceptedAt.get(list[index]) === list.length) return list[index];
      if (this.isConfirmed(list, index) || !this.isStray(list, index)) {
        this.acceptedAt.set(list[index], list.length);
        return list[index];
      }
      this.noteStray(list[index]);
    }
    return undefined;
  }

  describeStrays(): string | undefined {
    if (this.strays.size === 0) return undefined;
    return `skipped a broadcast orbit that repeats another satellite's or lies thousands of km from its neighbours: ${listed([...this.strays])}`;
  }

  private noteStray({ satellite, toe }: Ephemeris): void {
    const time = toe >= 0 && toe < 1e10 ? utcText(toe, 0).slice(0, 16).replace("T", " ") : "no date";
    if (this.strays.size < MOST_STRAYS) this.strays.add(`${satelliteName(satellite)} for ${time}`);
  }

  /** The records within two places and some hours of this one. */
  private neighboursOf(list: Ephemeris[], index: number): Ephemeris[] {
    const own = list[index];
    return list
      .slice(Math.max(index - 2, 0), index + 3)
      .filter((other) => other !== own && Math.abs(other.toe - own.toe) <= NEIGHBOUR_REACH_S);
  }

  private isConfirmed(list: Ephemeris[], index: number): boolean {
    const own = list[index];
    if (this.confirmed.has(own)) return true;
    if (!this.neighboursOf(list, index).some((other) => agree(other, own))) return false;
    this.confirmed.add(own);
    return true;
  }

  /** For a record that nothing confirms: whether its neighbours are confirmed, or it is a copy of one that is. */
  private isStray(list: Ephemeris[], index: number): boolean {
    const own = list[index];
    if (this.neighboursOf(list, index).some((other) => this.isConfirmed(list, list.indexOf(other)))) return true;
    return [...this.satellites].some((satellite) => {
      const others = this.ephemerides[satellite];
      const twin = firstAfter(others, own.toe, toeOf) - 1;
      if (others === list || twin < 0 || !areCopies(others[twin], own)) return false;
      // A lone neighbour that disagrees tells the two apart just as well.
      return (
        this.isConfirmed(others, twin) ||
        (this.neighboursOf(list, index).length > 0 && this.neighboursOf(others, twin).length === 0)
      );
    });
  }

  /** The evenly spaced samples around a time; none if there are too few. */
  samplesAt(satellite: number, time: number): OrbitSample[] {
    const list = this.samples[satellite];
    if (list.length < FEWEST_SAMPLES) return [];
    const before = Math.max(firstAfter(list, time, timeOf) - 1, 0);
    const gapAfter = (index: number): number =>
      index >= 0 && index + 1 < list.length ? list[index + 1].time - list[index].time : Infinity;
    const longestGap = 2.5 * Math.min(gapAfter(before - 1), gapAfter(before), gapAfter(before + 1));
    const nearer = gapAfter(before) > longestGap && time - list[before].time > gapAfter(before) / 2;
    let first = nearer ? before + 1 : before;
    let last = first;
    while (last - first + 1 < PRECISE_WINDOW) {
      const canRise = gapAfter(last) <= longestGap;
      const canFall = gapAfter(first - 1) <= longestGap;
      if (canRise && (!canFall || last - before <= before - first)) last++;
      else if (canFall) first--;
      else break;
    }
    return last - first + 1 < FEWEST_SAMPLES ? [] : list.slice(first, last + 1);
  }

  /** Drops the ephemerides that are too old to serve again, so that a station's memory stays flat. */
  forgetBefore(time: number): void {
    for (const satellite of this.satellites) {
      const list = this.ephemerides[satellite];
      const stale = firstAfter(list, time - KEPLER_REACH_S, toeOf);
      if (stale > 1) list.splice(0, stale - 1);
    }
  }

  /** Each satellite's best ephemeris for a time. */
  ephemeridesAt(time: number): Ephemeris[] {
    return [...this.satellites].flatMap((satellite) => this.ephemerisAt(satellite, time) ?? []);
  }

  /** The time nearest to `time` for which any orbit is given. */
  nearestTime(time: number): number | undefined {
    let nearest: number | undefined;
    for (const satellite of this.satellites) {
      const samples = this.samples[satellite];
      const index = firstAfter(samples, time, timeOf);
      for (const given of [this.ephemerisAt(satellite, time)?.toe, samples[index - 1]?.time, samples[index]?.time]) {
        if (given !== undefined && !(nearest !== undefined && Math.abs(nearest - time) <= Math.abs(given - time)))
          nearest = given;
      }
    }
    return nearest;
  }
}
