// A signal that slips in most epochs widens every threshold until its slips pass for sky. What gives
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

/** The evidence fades by one in this time. */
const FADE_S: f64 = 600;

/** For each system's signals: jumps that were such multiples, less twice those that were not. */
const evidence = new StaticArray<f64>(TEC_SYSTEMS * SIGNALS);
const weighedAt = new StaticArray<f64>(TEC_SYSTEMS * SIGNALS);

/** Whether the signal is now known to slip. */
function weigh(place: i32, wavelengthM: f64, bendM: f64, time: f64): bool {
  let sum = max(evidence[place] - abs(time - weighedAt[place]) / FADE_S, 0);
  if (abs(bendM) > SMALLEST_HALF_CYCLE_M) sum += abs(wrapped(bendM, wavelengthM / 2)) < TOLERANCE_M ? 1 : -2;
  evidence[place] = clamp(sum, 0, HIGHEST);
  weighedAt[place] = time;
  return evidence[place] >= CONVINCING;
}

/**
 * Whether the jump can be a slip of such a signal; `jump` then names the signal. `bendM` is the geometry-free phase's
 * step less the one before, which no wrong trend can spoil.
 */
export function slippedByHalfCycles(jump: Jump, system: i32, pair: Pair, bendM: f64, time: f64): bool {
  const first = weigh(system * SIGNALS + pair.signal1, pair.wavelength1M, bendM, time);
  const second = weigh(system * SIGNALS + pair.signal2, pair.wavelength2M, bendM, time);
  if (!(first || second) || abs(jump.geometryFreeM) < SMALLEST_HALF_CYCLE_M) return false;
  jump.moved1 = !second;
  jump.moved2 = second;
  return true;
}
