// Turns arcs into calibrated slant TEC: when each arc is observed, and what happens when one does not fit.
import { MEAS_CODE_M } from "../../../host/model/layout";
import { EVENT_RECEIVER_BIAS_JUMP, EVENT_SATELLITE_BIAS_JUMP } from "../../../host/model/report-layout";
import { GPS, TEC_SATELLITES } from "../../../host/model/signals";
import { STATE_BIAS, STATE_IONOSPHERE, STATE_OFFSET } from "../../../host/model/state-layout";
import { obliquity } from "../../gnss/geodesy";
import { square } from "../../math/scalar";
import { eventOccurred } from "../host";
import { epoch, findSignal } from "../measurements";
import { signalOf } from "../preferences";
import { SAMPLE_S, SHELL_HEIGHT_M, TAG_TOLERANCE_S } from "../station";
import { Track, tracks, visible } from "../track";
import { forgetAllTripleOffsets, forgetTripleOffset } from "../triple/offsets";
import { advanceIonosphere, keepShellPositive, levelTec, prepareIonosphere } from "./ionosphere";
import { forgetNoise, noteIrregularity, observeCodes, observePhase } from "./observations";
import { applyGroupDelay, prepareBias } from "./priors";
import { beginProbation, forgetProbation, provenJumpTec, steadyCovariance, steadyValue } from "./probation";
import {
  addState,
  clearStates,
  filter,
  kindAt,
  loosenTogether,
  makeRoom,
  pairKey,
  removeState,
  usedAt,
} from "./states";
import { T } from "./tune";

/** A settled arc is observed this often; a young one sooner. */
const STEP_S: f64 = 300;
const UNKNOWN_VARIANCE: f64 = 1e6;
const CODE_STRIKES = 3;
const MODEL_STRIKES = 8;
const PRECISE_CODE = signalOf(1, "W");

/** The time that the filter's states are for; NaN before the first arc. */
let filterTime: f64 = NaN;
let prepared = false;
let driftedAt: f64 = NaN;
let suspects = 0;
let suspectedAt: f64 = 0;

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
  forgetAllTripleOffsets();
  resumeAt(NaN);
  suspects = 0;
  for (let satellite = 0; satellite < TEC_SATELLITES; satellite++) {
    tracks[satellite].calibration.forget();
  }
}

export function releaseArc(track: Track): void {
  if (track.calibration.offset >= 0) removeState(track.calibration.offset);
  track.calibration.forget();
  track.calibration.forgetCodes();
}

/** Carries an arc's level over a slip into the next arc, whose `phaseTec` lies `shiftTec` higher. */
export function bridgeArc(track: Track, shiftTec: f64, variance: f64): void {
  const arc = track.calibration;
  arc.codeSum += shiftTec * arc.codeWeight;
  if (arc.offset < 0) return;
  filter.state[arc.offset] += shiftTec;
  filter.addVariance(arc.offset, variance);
  arc.bridgedVariance += variance;
  publish(track);
}

function driftBiases(stepS: f64): void {
  const days = min(stepS / 86400, 365);
  const common = square(T[29]) * days;
  for (let a = 0; a < filter.size; a++) {
    const kind = kindAt(a);
    if (kind <= STATE_IONOSPHERE || kind >= STATE_OFFSET) continue;
    if (kind === STATE_BIAS) filter.addVariance(a, square(T[30]) * days);
    for (let b = 0; b <= a; b++) {
      const other = kindAt(b);
      if (other > STATE_IONOSPHERE && other < STATE_OFFSET)
        filter.setCovariance(a, b, filter.covariance(a, b) + common);
    }
  }
}

function advanceTo(time: f64): void {
  if (!prepared) prepareIonosphere();
  prepared = true;
  const stepS = abs(time - filterTime);
  filterTime = time;
  if (stepS > 0) advanceIonosphere(stepS);
  if (abs(time - driftedAt) < 900) return;
  if (!isNaN(driftedAt)) driftBiases(abs(time - driftedAt));
  driftedAt = time;
}

