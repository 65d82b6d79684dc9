// When the calibration filter advances, and which arcs it then observes.
import { square } from "../../math/scalar";
import { SAMPLE_S, TAG_TOLERANCE_S } from "../station";
import { seen, Track, visible } from "../track";
import { forgetAllTripleOffsets } from "../triple/offsets";
import { finishCodeSample, forgetCodeNoise, observeCodes } from "./codes";
import {
  advanceIonosphere,
  forgetPolynomial,
  keepShellPositive,
  observeKlobuchar,
  prepareIonosphere,
} from "./ionosphere";
import { judgeBiasMove, judgeCodes, judgeModel } from "./jumps";
import { admitArc, dropOffset, dropStaleOffsets, publishAll, resumeArc } from "./offsets";
import { keepPositive } from "./positivity";
import { applyGroupDelay, driftBiases, measurePreciseCode } from "./priors";
import {
  advanceProbation,
  beginProbation,
  forgetProbation,
  JUMP_SPREAD_TEC,
  removeJumps,
  weighJumps,
} from "./probation";
import { refinePublished } from "./published";
import { judgeReceiver } from "./receiver-jumps";
import { forgetRoughness, judgeSky, observePhase } from "./sky-fit";
import { clearStates, filter, usedAt } from "./states";
import { observeThird } from "./third-level";

/** A settled arc is observed this often; a young one sooner. */
const STEP_S: f64 = 300;
const DRIFT_STEP_S: f64 = 3600;
/** No hardware is changed in less time. */
const INTERRUPTION_S: f64 = 90;
const COLD_S: f64 = 300;
/** In variances; far beyond what trees do. */
const LEAP_SCATTER: f64 = 50;
/** Phase wind-up, antenna patterns and thermal drift. */
const OFFSET_WALK_PER_ROOT_HOUR: f64 = 0.05;

/** The time that the filter's states are for; NaN before the first arc. */
let filterTime: f64 = NaN;
let driftedAt: f64 = NaN;
/** When an arc was last followed. */
let trackedAt: f64 = NaN;
/** When the filter began from nothing. */
let coldSince: f64 = NaN;
/** When the measurements came back after an interruption. */
let resumedSince: f64 = NaN;
let prepared = false;

export function calibrationTime(): f64 {
  return filterTime;
}

export function resumeAt(time: f64): void {
  filterTime = time;
  driftedAt = time;
  trackedAt = NaN;
  coldSince = NaN;
  resumedSince = NaN;
  prepared = false;
}

export function resetCalibration(): void {
  clearStates();
  forgetProbation();
  forgetCodeNoise();
  forgetRoughness();
  forgetAllTripleOffsets();
  resumeAt(NaN);
  for (let i = 0; i < seen.count; i++) seen.tracks[i].calibration.forget();
}

function advanceTo(time: f64): void {
  if (isNaN(filterTime)) coldSince = time;
  if (!prepared) prepareIonosphere(time);
  prepared = true;
  const stepS = abs(time - filterTime);
  filterTime = time;
  if (stepS > 0) advanceIonosphere(stepS);
  observeKlobuchar(time);
  advanceProbation(time);
  if (abs(time - driftedAt) < DRIFT_STEP_S) return;
  if (!isNaN(driftedAt)) driftBiases(abs(time - driftedAt));
  driftedAt = time;
}

function observeArc(track: Track, time: f64): void {
  const arc = track.calibration;
  const spanS = time - arc.updatedAt;
  arc.updatedAt = time;
  usedAt[arc.bias] = time;
  refinePublished(track);
  applyGroupDelay(track);
  filter.addVariance(arc.offset, (square(OFFSET_WALK_PER_ROOT_HOUR) * spanS) / 3600);
  // A new arc takes the model's level first, and has its first codes judged by that.
  const fresh = isNaN(arc.modelResidualTec);
  if (fresh) observePhase(track, spanS);
  if (arc.windowWeight > 0) observeCodes(track);
  if (!fresh) observePhase(track, spanS);
  observeThird(track);
}

