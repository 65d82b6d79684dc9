// When the calibration filter advances, and which arcs it then observes.
import { EVENT_RECEIVER_BIAS_JUMP } from "../../contract/report-layout";
import { STATE_OFFSET } from "../../contract/state-layout";
import { square } from "../../math/scalar";
import { eventOccurred } from "../host";
import { SAMPLE_S, TAG_TOLERANCE_S } from "../station";
import { seen, Track, visible } from "../track";
import { forgetAllTripleOffsets } from "../triple/offsets";
import { advanceIonosphere, keepShellPositive, prepareIonosphere } from "./ionosphere";
import { forgetJumps, judgeCodes, judgeModel, receiverJumpTec } from "./jumps";
import { forgetNoise, noteIrregularities, observeCodes, observePhase } from "./observations";
import { admitArc, publishAll } from "./offsets";
import { keepPositive } from "./positivity";
import { applyGroupDelay, driftBiases, measurePreciseCode } from "./priors";
import { beginProbation, forgetProbation } from "./probation";
import { refinePublished } from "./published";
import { clearStates, filter, kindAt, usedAt } from "./states";

/** A settled arc is observed this often; a young one sooner. */
const STEP_S: f64 = 300;
const DRIFT_STEP_S: f64 = 3600;
/** Phase wind-up, antenna patterns and thermal drift. */
const OFFSET_WALK_PER_ROOT_HOUR: f64 = 0.05;

/** The time that the filter's states are for; NaN before the first arc. */
let filterTime: f64 = NaN;
let driftedAt: f64 = NaN;
let prepared = false;

export function calibrationTime(): f64 {
  return filterTime;
}

export function resumeAt(time: f64): void {
  filterTime = time;
  driftedAt = time;
  prepared = false;
}

export function resetCalibration(): void {
  clearStates();
  forgetProbation();
  forgetNoise();
  forgetJumps();
  forgetAllTripleOffsets();
  resumeAt(NaN);
  for (let i = 0; i < seen.count; i++) seen.tracks[i].calibration.forget();
}

function wasInterrupted(): bool {
  for (let slot = 0; slot < filter.size; slot++) if (kindAt(slot) === STATE_OFFSET) return false;
  return filter.size > 0;
}

function advanceTo(time: f64): void {
  if (wasInterrupted()) beginProbation(time);
  if (!prepared) prepareIonosphere();
  prepared = true;
  const stepS = abs(time - filterTime);
  filterTime = time;
  if (stepS > 0) advanceIonosphere(stepS);
  if (abs(time - driftedAt) < DRIFT_STEP_S) return;
  if (!isNaN(driftedAt)) driftBiases(abs(time - driftedAt));
  driftedAt = time;
}

function observeArc(track: Track, time: f64): void {
  const arc = track.calibration;
  if (arc.offset < 0) {
    admitArc(track);
    if (arc.offset < 0) return;
    arc.admittedAt = time;
    arc.updatedAt = time - SAMPLE_S;
  }
  const spanS = time - arc.updatedAt;
  arc.updatedAt = time;
  usedAt[arc.bias] = time;
  refinePublished(track);
  applyGroupDelay(track);
  filter.addVariance(arc.offset, (square(OFFSET_WALK_PER_ROOT_HOUR) * spanS) / 3600);
  observeCodes(track);
  judgeCodes(track);
  observePhase(track, spanS);
  judgeModel(track);
}

function isDue(track: Track, time: f64, stepping: bool): bool {
  const arc = track.calibration;
  const sinceS = time - arc.updatedAt + TAG_TOLERANCE_S;
  const earlyS = stepping ? 0 : 2 * (arc.updatedAt - arc.admittedAt);
  return sinceS >= max(SAMPLE_S, earlyS);
}

/** Returns whether any arc was observed. */
function observeArcs(time: f64, sampling: bool): bool {
  const stepping =
    sampling && floor((time + TAG_TOLERANCE_S) / STEP_S) !== floor((filterTime + TAG_TOLERANCE_S) / STEP_S);
  if (stepping) noteIrregularities();
  let observed = false;
  for (let i = 0; i < visible.count; i++) {
    const track = visible.tracks[i];
    if (sampling) measurePreciseCode(track);
    if (track.calibration.offset >= 0 && !(sampling && isDue(track, time, stepping))) continue;
    if (!track.look.known || track.calibration.codeWeight === 0) continue;
    if (!observed) advanceTo(time);
    observed = true;
    observeArc(track, time);
  }
  if (stepping && observed) keepShellPositive();
  return observed;
}

function startOver(time: f64): void {
  resetCalibration();
  for (let i = 0; i < visible.count; i++) {
    const track = visible.tracks[i];
    track.calibration.forgetCodes();
    track.calibration.addCode(track.phaseTec - track.codeTec(), track.weight());
  }
  observeArcs(time, false);
}

export function calibrate(time: f64, sampling: bool): void {
  if (observeArcs(time, sampling)) {
    const jumpTec = receiverJumpTec(time);
    if (jumpTec !== 0) {
      eventOccurred(EVENT_RECEIVER_BIAS_JUMP, -1, jumpTec);
      startOver(time);
    }
    publishAll();
  }
  keepPositive();
}
