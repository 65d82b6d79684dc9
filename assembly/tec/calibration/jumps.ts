// Finds that a bias has jumped, and only by evidence that the ionosphere cannot make.
import { GLONASS, SATELLITES_PER_SYSTEM } from "../../contract/constellations";
import { EVENT_RECEIVER_BIAS_JUMP, EVENT_SATELLITE_BIAS_JUMP } from "../../contract/report-layout";
import { STATE_BIAS, STATE_OFFSET } from "../../contract/state-layout";
import { square } from "../../math/scalar";
import { eventOccurred } from "../host";
import { Track, visible } from "../track";
import { forgetAllTripleOffsets, forgetTripleOffset } from "../triple/offsets";
import { CLEAN_NOISE_FACTOR } from "./code-noise";
import { meanCodeVariance, predictPhaseLessCode } from "./codes";
import { loosenShared } from "./priors";
import {
  acceptJumps,
  beginProbation,
  clearestJumpTec,
  JUMP_SPREAD_TEC,
  jumpProbability,
  steadyCovariance,
  weighJumps,
} from "./probation";
import { observePhase } from "./sky-fit";
import { filter, findState, keys, kindAt, loosenTogether, ownerAt, withKind } from "./states";

/** Codes that stay off their phase for this long are no multipath. */
const CODE_RUN_S: f64 = 880;
/** A step less, so that the receiver is blamed before each satellite is. */
const RECEIVER_RUN_S: f64 = 580;
const JUMP_SIGMAS: f64 = 3.5;
/** Fewer windows of codes than this may all be wrong. */
const SETTLING_CODES = 4;
/** No structure follows a moving ray for this long at one size, while the rest of the sky is calm. */
const STEADY_RUN_S: f64 = 2 * 3600;
const STEADY_SHARE: f64 = 0.3;
const SMALLEST_STEADY_TEC: f64 = 10;
/** A bias with a larger variance has not been learned yet, and gives way sooner. */
const UNLEARNED_VARIANCE: f64 = 50;
/** Below 20 degrees, as in a noisy direction, a reflection can stay for as long. */
const LOWEST_JUMP_SINE: f64 = 0.34;
/** The probability at which the receiver is taken to have changed. */
const PROVEN: f64 = 0.95;
/** How far another receiver's bias differs from satellite to satellite. GLONASS's depends on the channel. */
const RECEIVER_RIPPLE_TEC: f64 = 1;
const CHANNEL_RIPPLE_TEC: f64 = 8;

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

function codesJumped(track: Track, durationS: f64): bool {
  const run = track.calibration.codeOutliers;
  if (run.durationS < durationS || !hasSureLevel(track, run.meanTec) || modelSidesWithCodes(track)) return false;
  if (track.look.sinElevation < LOWEST_JUMP_SINE || track.calibration.noiseFactor > CLEAN_NOISE_FACTOR) return false;
  return meanCodeVariance(track, run.weight) < square(run.meanTec / JUMP_SIGMAS);
}

/** Whether clean codes agree with each other against a level that only the model gave. */
function codesOutvoteModel(track: Track): bool {
  const arc = track.calibration;
  const run = arc.codeOutliers;
  return arc.acceptedCodes === 0 && arc.noiseFactor < CLEAN_NOISE_FACTOR && run.rangeTec() < abs(run.meanTec) / 2;
}

/** When the codes keep away from the phase, either the bias jumped, or the offset or the first codes were wrong. */
export function judgeCodes(track: Track): void {
  const arc = track.calibration;
  const run = arc.codeOutliers;
  if (run.count < 2) return;
  const variance = square(2 * run.meanTec);
  if (codesJumped(track, CODE_RUN_S)) {
    filter.addVariance(arc.bias, variance);
    noteJump(track, -run.meanTec);
  } else if (modelSidesWithCodes(track) || codesOutvoteModel(track)) {
    filter.addVariance(arc.offset, variance);
  } else if (arc.biasIsNew && arc.acceptedCodes > 0 && arc.acceptedCodes <= SETTLING_CODES) {
    filter.addVariance(arc.bias, variance);
    loosenShared(track, variance);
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
  const leastS = steadyCovariance(arc.bias, arc.bias) > UNLEARNED_VARIANCE ? RECEIVER_RUN_S : STEADY_RUN_S;
  const sizeTec = abs(run.meanTec);
  if (arc.satellitePublished || run.durationS < leastS || sizeTec < SMALLEST_STEADY_TEC) return;
  if (run.rangeTec() < STEADY_SHARE * sizeTec) relearnBias(track, run.meanTec);
  else run.clear();
}

/** The mean jump, if the codes of most satellites that share this one's system and pair have jumped as its own. */
function sharedJumpTec(track: Track): f64 {
  const jumpTec = -track.calibration.codeOutliers.meanTec;
  let sure = 0;
  let jumped = 0;
  let sumTec = 0.0;
  for (let i = 0; i < visible.count; i++) {
    const other = visible.tracks[i];
    if (other.system !== track.system || other.pair.signal2 !== track.pair.signal2 || !hasSureLevel(other, jumpTec))
      continue;
    sure++;
    const residualTec = other.calibration.codeResidualTec;
    if (abs(residualTec + jumpTec) > abs(jumpTec) / 2) continue;
    jumped++;
    sumTec -= residualTec;
  }
  return jumped >= 3 && 2 * jumped > sure ? sumTec / jumped : 0;
}

/** Frees every system's bias. */
export function relearnReceiver(jumpTec: f64): void {
  acceptJumps();
  for (let slot = 0; slot < filter.size; slot++) {
    if (kindAt(slot) !== STATE_BIAS) continue;
    const variance = square(
      ownerAt(slot) / SATELLITES_PER_SYSTEM === GLONASS ? CHANNEL_RIPPLE_TEC : RECEIVER_RIPPLE_TEC,
    );
    const offset = findState(withKind(keys[slot], STATE_OFFSET));
    if (offset >= 0) loosenTogether(offset, slot, variance);
    else filter.addVariance(slot, variance);
  }
  for (let i = 0; i < visible.count; i++) {
    const arc = visible.tracks[i].calibration;
    arc.published = arc.satellitePublished;
    arc.whollyPublished = false;
    arc.liftedTec = 0;
    arc.codeResidualTec = 0;
    arc.codeOutliers.clear();
  }
  forgetAllTripleOffsets();
  eventOccurred(EVENT_RECEIVER_BIAS_JUMP, -1, jumpTec);
}

/** The arcs that went on through the jump keep their level, and so measure it. Younger ones may have followed it. */
function followJump(jumpTec: f64, time: f64): void {
  beginProbation(time, JUMP_SPREAD_TEC + abs(jumpTec));
  for (let i = 0; i < visible.count; i++) {
    const track = visible.tracks[i];
    const arc = track.calibration;
    if (arc.offset < 0 || hasSureLevel(track, jumpTec)) continue;
    filter.addVariance(arc.offset, square(jumpTec));
    if (arc.biasIsNew) filter.addVariance(arc.bias, square(jumpTec));
  }
  relearnReceiver(jumpTec);
}

/** Looks for a jump of the receiver's biases: across an interruption, or within the arcs. */
export function judgeReceiver(time: f64): void {
  if (jumpProbability() > PROVEN) relearnReceiver(clearestJumpTec());
  for (let i = 0; i < visible.count; i++) {
    const jumpTec = codesJumped(visible.tracks[i], RECEIVER_RUN_S) ? sharedJumpTec(visible.tracks[i]) : 0;
    if (jumpTec !== 0) followJump(jumpTec, time);
  }
}