/** Takes a new arc in, at its satellite's last level if there is one. Returns whether it needs a level at once. */
function startArc(track: Track, time: f64): bool {
  const arc = track.calibration;
  dropStaleOffsets(time);
  if (arc.parkedOffset >= 0) {
    resumeArc(track);
    return false;
  }
  admitArc(track);
  arc.admittedAt = time;
  arc.updatedAt = time - SAMPLE_S;
  return arc.offset >= 0;
}

function isDue(track: Track, time: f64, stepping: bool): bool {
  const arc = track.calibration;
  const sinceS = time - arc.updatedAt + TAG_TOLERANCE_S;
  const earlyS = stepping ? 0 : 2 * (arc.updatedAt - arc.admittedAt);
  return sinceS >= max(SAMPLE_S, earlyS);
}

/** Gathers the track's measurements, and returns whether to observe it now. */
function followArc(track: Track, time: f64, sampling: bool, stepping: bool): bool {
  const arc = track.calibration;
  if (!track.look.known) return false;
  if (arc.offset < 0 && arc.codeWeight === 0 && arc.parkedOffset < 0) return false;
  if (!(abs(time - trackedAt) < INTERRUPTION_S) && !hasArcs()) {
    resumedSince = time;
    beginProbation(time, JUMP_SPREAD_TEC);
  }
  trackedAt = time;
  const fresh = arc.offset < 0 && startArc(track, time);
  if (arc.offset < 0 || !(sampling || fresh)) return false;
  finishCodeSample(track, sampling);
  measurePreciseCode(track);
  arc.trend.sample(track.phaseTec, time);
  return isDue(track, time, stepping);
}

function hasArcs(): bool {
  for (let i = 0; i < visible.count; i++) if (visible.tracks[i].calibration.offset >= 0) return true;
  return false;
}

/** Returns whether any arc was observed. */
function observeArcs(time: f64, sampling: bool): bool {
  const stepping =
    sampling && floor((time + TAG_TOLERANCE_S) / STEP_S) !== floor((filterTime + TAG_TOLERANCE_S) / STEP_S);
  if (stepping) judgeSky(STEP_S);
  let observed = false;
  for (let i = 0; i < visible.count; i++) {
    const track = visible.tracks[i];
    if ((track.calibration.offset >= 0 && !sampling) || !followArc(track, time, sampling, stepping)) continue;
    if (!observed) advanceTo(time);
    observed = true;
    observeArc(track, time);
  }
  if (stepping && observed) keepShellPositive();
  return observed;
}

function judgeArcs(time: f64): void {
  weighJumps();
  judgeReceiver(time);
  for (let i = 0; i < visible.count; i++) {
    const track = visible.tracks[i];
    if (track.calibration.offset < 0 || track.calibration.updatedAt !== time) continue;
    judgeCodes(track);
    judgeModel(track);
    judgeBiasMove(track);
  }
  weighJumps();
}

function manyCodesLeapt(): bool {
  let count = 0;
  for (let i = 0; i < visible.count; i++) if (visible.tracks[i].calibration.codeScatter > LEAP_SCATTER) count++;
  return count >= 3 && 3 * count > visible.count;
}

/** Forgets what the first codes after an interruption said: of the arcs, of the sky, and of a change of hardware. */
function resumeAgain(time: f64): void {
  for (let i = 0; i < seen.count; i++) dropOffset(seen.tracks[i].calibration);
  removeJumps();
  forgetPolynomial();
  prepared = false;
  beginProbation(time, JUMP_SPREAD_TEC);
}

export function calibrate(time: f64, sampling: bool): void {
  if (observeArcs(time, sampling)) {
    judgeArcs(time);
    publishAll();
  }
  // Every bias of a new filter rests on its first codes, and there is nothing yet to lose.
  if (sampling && abs(time - coldSince) < COLD_S && manyCodesLeapt()) resetCalibration();
  else if (sampling && abs(time - resumedSince) < COLD_S && prepared && manyCodesLeapt()) resumeAgain(time);
  keepPositive();
}
