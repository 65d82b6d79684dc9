// Finds that a satellite's bias has jumped, and only by evidence that the ionosphere cannot make.
import { EVENT_SATELLITE_BIAS_JUMP } from "../../contract/report-layout";
import { square } from "../../math/scalar";
import { eventOccurred } from "../host";
import { Track } from "../track";
import { forgetTripleOffset } from "../triple/offsets";
import { CLEAN_NOISE_FACTOR } from "./code-noise";
import { meanCodeVariance, predictPhaseLessCode } from "./codes";
import { loosenReceiverBias, receiverBiasIsNew } from "./priors";
import { loosenJump, steadyCovariance, weighJumps } from "./probation";
import { observePhase } from "./sky-fit";
import { filter, loosenTogether, priorWeights } from "./states";

/** Codes that stay off their phase for this long are no multipath. */
const CODE_RUN_S: f64 = 880;
const JUMP_SIGMAS: f64 = 3.5;
/** Fewer windows of codes than this may all be wrong. */
const SETTLING_CODES = 4;
/** No structure follows a moving ray for this long at one size, while the rest of the sky is calm. */
const STEADY_RUN_S: f64 = 2 * 3600;
const STEADY_SHARE: f64 = 0.3;
const SMALLEST_STEADY_TEC: f64 = 10;
/** A bias with a larger variance has not been learned yet, and gives way sooner. */
const UNLEARNED_VARIANCE: f64 = 50;
const UNLEARNED_RUN_S: f64 = 580;
/** Below 20 degrees, as in a noisy direction, a reflection can stay for as long. */
const LOWEST_JUMP_SINE: f64 = 0.34;

function noteJump(track: Track, jumpTec: f64): void {
  const arc = track.calibration;
  arc.published = arc.satellitePublished = arc.whollyPublished = false;
  forgetTripleOffset(track);
  eventOccurred(EVENT_SATELLITE_BIAS_JUMP, track.satellite, jumpTec);
}

/** Whether the arc's own codes had given its offset less its bias well within a difference of this size. */
export function hasSureLevel(track: Track, differenceTec: f64): bool {
  const arc = track.calibration;
  const variance = meanCodeVariance(track, arc.levelledWeight) + arc.bridgedVariance;
  return arc.acceptedCodes >= SETTLING_CODES && variance < square(differenceTec / JUMP_SIGMAS);
}

/** Whether the model too finds the arc off by what its codes say: then the phase has slipped. */
function modelSidesWithCodes(track: Track): bool {
  const arc = track.calibration;
  return abs(arc.modelResidualTec - arc.codeOutliers.meanTec) < abs(arc.modelResidualTec);
}

export function codesJumped(track: Track, durationS: f64): bool {
  const run = track.calibration.codeOutliers;
  if (run.durationS < durationS || !hasSureLevel(track, run.meanTec) || modelSidesWithCodes(track)) return false;
  if (track.look.sinElevation < LOWEST_JUMP_SINE || track.calibration.noiseFactor > CLEAN_NOISE_FACTOR) return false;
  // BeiDou-2's codes drift with elevation, by several TECU.
  if (track.calibration.codeDriftTec / run.meanTec > 1 / 3.0) return false;
  return meanCodeVariance(track, run.weight) < square(run.meanTec / JUMP_SIGMAS);
}

/** Whether clean codes agree with each other against a level that only the model gave. */
function codesOverruleModel(track: Track): bool {
  const arc = track.calibration;
  const run = arc.codeOutliers;
  return arc.acceptedCodes === 0 && arc.noiseFactor < CLEAN_NOISE_FACTOR && run.rangeTec() < abs(run.meanTec) / 2;
}

/** When the codes keep away from the phase, either the bias jumped, or the offset or the first codes were wrong. */
export function judgeCodes(track: Track): void {
  const arc = track.calibration;
  const run = arc.codeOutliers;
  if (run.count < 2) return;
  const unsettled = arc.acceptedCodes > 0 && arc.acceptedCodes <= SETTLING_CODES;
  const variance = square(2 * run.meanTec);
  if (codesJumped(track, CODE_RUN_S)) {
    filter.addVariance(arc.bias, variance);
    noteJump(track, -run.meanTec);
  } else if (arc.biasIsNew && arc.acceptedCodes <= SETTLING_CODES && receiverBiasIsNew(track)) {
    loosenReceiverBias(track, variance);
  } else if (modelSidesWithCodes(track) || codesOverruleModel(track)) {
    if (arc.acceptedCodes === 0) arc.overruledModel = true;
    filter.addVariance(arc.offset, variance);
  } else if (unsettled && arc.biasIsNew) {
    filter.addVariance(arc.bias, variance);
    if (!arc.satellitePublished) priorWeights[arc.bias] = 0;
  } else if (unsettled && loosenJump(track, variance)) {
    filter.addVariance(arc.offset, variance);
  } else if (run.durationS >= (hasSureLevel(track, run.meanTec) ? 4 : 1) * CODE_RUN_S) {
    filter.addVariance(arc.offset, variance);
  } else {
    return;
  }
  predictPhaseLessCode(track);
  filter.update(run.meanTec, meanCodeVariance(track, run.weight) + square(run.rangeTec()));
  arc.forgetLevelling();
  weighJumps();
}

/** Only such a bias can be said to jump. */
export function isWellKnown(bias: i32): bool {
  return steadyCovariance(bias, bias) < 9;
}

/** Lets the model decide the bias anew: codes and phase agree with each other on a TEC that cannot be. */
export function relearnBias(track: Track, jumpTec: f64): void {
  const arc = track.calibration;
  if (isWellKnown(arc.bias)) noteJump(track, jumpTec);
  loosenTogether(arc.offset, arc.bias, square(3 * jumpTec));
  arc.liftedTec = 0;
  arc.misfit = 0;
  arc.modelResidualTec = NaN;
  observePhase(track, 0);
  weighJumps();
}

/** Finds a bias that changed between two passes. A published one is better than the model. */
export function judgeModel(track: Track): void {
  const arc = track.calibration;
  const run = arc.modelOutliers;
  const leastS = steadyCovariance(arc.bias, arc.bias) > UNLEARNED_VARIANCE ? UNLEARNED_RUN_S : STEADY_RUN_S;
  const sizeTec = abs(run.meanTec);
  if (arc.satellitePublished || run.durationS < leastS || sizeTec < SMALLEST_STEADY_TEC) return;
  if (run.rangeTec() < STEADY_SHARE * sizeTec) relearnBias(track, run.meanTec);
  else run.clear();
}
