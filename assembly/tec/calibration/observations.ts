// The two things that an arc tells the filter. Its codes give offset less bias; its phase gives offset plus the model.
import { TEC_SYSTEMS } from "../../contract/constellations";
import { clamp, square } from "../../math/scalar";
import { Track, visible } from "../track";
import { Ray } from "./ionosphere";
import { addJumpTerm } from "./probation";
import { filter } from "./states";

/** Code multipath takes about this long to change; its slower part makes the mean of an arc worse by a factor. */
const CODE_MEMORY_S: f64 = 60;
const SLOW_MULTIPATH_FACTOR: f64 = 3;
const CODE_FLOOR_TEC: f64 = 0.3;
const FIRST_CODE_VARIANCE: f64 = 9;
/** The model's errors last, so observations closer together than this are partly the same observation. */
const MODEL_MEMORY_S: f64 = 450;
/** Rays below 10 degrees cross too much that the model lacks. */
const LOWEST_SINE: f64 = 0.17;
/** Below 30 degrees, the equatorial anomaly can keep a ray off the model for as long as a jump would. */
const JUMP_TEST_SINE: f64 = 0.5;
/** Irregularities are missing from the model by about this many minutes' worth of ROTI: the sky's, and the ray's. */
const SKY_ROTI_MINUTES: f64 = 20;
const RAY_ROTI_MINUTES: f64 = 6;
/** How fast the noise levels follow the data, per observation. */
const NOISE_GAIN: f64 = 0.005;
/** A close fit makes jumps stand out, but does not show that the model is right: a wrong bias can fit closely too. */
const LEAST_WEIGHING_ROUGHNESS: f64 = 0.6;
const SMALLEST_JUMP_TEC: f64 = 5;
const OUTLIER_SIGMAS: f64 = 3;

/** By system: the variance of a minute's code TEC at the zenith. Antennas and sites differ by a factor of ten. */
export const codeVariances = new StaticArray<f64>(TEC_SYSTEMS).fill(FIRST_CODE_VARIANCE);
/** The model's variance factor: its squared residuals over their prior variance. It rises in storms. */
let roughness = 1.0;
/** The mean ROTI of the sky. It falls slowly, because a depletion outlasts the irregularities at its walls. */
let skyRoti = 0.0;
const ray = new Ray();

export function modelRoughness(): f64 {
  return roughness;
}

export function restoreRoughness(value: f64): void {
  roughness = value;
}

export function forgetNoise(): void {
  codeVariances.fill(FIRST_CODE_VARIANCE);
  roughness = 1;
}

export function noteIrregularities(): void {
  let sum = 0.0;
  let count = 0.0;
  for (let i = 0; i < visible.count; i++) {
    const track = visible.tracks[i];
    if (isNaN(track.roti.value) || !track.look.known || track.look.sinElevation < 2 * LOWEST_SINE) continue;
    sum += min(track.roti.value, 5);
    count++;
  }
  skyRoti = max(0.9 * skyRoti, sum / max(count, 1));
}

function extendRun(run: i32, residualTec: f64): i32 {
  return residualTec > 0 ? max(run, 0) + 1 : min(run, 0) - 1;
}

/** Gives an outlier no more pull than an observation at three sigma has. */
function robustVariance(residualTec: f64, variance: f64): f64 {
  return max(variance, square(residualTec / 3) - filter.predictedVariance);
}

/** How well the arc's accepted codes, and they alone, give its offset less its bias. */
export function levellingVariance(track: Track): f64 {
  const minutes = track.calibration.levelledWeight / CODE_MEMORY_S;
  return codeVariances[track.system] / minutes + track.calibration.bridgedVariance;
}

/** Takes in the codes gathered since the last time, unless they are far off: that is an outlier. */
export function observeCodes(track: Track): void {
  const arc = track.calibration;
  filter.begin();
  filter.term(arc.offset, 1);
  filter.term(arc.bias, -1);
  addJumpTerm();
  const residualTec = arc.codeSum / arc.codeWeight - filter.predict();
  // Within the multipath's memory, more epochs add next to nothing.
  const minutes = max(arc.codeWeight / CODE_MEMORY_S, square(track.look.quality) / 2);
  const expected = max(codeVariances[track.system], arc.codeVariance) / minutes + filter.predictedVariance;
  if (abs(residualTec) > max(SMALLEST_JUMP_TEC, OUTLIER_SIGMAS * sqrt(expected))) {
    arc.codeOutliers = extendRun(arc.codeOutliers, residualTec);
    arc.suspectedJumpTec = -residualTec;
    codeVariances[track.system] *= 1 + NOISE_GAIN;
  } else {
    const variance = (SLOW_MULTIPATH_FACTOR * codeVariances[track.system]) / minutes + square(CODE_FLOOR_TEC);
    const seen = (square(residualTec) * minutes * variance) / (variance + filter.predictedVariance);
    codeVariances[track.system] = clamp(codeVariances[track.system] * (1 - NOISE_GAIN) + NOISE_GAIN * seen, 0.25, 400);
    arc.codeVariance += 0.2 * (seen - arc.codeVariance);
    arc.codeOutliers = 0;
    arc.acceptedCodes++;
    arc.levelledWeight += arc.codeWeight;
    filter.update(residualTec, robustVariance(residualTec, variance));
  }
  arc.codeSum = 0;
  arc.codeWeight = 0;
}

/** Compares the arc's slant TEC with the model's, counting outliers likewise. `spanS`: the time since the last time. */
export function observePhase(track: Track, spanS: f64): void {
  const arc = track.calibration;
  if (track.look.sinElevation < LOWEST_SINE) return;
  filter.begin();
  filter.term(arc.offset, 1);
  ray.addTerms(track.look);
  const residualTec = track.phaseTec - ray.knownTec - filter.predict();
  const rayRoti = isNaN(track.roti.value) ? 0 : track.roti.value;
  const modelVariance = square(ray.errorTec) + square(SKY_ROTI_MINUTES * skyRoti) + square(RAY_ROTI_MINUTES * rayRoti);
  const sigmas = abs(residualTec) / sqrt(roughness * modelVariance + filter.predictedVariance);
  roughness = clamp(roughness * (1 + NOISE_GAIN * (min(square(sigmas), 9) - 1)), 0.05, 100);
  if (abs(residualTec) > SMALLEST_JUMP_TEC && sigmas > OUTLIER_SIGMAS) {
    const testable = track.look.sinElevation > JUMP_TEST_SINE || !arc.hasLearnedBias();
    arc.modelOutliers = testable ? extendRun(arc.modelOutliers, residualTec) : 0;
    arc.suspectedJumpTec = residualTec;
    return;
  }
  const repetition = arc.modelled ? max(MODEL_MEMORY_S / spanS, 1) : 2;
  arc.modelOutliers = 0;
  arc.modelled = true;
  filter.update(
    residualTec,
    repetition * robustVariance(residualTec, max(roughness, LEAST_WEIGHING_ROUGHNESS) * modelVariance),
  );
}
