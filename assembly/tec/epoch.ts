// One epoch, from the host's buffer to the rows.

import { EPOCH_TIME, MAX_ROWS, MEAS_CODE_M } from "../contract/layout";
import { END_GAP, END_RESTART, END_SIGNALS } from "../contract/report-layout";
import { placeAntenna } from "./antenna";
import { advanceArcNumbers, mayBeginArc } from "./arc-numbers";
import { advanceArc, endAllArcs, endArc, endAtLostLock, openArcs } from "./arcs";
import { calibrate } from "./calibration/calibrator";
import { estimateClock } from "./clock";
import { epoch, indexEpoch, present, presentCount } from "./measurements";
import { updatePosition } from "./position";
import { rate } from "./rate";
import { writeReport } from "./rows";
import { countFates } from "./screening/account";
import { screenEpoch } from "./screening/screen";
import { SAMPLE_S, settings, TAG_TOLERANCE_S } from "./station";
import { seen, Track, trackOf, visible } from "./track";
import { followThird } from "./triple/follow";
import { sampleTriple } from "./triple/three-steps";

/** Two codes of one satellite that differ by more than this are not both measurements of it. */
const WIDEST_CODE_SPLIT_M: f64 = 1000;
/** Phase multipath, not noise, limits the third frequency, so closer epochs would add nothing. */
const THIRD_STEP_S: f64 = 10;

let previousTime: f64 = NaN;

function learnRate(stepS: f64): void {
  const known = rate.known;
  rate.learn(stepS);
  if (!known) for (let i = 0; i < visible.count; i++) visible.tracks[i].slips.forgetNoise(rate.intervalS);
}

function endSilentArcs(time: f64): void {
  if (openArcs === visible.count && time - previousTime <= rate.longestGapS) return;
  for (let i = 0; i < seen.count; i++) {
    const track = seen.tracks[i];
    if (track.inArc && time - track.lastSeen > rate.longestGapS) endArc(track, END_GAP);
  }
}

/** Fills `visible`, and lets each arc that may continue measure itself against its predictions. */
function gatherTracks(time: f64, chooseAnew: bool): void {
  visible.count = 0;
  for (let i = 0; i < presentCount && visible.count < MAX_ROWS; i++) {
    const track = trackOf(present[i]);
    const choice = track.choice;
    const stepS = time - track.lastSeen;
    const unbroken = track.inArc && track.lastSeen === previousTime;
    const repeated = unbroken && !chooseAnew && choice.repeat();
    if (!repeated && !choice.choose(track.satellite, track.pair, stepS, time, rate)) continue;
    const codeM = epoch[choice.first + MEAS_CODE_M];
    if (abs(codeM - epoch[choice.second + MEAS_CODE_M]) > WIDEST_CODE_SPLIT_M) continue;
    const changed = !repeated && !choice.matches(track.satellite, track.pair);
    if (changed || choice.lostLock1 || choice.lostLock2 || !track.inArc) {
      if (!mayBeginArc(time, track.arcStart)) continue;
      if (changed) endArc(track, END_SIGNALS);
      else endAtLostLock(track, time);
    }
    visible.tracks[visible.count++] = track;
    track.model.follow(track.satellite, time, codeM, track.lastSeen, track.lastCodeM, rate.intervalS);
    if (!track.inArc) continue;
    // The clock cancels only among predictions from the same epochs.
    if (!unbroken) track.slips.parabola.restart();
    track.readRanges();
    track.slips.measure(track.ranges, track.model.stepM, stepS);
  }
}

/** Drops from `visible` the tracks that must wait to begin an arc. */
function advanceArcs(time: f64): void {
  let kept = 0;
  for (let i = 0; i < visible.count; i++) {
    const track = visible.tracks[i];
    if (advanceArc(track, time)) visible.tracks[kept++] = track;
  }
  visible.count = kept;
}

function refreshLook(track: Track, time: f64): void {
  const look = track.look;
  look.refresh(track.satellite, time);
  if (look.known && !(track.highestSinElevation > look.sinElevation)) track.highestSinElevation = look.sinElevation;
}

/** `spanS`: the time that this epoch stands for. */
function smoothCodes(track: Track, spanS: f64): void {
  const multipath = track.multipath;
  const corrected1M = track.ranges.multipath1M - multipath.correction1M;
  const corrected2M = track.ranges.multipath2M - multipath.correction2M;
  const weight = track.weight() * spanS;
  multipath.add(track.ranges);
  track.hatch.add(corrected1M, corrected2M, weight);
  track.calibration.addCode(track.phaseConstantTec - (corrected2M - corrected1M) * track.pair.tecPerMetre, weight);
}

function entersPeriod(time: f64, periodS: f64): bool {
  return floor((time + TAG_TOLERANCE_S) / periodS) !== floor((previousTime + TAG_TOLERANCE_S) / periodS);
}

function followTracks(time: f64, spanS: f64, sampling: bool): void {
  const withThird = settings.calibrating && entersPeriod(time, THIRD_STEP_S);
  for (let i = 0; i < visible.count; i++) {
    const track = visible.tracks[i];
    if (sampling || track.epochs === 1 || !track.look.covers(time)) refreshLook(track, time);
    else track.look.follow(track.satellite);
    if (sampling || track.epochs === 1) track.multipath.beginSample(track.satellite, track.look);
    if (track.codesTrusted) smoothCodes(track, spanS);
    if (sampling) track.roti.sample(track.phaseTec, time);
    if (withThird) followThird(track, max(spanS, THIRD_STEP_S));
  }
}

/** Takes in the epoch buffer. With `report`, writes the rows and the zenith, and returns the count of rows. */
export function processEpoch(report: bool): i32 {
  const time = epoch[EPOCH_TIME];
  if (!isFinite(time)) return 0;
  if (time <= previousTime) endAllArcs(END_RESTART);
  learnRate(time - previousTime);
  advanceArcNumbers(time);
  const sampling = entersPeriod(time, SAMPLE_S);

  endSilentArcs(time);
  screenEpoch(time);
  const chooseAnew = indexEpoch() || sampling;
  gatherTracks(time, chooseAnew);
  estimateClock(time, previousTime);
  advanceArcs(time);
  if (settings.calibrating) updatePosition(time, sampling);
  if (settings.calibrating) placeAntenna(sampling);
  followTracks(time, min(rate.intervalS, 2 * SAMPLE_S), sampling);
  if (settings.calibrating) calibrate(time, sampling);
  if (settings.calibrating && sampling) sampleTriple();
  countFates(chooseAnew);
  previousTime = time;
  return report ? reportEpoch() : 0;
}

/** Writes the rows and the zenith of the last epoch. It changes nothing else. */
export function reportEpoch(): i32 {
  return writeReport(previousTime);
}