function admit(track: Track, time: f64): void {
  const arc = track.calibration;
  // An offset, a bias, the receiver's, and spare slots for the broadcast datums.
  if (!makeRoom(8)) return;
  prepareBias(track);
  arc.offset = addState(pairKey(STATE_OFFSET, track.satellite, track.pair), 0, UNKNOWN_VARIANCE);
  filter.state[arc.offset] = arc.codeSum / arc.codeWeight + filter.state[arc.bias];
  arc.admittedAt = time;
  arc.updatedAt = time - SAMPLE_S;
}

function noteJump(track: Track, jumpTec: f64, time: f64): void {
  if (abs(time - suspectedAt) > 3600) suspects = 0;
  suspectedAt = time;
  suspects++;
  forgetTripleOffset(track);
  eventOccurred(EVENT_SATELLITE_BIAS_JUMP, track.satellite, jumpTec);
}

/** The codes have left the phase: either the bias jumped, or the offset was never right. */
function settleCodes(track: Track, missTec: f64, time: f64): void {
  const arc = track.calibration;
  arc.codeStrikes = 0;
  const sure = arc.levelledWeight > 120 && arc.bridgedVariance < square(missTec / 4);
  filter.addVariance(sure ? arc.bias : arc.offset, square(3 * missTec));
  if (sure) noteJump(track, -missTec, time);
}

/** Codes and phase agree with each other but not with the sky: the bias jumped while the satellite was away. */
function settleModel(track: Track, missTec: f64, time: f64): void {
  const arc = track.calibration;
  arc.modelStrikes = 0;
  if (steadyCovariance(arc.bias, arc.bias) < 16) noteJump(track, missTec, time);
  loosenTogether(arc.offset, arc.bias, square(3 * missTec));
}

function update(track: Track, time: f64): void {
  const arc = track.calibration;
  usedAt[arc.bias] = time;
  applyGroupDelay(track);
  const spanS = time - arc.updatedAt;
  filter.addVariance(arc.offset, (square(T[39]) * spanS) / 3600);
  const codeMissTec = observeCodes(track);
  if (abs(arc.codeStrikes) >= CODE_STRIKES) settleCodes(track, codeMissTec, time);
  const modelMissTec = observePhase(track, spanS);
  const fresh = filter.variance(arc.bias) > 50;
  if (abs(arc.modelStrikes) >= (fresh ? 1 : MODEL_STRIKES) && arc.codeStrikes === 0)
    settleModel(track, modelMissTec, time);
  arc.updatedAt = time;
}

function isDue(track: Track, time: f64, stepping: bool): bool {
  const arc = track.calibration;
  const sinceS = time - arc.updatedAt + TAG_TOLERANCE_S;
  return stepping
    ? sinceS >= SAMPLE_S
    : sinceS >= max(SAMPLE_S, 2 * (arc.updatedAt - arc.admittedAt)) && sinceS < STEP_S;
}

function publish(track: Track): void {
  const arc = track.calibration;
  if (arc.offset < 0) return;
  arc.offsetTec = steadyValue(arc.offset);
  arc.biasTec = steadyValue(arc.bias);
  const unmodelledTec = arc.published ? T[31] : T[31] + T[32] * levelTec();
  arc.sigmaTec = sqrt(max(steadyCovariance(arc.offset, arc.offset), 0) + square(unmodelledTec));
}

function publishAll(): void {
  for (let satellite = 0; satellite < TEC_SATELLITES; satellite++) publish(tracks[satellite]);
}

/** No ray has less TEC than this. */
function leastTec(track: Track): f64 {
  return T[40] * obliquity(track.look.sinElevation, SHELL_HEIGHT_M);
}

/** Moves all states the likeliest way that brings this arc's slant TEC up by `liftTec`. */
function lift(track: Track, liftTec: f64, time: f64): void {
  const arc = track.calibration;
  let variance = steadyCovariance(arc.offset, arc.offset);
  if (liftTec > 3 + 4 * sqrt(variance)) {
    // Too much to ask of the other satellites: the fault is this one's.
    if (arc.levelledWeight > 60 && arc.bridgedVariance < 1 && arc.codeStrikes === 0) settleModel(track, -liftTec, time);
    else filter.addVariance(arc.offset, square(10 * liftTec));
    variance = steadyCovariance(arc.offset, arc.offset);
  }
  for (let slot = 0; slot < filter.size; slot++) filter.gain[slot] = steadyCovariance(slot, arc.offset);
  for (let slot = 0; slot < filter.size; slot++) {
    const share = slot === arc.offset || slot === arc.bias ? 1 : T[42];
    filter.state[slot] -= (share * liftTec * filter.gain[slot]) / variance;
  }
  publishAll();
}

