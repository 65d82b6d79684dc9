// Finds that a satellite's bias has jumped, and only by evidence that the ionosphere cannot make.
import { EVENT_SATELLITE_BIAS_JUMP } from "../../contract/report-layout";
import { square } from "../../math/scalar";
import { eventOccurred } from "../host";
import { Track, visible } from "../track";
import { forgetTripleOffset } from "../triple/offsets";
import { CLEAN_NOISE_FACTOR } from "./code-noise";
import { meanCodeVariance, predictPhaseLessCode } from "./codes";
import { loosenReceiverBias, receiverBiasIsNew } from "./priors";
import { loosenJump, steadyCovariance, steadyValue, weighJumps } from "./probation";
import { hasLearnedBias, isCalm, observePhase } from "./sky-fit";
import { filter, findState, loosenTogether, priorWeights, receiverKeyOf } from "./states";

/** Codes that stay off their phase for this long are no multipath. */
const CODE_RUN_S: f64 = 880;
/** Many satellites' codes may be wrong for this long; and no arc ignores its own for longer than this. */
const PASSING_FAULT_S: f64 = 180;
const LONGEST_RUN_S: f64 = 3600;
const JUMP_SIGMAS: f64 = 3.5;
/** Fewer windows of codes than this may all be wrong. */
const SETTLING_CODES = 4;
/** No structure follows a moving ray for this long at one size, while the rest of the sky is calm. */
const STEADY_RUN_S: f64 = 2 * 3600;
const STEADY_SHARE: f64 = 0.3;
const SMALLEST_STEADY_TEC: f64 = 10;
export const WELL_KNOWN_VARIANCE: f64 = 9;
/** A bias that has not been learned yet gives way sooner. */
const UNLEARNED_RUN_S: f64 = 580;
/** Below 20 degrees, as in a noisy direction, a reflection can stay for as long. */
const LOWEST_JUMP_SINE: f64 = 0.34;

function noteJump(track: Track, jumpTec: f64): void {
  const arc = track.calibration;
  arc.published = arc.satellitePublished = arc.whollyPublished = false;
  arc.firstBiasSigmaTec = Infinity;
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

/** Whether a third of the arcs have codes that are off: then the receiver is to blame, and not the sky. */
function outliersAreWidespread(): bool {
  let count = 0;
  for (let i = 0; i < visible.count; i++) if (visible.tracks[i].calibration.codeOutliers.count > 0) count++;
  return count >= 3 && 3 * count >= visible.count;
}

/** Frees one of the arc's own states, and lets the outliers set it. */
function followCodes(track: Track, slot: i32): void {
  const arc = track.calibration;
  const run = arc.codeOutliers;
  filter.addVariance(slot, square(2 * run.meanTec));
  predictPhaseLessCode(track);
  filter.update(run.meanTec, meanCodeVariance(track, run.weight) + square(run.rangeTec()));
  arc.forgetLevelling();
}

/** Frees what all of a system's arcs share, if that rests on first codes. Their next windows then set it together. */
function blameReceiver(track: Track, widespread: bool): bool {
  const arc = track.calibration;
  const variance = square(2 * arc.codeOutliers.meanTec);
  if (arc.biasIsNew && receiverBiasIsNew(track)) loosenReceiverBias(track, variance);
  else if (!widespread || !loosenJump(track, variance)) return false;
  arc.forgetLevelling();
  return true;
}

/** When the codes keep away from the phase, either the bias jumped, or the offset or the first codes were wrong. */
export function judgeCodes(track: Track): void {
  const arc = track.calibration;
  const run = arc.codeOutliers;
  if (run.count < 2) return;
  const young = arc.acceptedCodes <= SETTLING_CODES;
  const widespread = young && outliersAreWidespread();
  if (widespread && run.durationS < PASSING_FAULT_S) return;
  if (young && blameReceiver(track, widespread)) return;
  if (codesJumped(track, CODE_RUN_S)) {
    noteJump(track, -run.meanTec);
    followCodes(track, arc.bias);
  } else if (modelSidesWithCodes(track) || codesOverruleModel(track)) {
    followCodes(track, arc.offset);
  } else if (young && arc.acceptedCodes > 0 && arc.biasIsNew) {
    if (!arc.satellitePublished) priorWeights[arc.bias] = 0;
    followCodes(track, arc.bias);
  } else {
    const trusted = arc.noiseFactor < CLEAN_NOISE_FACTOR && !hasSureLevel(track, run.meanTec);
    const patienceS = trusted ? CODE_RUN_S : LONGEST_RUN_S;
    if (run.durationS >= patienceS) followCodes(track, arc.offset);
  }
}

/** Lets the model decide the bias anew: codes and phase agree with each other on a TEC that cannot be. */
export function relearnBias(track: Track, jumpTec: f64): void {
  const arc = track.calibration;
  // Only a bias that was well known can be said to jump.
  if (steadyCovariance(arc.bias, arc.bias) < WELL_KNOWN_VARIANCE) noteJump(track, jumpTec);
  loosenTogether(arc.offset, arc.bias, square(3 * jumpTec));
  arc.liftedTec = 0;
  arc.misfit = 0;
  arc.modelResidualTec = NaN;
  observePhase(track, 0);
  weighJumps();
}

/** A calm sky can pull a wrong bias all the way without one outlier. That too is a jump, and is reported. */
export function judgeBiasMove(track: Track): void {
  const arc = track.calibration;
  const biasTec = steadyValue(arc.bias) - steadyValue(findState(receiverKeyOf(arc.bias)));
  if (isNaN(arc.firstBiasTec)) {
    arc.firstBiasTec = biasTec;
    arc.firstBiasSigmaTec = hasLearnedBias(track) ? sqrt(steadyCovariance(arc.bias, arc.bias)) : Infinity;
  }
  const movedTec = biasTec - arc.firstBiasTec;
  if (abs(movedTec) > SMALLEST_STEADY_TEC + 2 * arc.firstBiasSigmaTec && isCalm(track)) noteJump(track, movedTec);
}

/** Finds a bias that changed between two passes. A published one is better than the model. */
export function judgeModel(track: Track): void {
  const arc = track.calibration;
  const run = arc.modelOutliers;
  const leastS = hasLearnedBias(track) ? STEADY_RUN_S : UNLEARNED_RUN_S;
  const sizeTec = abs(run.meanTec);
  if (arc.satellitePublished || run.durationS < leastS || sizeTec < SMALLEST_STEADY_TEC) return;
  if (run.rangeTec() < STEADY_SHARE * sizeTec) relearnBias(track, run.meanTec);
  else run.clear();
}
