// One filter step's way from a baseline's float filters to each track's integers.
import { FIX_FLOAT, FIX_FULL, FIX_WIDE } from "../../contract/network-layout";
import { square } from "../../math/scalar";
import { Baseline } from "../baseline/baseline";
import { RANGE_STATES } from "../baseline/range-model";
import { GEOMETRY_FREE, IONOSPHERE_FREE, MELBOURNE_WUBBENA, Track, TrackList } from "../baseline/track";
import { Integers } from "./integers";
import { IONOSPHERE_SLOPE, RANGE_SLOPE, Solution } from "./solution";

/** How well the biases per channel can be known at best. */
const RANGE_SLOPE_M: f64 = 0.0003;
const IONOSPHERE_SLOPE_M: f64 = 0.0002;
/** Channels that must be fixed against the reference before their biases are learned. */
const FEWEST_CHANNELS = 3;

const solution = new Solution();
export const integers = new Integers(solution);

/** High, long in view and already fixed makes a good reference; one under which nothing gets fixed makes way. */
function merit(track: Track): f64 {
  const established = min(f64(track.steps) / 40, 1);
  return 4 * track.fix + (track.sinElevation * (0.2 + established)) / (1 + f64(track.barrenSteps) / 40);
}

function pairUp(tracks: TrackList): void {
  solution.pairs.count = 0;
  solution.references.count = 0;
  for (let first = 0; first < tracks.count; ) {
    const end = tracks.groupEnd(first);
    let reference = tracks.at(first);
    for (let index = first; index < end; index++)
      if (merit(tracks.at(index)) > merit(reference)) reference = tracks.at(index);
    reference.wideLane = nearest(reference.wideLane);
    reference.n1 = nearest(reference.n1);
    for (let index = first; index < end; index++) {
      if (tracks.at(index) === reference) continue;
      solution.pairs.add(tracks.at(index));
      solution.references.add(reference);
    }
    first = end;
  }
}

function store(track: Track, geometryFreeBiasM: f64, biasSigmaM: f64): void {
  const state = solution.kalman.state;
  const factors = track.series[IONOSPHERE_FREE].factors;
  let rangeM = track.carriers.ionosphereFreeBiasM(track.n1, track.wideLane) + state[RANGE_SLOPE] * track.channel;
  for (let slot = 0; slot < RANGE_STATES; slot++) rangeM += factors[slot] * state[slot];
  track.solved = true;
  track.geometryFreeBiasM = geometryFreeBiasM;
  track.biasSigmaM = biasSigmaM;
  track.ionosphereFreeBiasM = rangeM;
}

function storePair(pair: i32): void {
  const kalman = solution.kalman;
  const track = solution.pairs.at(pair);
  const reference = solution.references.at(pair);
  const wide = solution.wideSlot(pair);
  const n1 = solution.n1Slot(pair);
  track.fix = !integers.fixed[wide] ? FIX_FLOAT : integers.fixed[n1] ? FIX_FULL : FIX_WIDE;
  track.wideLane = track.fix >= FIX_WIDE ? nearest(kalman.state[wide]) : kalman.state[wide];
  track.n1 = track.fix === FIX_FULL ? nearest(kalman.state[n1]) : kalman.state[n1];
  const biasM = solution.geometryFreeBiasM(pair);
  store(track, biasM, sqrt(kalman.predictedVariance));
  if (!reference.solved) {
    reference.fix = FIX_FLOAT;
    reference.barrenSteps++;
    store(reference, reference.carriers.geometryFreeBiasM(reference.n1, reference.wideLane), 0);
  }
  reference.fix = max(reference.fix, track.fix);
  if (track.fix === FIX_FULL) reference.barrenSteps = 0;
}

/** A fixed pair shows how wrong the codes really are. */
function learnCodeBias(baseline: Baseline, pair: i32): void {
  const track = solution.pairs.at(pair);
  const codes = baseline.wideLane.filter;
  const codeErrorM =
    solution.constantM(codes.kalman, MELBOURNE_WUBBENA, pair) - track.carriers.wideLaneM * track.wideLane;
  const biasVariance = baseline.wideLane.biasVariances[track.system];
  const averagingVariance =
    codes.factor.value * solution.constantCovariance(codes.kalman, MELBOURNE_WUBBENA, pair, pair);
  biasVariance.add((biasVariance.value * square(codeErrorM)) / (2 * biasVariance.value + averagingVariance));
}

/** Once the range knows a pair's ambiguities better than the ionosphere's model does, it shows how good that is. */
function learnIonosphere(baseline: Baseline, pair: i32): void {
  const track = solution.pairs.at(pair);
  const filter = baseline.ionosphere.filter.kalman;
  const variance = solution.constantCovariance(filter, GEOMETRY_FREE, pair, pair);
  const unresolved = square(track.biasSigmaM) / (baseline.ionosphereFactor * variance);
  if (track.fix === FIX_FLOAT || unresolved > 0.5) return;
  const errorM = solution.constantM(filter, GEOMETRY_FREE, pair) - track.geometryFreeBiasM;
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
