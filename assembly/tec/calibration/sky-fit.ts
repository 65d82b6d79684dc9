// What an arc's phase tells the filter: its offset plus the model. A rough sky lowers that weight, and does no more.
import { MAX_ROWS } from "../../contract/layout";
import { clamp, square } from "../../math/scalar";
import { Track, visible } from "../track";
import { CLEAN_NOISE_FACTOR } from "./code-noise";
import { Ray } from "./ionosphere";
import { filter } from "./states";

/** The model's errors last, so observations closer together than this are partly the same observation. */
const MODEL_MEMORY_S: f64 = 450;
/** Rays below 10 degrees cross too much that the model lacks. */
const LOWEST_SINE: f64 = 0.17;
/** Below 30 degrees, the equatorial anomaly can keep a ray off the model for hours. */
const HIGH_SINE: f64 = 0.5;
/** Irregularities are missing from the model by about this many minutes' worth of ROTI: the sky's, and the ray's. */
const SKY_ROTI_MINUTES: f64 = 10;
const RAY_ROTI_MINUTES: f64 = 15;
const UNLEARNED_VARIANCE: f64 = 50;
const CALM_ROTI: f64 = 0.1;
const OUTLIER_SIGMAS: f64 = 3;
/** How fast the roughness follows the residuals, per observation. */
const ROUGHNESS_GAIN: f64 = 0.005;
/** A close fit does not show that the model is right: a wrong bias can fit closely too. */
const LEAST_FACTOR: f64 = 0.25;
const DISTURBANCE_SCALE: f64 = 2.5;
const MISFIT_SCALE: f64 = 1;
const DISTURBANCE_MEMORY_S: f64 = 3600;
/** Shares of a ray's error variance: the part that is new at each step, and at the horizon the one that lasts. */
const PASSING_SHARE: f64 = 0.25;
const LASTING_SHARE: f64 = 1.2;
const RAY_MEMORY_S: f64 = 1200;

/** The model's variance factor over hours: its squared residuals over their prior variance. */
let roughness = 1.0;
/** The same factor as the last steps showed it. It rises at once, and fades. */
let disturbance = 0.0;
/** The mean ROTI of the sky. It falls slowly, because a depletion outlasts the irregularities at its walls. */
let skyRoti = 0.0;
const ray = new Ray();
/** This step's squared residuals over their prior variance, in rising order. */
const ratios = new StaticArray<f64>(MAX_ROWS);
let ratioCount = 0;

export function modelRoughness(): f64 {
  return roughness;
}

export function restoreRoughness(value: f64): void {
  roughness = value;
}

export function forgetRoughness(): void {
  roughness = 1;
  disturbance = 0;
  skyRoti = 0;
}

export function varianceFactor(): f64 {
  return max(max(roughness, disturbance), LEAST_FACTOR);
}

/** In TECU a minute. */
export function irregularity(): f64 {
  return skyRoti;
}

function rotiOf(track: Track): f64 {
  return isNaN(track.roti.value) ? 0 : track.roti.value;
}

export function hasLearnedBias(track: Track): bool {
  return filter.variance(track.calibration.bias) < UNLEARNED_VARIANCE;
}

export function isCalm(track: Track): bool {
  return varianceFactor() <= 1 && max(skyRoti, rotiOf(track)) < CALM_ROTI;
}

/** Starts an observation of the arc against the model, and returns its residual. */
function predictResidualTec(track: Track): f64 {
  filter.begin();
  filter.term(track.calibration.offset, 1);
  ray.addTerms(track.look);
  return track.phaseTec - ray.knownTec - filter.predict();
}

function priorVariance(track: Track): f64 {
  return square(ray.errorTec) + square(SKY_ROTI_MINUTES * skyRoti) + square(RAY_ROTI_MINUTES * rotiOf(track));
}

function noteRatio(ratio: f64): void {
  if (ratioCount === MAX_ROWS) return;
  let at = ratioCount++;
  for (; at > 0 && ratios[at - 1] > ratio; at--) ratios[at] = ratios[at - 1];
  ratios[at] = ratio;
}

/** Call it before each step of all arcs. */
export function judgeSky(stepS: f64): void {
  let sum = 0.0;
  let count = 0.0;
  for (let i = 0; i < visible.count; i++) {
    const track = visible.tracks[i];
    if (isNaN(track.roti.value) || !track.look.known || track.look.sinElevation < 2 * LOWEST_SINE) continue;
    sum += min(track.roti.value, 5);
    count++;
  }
  skyRoti = max(0.9 * skyRoti, sum / max(count, 1));
  // The upper quartile, so that one satellite with a wrong bias does not pass for a storm.
  const latest = ratioCount < 4 ? 0 : DISTURBANCE_SCALE * ratios[i32(0.75 * f64(ratioCount - 1))];
  disturbance = max(disturbance * Math.exp(-stepS / DISTURBANCE_MEMORY_S), min(latest, 100));
  ratioCount = 0;
}

/** Learns the sky's roughness from one residual. Call it while the filter holds the prediction. */
function learnRoughness(residualTec: f64, prior: f64): void {
  const ratio = square(residualTec) / (roughness * prior + filter.predictedVariance);
  roughness = clamp(roughness * (1 + ROUGHNESS_GAIN * (min(ratio, square(OUTLIER_SIGMAS)) - 1)), 0.05, 100);
  noteRatio(square(residualTec) / (prior + filter.predictedVariance));
}

/** The variance of the model's error on this ray. What the ray has lately held beyond the model counts too. */
function errorVariance(track: Track, residualTec: f64, prior: f64, spanS: f64): f64 {
  const arc = track.calibration;
  const variance = varianceFactor() * prior;
  const outlier = square(residualTec / OUTLIER_SIGMAS) > variance + filter.predictedVariance;
  const testable = track.look.sinElevation > HIGH_SINE || !hasLearnedBias(track);
  if (outlier && isCalm(track) && testable) arc.modelOutliers.add(residualTec, 1, track.lastSeen);
  else arc.modelOutliers.clear();
  // A residual is the sky's only where the codes vouch for the level.
  const vouched = arc.codeOutliers.count === 0 && arc.noiseFactor < CLEAN_NOISE_FACTOR;
  const faded = arc.misfit * Math.exp(-spanS / DISTURBANCE_MEMORY_S);
  arc.misfit = vouched ? max(faded, square(residualTec) - 4 * filter.predictedVariance) : 0;
  return max(max(variance, MISFIT_SCALE * arc.misfit), outlier ? square(residualTec) : 0);
}

/** Compares the arc's slant TEC with the model's. `spanS`: the time since the last time. */
export function observePhase(track: Track, spanS: f64): void {
  const arc = track.calibration;
  const first = isNaN(arc.modelResidualTec);
  const kept = Math.exp(-spanS / RAY_MEMORY_S);
  filter.scale(arc.rayError, kept);
  filter.addVariance(arc.rayError, 1 - square(kept));
  const residualTec = predictResidualTec(track);
  arc.modelResidualTec = first ? 0 : residualTec;
  if (track.look.sinElevation < LOWEST_SINE && !first) return;
  const prior = priorVariance(track);
  if (!first) learnRoughness(residualTec, prior);
  const variance = errorVariance(track, residualTec, prior, spanS);
  const lastingShare = LASTING_SHARE * square(1 - track.look.sinElevation);
  filter.term(arc.rayError, sqrt(lastingShare * variance));
  const repetition = first ? 2 : max(MODEL_MEMORY_S / spanS, 1);
  filter.update(track.phaseTec - ray.knownTec - filter.predict(), repetition * PASSING_SHARE * variance);
}
