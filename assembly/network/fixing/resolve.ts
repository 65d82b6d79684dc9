// One filter step's way from a baseline's float filters to each satellite's integers.
import { FIX_FLOAT, FIX_FULL, FIX_WIDE } from "../../contract/network-layout";
import { square } from "../../math/scalar";
import { Baseline } from "../baseline/baseline";
import { RANGE_STATES } from "../baseline/range-model";
import {
  GEOMETRY_FREE,
  IONOSPHERE_FREE,
  MELBOURNE_WUBBENA,
  SingleDifference,
  SingleDifferences,
} from "../baseline/single-difference";
import { Integers } from "./integers";
import { IONOSPHERE_SLOPE, RANGE_SLOPE, Solution } from "./solution";

/** How well the biases per channel can be known at best. */
const RANGE_SLOPE_M: f64 = 0.0003;
const IONOSPHERE_SLOPE_M: f64 = 0.0002;
/** Channels that must be fixed against the reference before their biases are learned. */
const FEWEST_CHANNELS = 2;

const solution = new Solution();
export const integers = new Integers(solution);

/** Prefers a fixed, high satellite with a long arc. The score falls while nothing can be fixed against it. */
function referenceScore(single: SingleDifference): f64 {
  const established = min(f64(single.steps) / 40, 1);
  return 4 * single.fix + (single.sinElevation * (0.2 + established)) / (1 + f64(single.unfixedSteps) / 40);
}

function pairUp(singles: SingleDifferences): void {
  solution.pairs.count = 0;
  solution.references.count = 0;
  for (let first = 0; first < singles.count; ) {
    const end = singles.groupEnd(first);
    let reference = singles.at(first);
    for (let index = first; index < end; index++)
      if (referenceScore(singles.at(index)) > referenceScore(reference)) reference = singles.at(index);
    // Its integers are passed on from reference to reference, and GLONASS's TEC depends on them. A float's may be far off.
    reference.wideLane = reference.fix === FIX_FLOAT ? 0 : reference.wideLane;
    reference.n1 = reference.fix === FIX_FLOAT ? 0 : nearest(reference.n1);
    for (let index = first; index < end; index++) {
      if (singles.at(index) === reference) continue;
      solution.pairs.add(singles.at(index));
      solution.references.add(reference);
    }
    first = end;
  }
}

function store(single: SingleDifference, geometryFreeBiasM: f64, biasSigmaM: f64): void {
  const state = solution.kalman.state;
  const factors = single.inputs[IONOSPHERE_FREE].factors;
  let rangeM = single.carriers.ionosphereFreeBiasM(single.n1, single.wideLane) + state[RANGE_SLOPE] * single.channel;
  for (let slot = 0; slot < RANGE_STATES; slot++) rangeM += factors[slot] * state[slot];
  single.solved = true;
  single.geometryFreeBiasM = geometryFreeBiasM;
  single.biasSigmaM = biasSigmaM;
  single.ionosphereFreeBiasM = rangeM;
}

function storePair(pair: i32): void {
  const kalman = solution.kalman;
  const single = solution.pairs.at(pair);
  const reference = solution.references.at(pair);
  const wide = solution.wideSlot(pair);
  const n1 = solution.n1Slot(pair);
  single.fix = !integers.fixed[wide] ? FIX_FLOAT : integers.fixed[n1] ? FIX_FULL : FIX_WIDE;
  single.wideLane = single.fix >= FIX_WIDE ? nearest(kalman.state[wide]) : kalman.state[wide];
  single.n1 = single.fix === FIX_FULL ? nearest(kalman.state[n1]) : kalman.state[n1];
  const biasM = solution.geometryFreeBiasM(pair);
  store(single, biasM, sqrt(kalman.predictedVariance));
  if (!reference.solved) {
    reference.fix = FIX_FLOAT;
    reference.unfixedSteps++;
    store(reference, reference.carriers.geometryFreeBiasM(reference.n1, reference.wideLane), 0);
  }
  reference.fix = max(reference.fix, single.fix);
  if (single.fix === FIX_FULL) reference.unfixedSteps = 0;
}

/** A fixed pair gives the true error of its Melbourne-Wubbena average. */
function learnCodeBias(baseline: Baseline, pair: i32): void {
  const single = solution.pairs.at(pair);
  const codes = baseline.wideLane.filter;
  const codeErrorM =
    solution.constantM(codes.kalman, MELBOURNE_WUBBENA, pair) - single.carriers.wideLaneM * single.wideLane;
  const biasVariance = baseline.wideLane.biasVariances[single.system];
  const averagingVariance =
    codes.factor.value * solution.constantCovariance(codes.kalman, MELBOURNE_WUBBENA, pair, pair);
  biasVariance.add((biasVariance.value * square(codeErrorM)) / (2 * biasVariance.value + averagingVariance));
}

/** Ambiguities that rest mostly on the ionosphere-free phase give the ionosphere model's true error. */
function learnIonosphere(baseline: Baseline, pair: i32): void {
  const single = solution.pairs.at(pair);
  const filter = baseline.ionosphere.filter.kalman;
  const variance = solution.constantCovariance(filter, GEOMETRY_FREE, pair, pair);
  const unresolved = square(single.biasSigmaM) / (baseline.ionosphereFactor * variance);
  if (single.fix === FIX_FLOAT || unresolved > 0.5) return;
  const errorM = solution.constantM(filter, GEOMETRY_FREE, pair) - single.geometryFreeBiasM;
  baseline.ionosphereMisfit.add(square(errorM) / (variance * (1 - unresolved)));
}

function learn(baseline: Baseline): void {
  const kalman = solution.kalman;
  let channels = 0;
  for (let pair = 0; pair < solution.pairs.count; pair++) {
    learnIonosphere(baseline, pair);
    if (solution.pairs.at(pair).fix !== FIX_FULL) continue;
    learnCodeBias(baseline, pair);
    if (solution.channels(pair) !== 0) channels++;
  }
  if (channels >= FEWEST_CHANNELS) {
    baseline.rangeChannelBias.learn(kalman.state[RANGE_SLOPE], kalman.variance(RANGE_SLOPE), RANGE_SLOPE_M);
    baseline.ionosphereChannelBias.learn(
      kalman.state[IONOSPHERE_SLOPE],
      kalman.variance(IONOSPHERE_SLOPE),
      IONOSPHERE_SLOPE_M,
    );
  } else {
    baseline.rangeChannelBias.forget();
    baseline.ionosphereChannelBias.forget();
  }
}

/**
 * Fixes what can be fixed, and leaves the station's offset in `integers`. `siteSigmaM` is how well the site is known
 * beforehand, or infinity. Every integer has to pass again at every step, which is how a wrong one is taken back.
 */
export function resolve(baseline: Baseline, siteSigmaM: f64): void {
  pairUp(baseline.inView);
  solution.join(baseline);
  if (isFinite(siteSigmaM)) for (let axis = 0; axis < 3; axis++) solution.constrain(axis, 0, square(siteSigmaM));
  integers.resolve(baseline);
  for (let pair = 0; pair < solution.pairs.count; pair++) storePair(pair);
  learn(baseline);
}
