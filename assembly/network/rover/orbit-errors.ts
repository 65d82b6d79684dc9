// What the reference stations know of the orbits. With its integers fixed, a long baseline's ionosphere-free
// residual is mostly the orbit's error, and the rover's filter has states for that very error.
import { FIX_FULL } from "../../contract/network-layout";
import { square } from "../../math/scalar";
import { Baseline } from "../baseline/baseline";
import { ACROSS, ALONG, LOCAL } from "../baseline/range-model";
import { IONOSPHERE_FREE, SingleDifference, SingleDifferences } from "../baseline/single-difference";
import { Neighbours } from "./neighbours";

/** The residuals' other errors last about this long, so sooner ones would add nothing new. */
const INTERVAL_S: f64 = 600;
/** All baselines' residuals hold the base's errors, so each counts for less. */
const SHARED_WITH_BASE: f64 = 1.5;
const FEWEST_FIXED = 4;

function isFixed(single: SingleDifference): bool {
  return single.solved && single.fix === FIX_FULL;
}

function residualVariance(single: SingleDifference): f64 {
  const input = single.inputs[IONOSPHERE_FREE];
  return square(input.noiseM) + square(input.errorsM[LOCAL]);
}

/** The receivers' clock for one group; NaN if too few of its satellites are fixed. */
function clockM(singles: SingleDifferences, group: i64): f64 {
  let sumM = 0.0;
  let weight = 0.0;
  let fixed = 0;
  for (let index = 0; index < singles.count; index++) {
    const single = singles.at(index);
    if (single.group !== group || !isFixed(single)) continue;
    sumM += single.residualM / residualVariance(single);
    weight += 1 / residualVariance(single);
    fixed++;
  }
  return fixed >= FEWEST_FIXED ? sumM / weight : NaN;
}

/** Call it after the rover's filter step. */
export function shareOrbitErrors(rover: Baseline, neighbours: Neighbours): void {
  for (let index = 0; index < rover.inView.count; index++) {
    const own = rover.inView.at(index);
    if (rover.lastTime - own.orbitSharedAt < INTERVAL_S) continue;
    for (let neighbour = 0; neighbour < neighbours.count; neighbour++) {
      const other = neighbours.at(neighbour);
      const single = other.singleOf(own.satellite);
      if (single === null || single.lastTime !== rover.lastTime || !isFixed(single) || other.base.siteErrorM > 0)
        continue;
      const input = single.inputs[IONOSPHERE_FREE];
      const residualM = single.residualM - clockM(other.inView, single.group);
      if (isNaN(residualM)) continue;
      rover.range.filter.observeErrors(
        own,
        input,
        ALONG,
        ACROSS,
        residualM,
        SHARED_WITH_BASE * residualVariance(single),
      );
      own.orbitSharedAt = rover.lastTime;
    }
  }
}
