// No satellite's arc number is used twice on one state. A power cut loses the count of the arcs that began after the
// last save, but a satellite begins at most one arc in a second. So a restart skips a number for each second since.
import { TEC_SATELLITES } from "../contract/constellations";
import { clamp } from "../math/scalar";
import { TAG_TOLERANCE_S } from "./station";

/** Ten years: a wild time must not use up the numbers. */
const MOST_SKIPPED: f64 = 3e8;

const numbers = new StaticArray<i32>(TEC_SATELLITES);
/** The time up to which `numbers` counts every arc; NaN before the first epoch of a new state. */
let countedAt: f64 = NaN;
let restored = false;

function secondOf(time: f64): f64 {
  return floor(time + TAG_TOLERANCE_S);
}

/** Call it in each epoch, before any arc begins. */
export function advanceArcNumbers(time: f64): void {
  if (restored) {
    const skipped = i32(clamp(secondOf(time) - secondOf(countedAt), 0, MOST_SKIPPED));
    for (let satellite = 0; satellite < TEC_SATELLITES; satellite++) {
      numbers[satellite] = (numbers[satellite] + skipped) & i32.MAX_VALUE;
    }
  }
  restored = false;
  countedAt = time;
}

export function mayBeginArc(time: f64, previousStart: f64): bool {
  return secondOf(time) !== secondOf(previousStart);
}

export function nextArcNumber(satellite: i32): i32 {
  return ++numbers[satellite];
}

export function lastArcNumber(satellite: i32): i32 {
  return numbers[satellite];
}

export function arcNumberTime(): f64 {
  return countedAt;
}

export function restoreArcNumber(satellite: i32, last: i32): void {
  if (u32(satellite) < u32(TEC_SATELLITES)) numbers[satellite] = last;
}

export function restoreArcNumberTime(time: f64): void {
  countedAt = time;
  restored = isFinite(time);
}
