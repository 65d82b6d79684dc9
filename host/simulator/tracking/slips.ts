// Cycle slips, with the kinds that are hardest to see well represented.
import type { Random } from "../random.js";

export interface Slip {
  /** For each signal, from the highest frequency down. */
  cycles: number[];
  /** Whether the receiver noticed, and restarted its lock time. */
  flagged: boolean;
}

const FLAGGED_SHARE = 0.3;
const LARGE_SHARE = 0.2;
/** Beyond this, slips lead back toward zero: SBF cannot hold a phase more than 8,388 cycles from its code. */
const FAR_CYCLES = 2000;
/** Equal cycles leave the wide lane as it was; 9:7, 77:60 and 4:3 leave a geometry-free phase almost so. */
const SMALL_SLIPS = [
  [1, 1, 1],
  [9, 7, 7],
  [1, 0, 0],
  [0, 1, 1],
  [0, 1, 0],
  [2, 2, 2],
  [5, 4, 4],
  [4, 3, 3],
  [77, 60, 58],
];

export function drawSlip(random: Random, integers: number[]): Slip {
  const chance = random.next() < 0.5 ? -1 : 1;
  const cycles =
    random.next() < LARGE_SHARE
      ? [1 + Math.floor(random.between(0, 100)), random.integerWithin(100), random.integerWithin(100)]
      : SMALL_SLIPS[Math.floor(random.between(0, SMALL_SLIPS.length))];
  const farthest = integers.findIndex((integer) => Math.abs(integer) === Math.max(...integers.map(Math.abs)));
  const homeward = integers[farthest] * cycles[farthest] > 0 ? -1 : 1;
  const sign = Math.abs(integers[farthest]) > FAR_CYCLES ? homeward : chance;
  return {
    cycles: cycles.slice(0, integers.length).map((count) => sign * count),
    flagged: random.next() < FLAGGED_SHARE,
  };
}

/** The wait for the next slip of a Poisson process; endless at a rate of zero. */
export function slipWaitS(random: Random, perHour: number): number {
  return perHour > 0 ? (-3600 * Math.log(1 - random.next())) / perHour : Number.POSITIVE_INFINITY;
}
