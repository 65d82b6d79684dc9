// Judges a jump where the range is not modelled: without orbits, on a moving antenna, or with few satellites.
// Each threshold follows its own recent scatter, so a disturbed ionosphere or a moving antenna widens it.
import { square } from "../../math/scalar";
import { Pair } from "../pair";
import { Jump } from "./jump";

/** The shortest jump in range of any slip that hides from the geometry-free phase is 0.75 m (4 cycles with 3). */
export const RANGE_ALONE_M: f64 = 0.5;
export const WIDE_LANE_FLOOR_CYCLES: f64 = 0.75;
/** A repair needs the best integers to fit within this chi-square, and the next best to be that much worse. */
const REPAIR_FIT: f64 = 12;
const REPAIR_MARGIN: f64 = 25;

/** Up to a step of 30 s, this stays below the 0.054 m of one cycle on both of GPS's signals. */
export function geometryFreeFloorM(stepS: f64): f64 {
  return 0.02 + 6e-4 * stepS;
}

export function wideLaneJumped(jump: Jump, pair: Pair): bool {
  return abs(jump.wideLaneM) > max(WIDE_LANE_FLOOR_CYCLES * pair.wideLaneM, 4 * jump.wideLaneSigmaM);
}

export function slippedAgainstTrends(jump: Jump, pair: Pair, stepS: f64): bool {
  const geometryFreeM = abs(jump.geometryFreeM);
  const sigmas = geometryFreeM / jump.geometryFreeSigmaM;
  const floorM = geometryFreeFloorM(stepS);
  if (geometryFreeM > floorM + 0.005 && sigmas > 6) return true;
  // No ionosphere moves the wide lane, so these hold however rough it is, and in a burst of slips.
  if (geometryFreeM > 0.3 && abs(jump.wideLaneM) > 2 * pair.wideLaneM) return true;
  const rangeM = abs(jump.rangeM);
  if (isNaN(rangeM))
    return geometryFreeM > floorM && (sigmas > 3 || geometryFreeM > 0.15) && wideLaneJumped(jump, pair);
  if (rangeM > max(RANGE_ALONE_M, 6 * jump.rangeSigmaM)) return true;
  return (
    geometryFreeM > floorM && rangeM > 0.1 && sigmas > 2 && square(sigmas) + square(rangeM / jump.rangeSigmaM) > 30
  );
}

function chiSquare(jump: Jump, pair: Pair, cycles1: f64, cycles2: f64): f64 {
  const slip1M = cycles1 * pair.wavelength1M;
  const slip2M = cycles2 * pair.wavelength2M;
  const sum =
    square((jump.geometryFreeM - slip1M + slip2M) / max(jump.geometryFreeSigmaM, 0.003)) +
    square((jump.wideLaneM - (cycles1 - cycles2) * pair.wideLaneM) / max(jump.wideLaneSigmaM, 0.1));
  if (isNaN(jump.rangeM)) return sum;
  return sum + square((jump.rangeM - (slip1M + slip2M) / 2) / max(jump.rangeSigmaM, 0.015));
}

/** Names the slip in `jump` if one pair of integers, and no other, explains it. */
export function solveAgainstTrends(jump: Jump, pair: Pair): void {
  const ranged = !isNaN(jump.rangeM);
  const first = (jump.rangeM + jump.geometryFreeM / 2) / pair.wavelength1M;
  const second = (jump.rangeM - jump.geometryFreeM / 2) / pair.wavelength2M;
  const likelyWide = nearest(ranged ? first - second : jump.wideLaneM / pair.wideLaneM);
  let best: f64 = Infinity;
  let runnerUp: f64 = Infinity;
  for (let candidate = 0; candidate < 15; candidate++) {
    const wide = likelyWide + f64(candidate / 3 - 2);
    const likely = (jump.geometryFreeM - wide * pair.wavelength2M) / (pair.wavelength1M - pair.wavelength2M);
    const cycles1 = nearest(likely) + f64((candidate % 3) - 1);
    const misfit = chiSquare(jump, pair, cycles1, cycles1 - wide);
    runnerUp = min(runnerUp, max(best, misfit));
    if (misfit >= best) continue;
    best = misfit;
    jump.cycles1 = cycles1;
    jump.cycles2 = cycles1 - wide;
  }
  // Without the range, equal slips on both signals cannot be told from a step in the ionosphere.
  jump.sure = (ranged || jump.cycles1 !== jump.cycles2) && best < REPAIR_FIT && runnerUp - best > REPAIR_MARGIN;
  if (!jump.sure) jump.cycles1 = jump.cycles2 = NaN;
}