function keepPositive(time: f64): void {
  for (let round = 0; round < 2 * visible.count; round++) {
    let worst = -1;
    let worstTec = 0.0;
    for (let i = 0; i < visible.count; i++) {
      const track = visible.tracks[i];
      if (!(track.slantTec() < 4 * T[40]) || !track.look.known) continue;
      const shortTec = leastTec(track) - track.slantTec();
      if (shortTec <= worstTec) continue;
      worst = i;
      worstTec = shortTec;
    }
    if (worst < 0) return;
    lift(visible.tracks[worst], worstTec + 0.05, time);
  }
}

function measurePreciseCode(track: Track): void {
  if (track.system !== GPS || track.pair.signal1 === PRECISE_CODE || !track.codesTrusted) return;
  const offset = findSignal(track.satellite, PRECISE_CODE);
  const differenceM = epoch[offset + MEAS_CODE_M] - epoch[track.choice.first + MEAS_CODE_M];
  if (offset === 0 || !(abs(differenceM) < 20)) return;
  const weight = SAMPLE_S * square(track.look.quality());
  track.calibration.preciseCodeSumM += weight * differenceM;
  track.calibration.preciseCodeWeight += weight;
}

/** The jump of the receiver's biases, in TECU, if the evidence for one is in. Else 0. */
function receiverJumpTec(time: f64): f64 {
  let arcs = 0;
  let struck = 0;
  let sumTec = 0.0;
  for (let i = 0; i < visible.count; i++) {
    const arc = visible.tracks[i].calibration;
    if (arc.offset >= 0) arcs++;
    if (abs(arc.codeStrikes) < CODE_STRIKES - 1 && abs(arc.modelStrikes) < MODEL_STRIKES - 1) continue;
    struck++;
    sumTec += arc.lastMissTec;
  }
  const witnesses = struck + (abs(time - suspectedAt) < 3600 ? suspects : 0);
  return struck > 0 && witnesses >= max(4, arcs / 4) ? sumTec / struck : provenJumpTec(time);
}

export function calibrate(time: f64, sampling: bool): void {
  const stepping =
    sampling && floor((time + TAG_TOLERANCE_S) / STEP_S) !== floor((filterTime + TAG_TOLERANCE_S) / STEP_S);
  if (stepping) noteIrregularity();
  const learned = filter.size > 0;
  let updated = false;
  for (let i = 0; i < visible.count; i++) {
    const track = visible.tracks[i];
    const arc = track.calibration;
    if (sampling) measurePreciseCode(track);
    if (!track.look.known || arc.codeWeight === 0) continue;
    if (arc.offset >= 0 && !(sampling && isDue(track, time, stepping))) continue;
    if (!updated) {
      if (learned && !hasArcs()) beginProbation(time);
      advanceTo(time);
    }
    updated = true;
    if (arc.offset < 0) admit(track, time);
    if (arc.offset >= 0) update(track, time);
  }
  if (stepping && updated) keepShellPositive();
  if (updated) {
    const jumpTec = receiverJumpTec(time);
    if (jumpTec !== 0) {
      eventOccurred(EVENT_RECEIVER_BIAS_JUMP, -1, jumpTec);
      resetCalibration();
      for (let i = 0; i < visible.count; i++) {
        const track = visible.tracks[i];
        track.calibration.addCode(track.phaseTec - track.codeTec(), track.weight());
      }
      calibrate(time, false);
      return;
    }
    publishAll();
  }
  keepPositive(time);
}

function hasArcs(): bool {
  for (let slot = 0; slot < filter.size; slot++) if (kindAt(slot) === STATE_OFFSET) return true;
  return false;
}
