// A signal that slips in most epochs widens the thresholds of unmodelled.ts until its slips pass for sky. What gives
// it away is that the jumps are multiples of half its wavelength, on all of a system's satellites alike.
import { SIGNALS, TEC_SYSTEMS } from "../../contract/constellations";
import { clamp, wrapped } from "../../math/scalar";
import { Pair } from "../pair";
import { Jump } from "./jump";

/** A rough sky lands this near to a multiple by chance once in five times. */
const TOLERANCE_M: f64 = 0.012;
/** Less than any half wavelength. */
export const SMALLEST_HALF_CYCLE_M: f64 = 0.06;
const CONVINCING: f64 = 8;
const HIGHEST: f64 = 30;

/** For each system's signals: jumps that were such multiples, less twice those that were not. */
const evidence = new StaticArray<f64>(TEC_SYSTEMS * SIGNALS);

/** Whether the signal is now known to slip. */
function weigh(place: i32, wavelengthM: f64, bendM: f64): bool {
  if (abs(bendM) > SMALLEST_HALF_CYCLE_M) {
    const fits = abs(wrapped(bendM, wavelengthM / 2)) < TOLERANCE_M;
    evidence[place] = clamp(evidence[place] + (fits ? 1 : -2), 0, HIGHEST);
  }
  return evidence[place] >= CONVINCING;
}

/**
 * Whether the jump is a slip of such a signal; `jump` then names it. `bendM` is the geometry-free phase's step less
 * the one before, which no wrong trend can spoil.
 */
export function slippedByHalfCycles(jump: Jump, system: i32, pair: Pair, bendM: f64): bool {
  const first = weigh(system * SIGNALS + pair.signal1, pair.wavelength1M, bendM);
  const second = weigh(system * SIGNALS + pair.signal2, pair.wavelength2M, bendM);
  if (!(first || second) || abs(jump.geometryFreeM) < SMALLEST_HALF_CYCLE_M) return false;
  jump.cycles1 = second ? 0 : nearest(2 * jump.geometryFreeM * pair.cycles1PerMetre) / 2;
  jump.cycles2 = second ? -nearest(2 * jump.geometryFreeM * pair.cycles2PerMetre) / 2 : 0;
  jump.moved1 = !second;
  jump.moved2 = second;
  return true;
}
