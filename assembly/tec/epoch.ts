// One epoch, from the host's buffer to the rows.
import { EPOCH_TIME, MAX_ROWS, MEAS_CODE_M } from "../../host/model/layout";
import { END_GAP, END_LOCK, END_RESTART, END_SIGNALS } from "../../host/model/report-layout";
import { TEC_SATELLITES } from "../../host/model/signals";
import { clamp } from "../math/scalar";
import { advanceArc, endAllArcs, endArc } from "./arcs";
import { calibrate } from "./calibration/calibrator";
import { CommonClock } from "./clock";
import { epoch, indexEpoch, present, presentCount } from "./measurements";
import { updatePosition } from "./position";
import { writeRows } from "./rows";
import { SAMPLE_S, settings, TAG_TOLERANCE_S } from "./station";
import { Track, tracks, visible } from "./track";
import { followThird } from "./triple/follow";
import { sampleTriple } from "./triple/three-steps";
import { writeZenith } from "./zenith";

/** Two codes of one satellite that differ by more than this are not both measurements of it. */
const WIDEST_CODE_SPLIT_M: f64 = 1000;

const clock = new CommonClock();
let previousTime: f64 = NaN;
/** The receiver's usual step between epochs. */
let intervalS: f64 = NaN;
let previousStepS: f64 = NaN;

function learnInterval(stepS: f64): void {
  if (!(stepS > 0)) return;
  const first = isNaN(intervalS);
  // One long step is a gap; two in a row are a new rate.
  intervalS = clamp(first ? stepS : min(stepS, previousStepS), 0.01, 300);
  previousStepS = stepS;
  if (first) for (let i = 0; i < visible.count; i++) visible.tracks[i].slips.forgetNoise(intervalS);
}

function endSilentArcs(time: f64): void {
  const longestGapS = max(2.5 * intervalS, min(20 * intervalS + 10, 60));
  for (let satellite = 0; satellite < TEC_SATELLITES; satellite++) {
    const track = tracks[satellite];
    if (track.inArc && time - track.lastSeen > longestGapS) endArc(track, END_GAP);
  }
}

/** Fills `visible`, and lets each arc that may continue measure itself against its predictions. */
function gatherTracks(time: f64): void {
  visible.count = 0;
  for (let i = 0; i < presentCount && visible.count < MAX_ROWS; i++) {
    const track = tracks[present[i]];
    const choice = track.choice;
    if (!choice.choose(track.satellite, track.pair, track.inArc, time)) continue;
    if (abs(epoch[choice.first + MEAS_CODE_M] - epoch[choice.second + MEAS_CODE_M]) > WIDEST_CODE_SPLIT_M) continue;
    visible.tracks[visible.count++] = track;
    if (!choice.matches(track.satellite, track.pair)) endArc(track, END_SIGNALS);
    if (choice.lostLock) endArc(track, END_LOCK);
    if (!track.inArc) continue;
    // The clock cancels only among predictions from the same epochs.
    if (track.lastSeen !== previousTime) track.slips.range.restart();
    track.readRanges();
    track.slips.measure(track.pair, track.ranges, time - track.lastSeen);
  }
}

function followSatellite(track: Track, time: f64, sampling: bool): void {
  const look = track.look;
  if (!sampling && track.epochs > 1 && look.known && look.ageS(time) <= SAMPLE_S) {
    look.follow(track.satellite);
    return;
  }
  look.refresh(track.satellite, time);
  if (!look.known) return;
  if (!(track.highestSinElevation > look.sinElevation)) track.highestSinElevation = look.sinElevation;
}

function smoothCodes(track: Track, spanS: f64, sampling: bool): void {
  const multipath = track.multipath;
  const raw1M = track.ranges.multipath1M(track.pair);
  const raw2M = track.ranges.multipath2M(track.pair);
  multipath.add(track.satellite, track.look, track.lastSeen, raw1M, raw2M, sampling);
  const weight = track.weight() * spanS;
  track.hatch.add(raw1M - multipath.correction1M, raw2M - multipath.correction2M, weight);
  const correctionTec = (multipath.correction2M - multipath.correction1M) * track.pair.tecPerMetre;
  track.calibration.addCode(track.phaseTec - track.codeTec() + correctionTec, weight);
}

/** Takes in the epoch buffer. With `report`, writes the rows and the zenith, and returns the count of rows. */
export function processEpoch(report: bool): i32 {
  const time = epoch[EPOCH_TIME];
  if (!isFinite(time)) return 0;
  if (time <= previousTime) endAllArcs(END_RESTART);
  learnInterval(time - previousTime);
  const stepS = isNaN(intervalS) ? 1 : intervalS;
  const sampling = floor((time + TAG_TOLERANCE_S) / SAMPLE_S) !== floor((previousTime + TAG_TOLERANCE_S) / SAMPLE_S);

  indexEpoch();
  endSilentArcs(time);
  gatherTracks(time);
  clock.estimate();
  for (let i = 0; i < visible.count; i++) {
    const track = visible.tracks[i];
    track.codesTrusted = advanceArc(track, time, stepS, clock);
  }
  if (settings.calibrating) {
    updatePosition(time, sampling);
  }
  for (let i = 0; i < visible.count; i++) {
    const track = visible.tracks[i];
    followSatellite(track, time, sampling);
    if (track.codesTrusted) smoothCodes(track, min(stepS, 2 * SAMPLE_S), sampling);
    if (sampling) track.roti.sample(track.phaseTec, time);
  }
  if (settings.calibrating) {
    calibrate(time, sampling);
    for (let i = 0; i < visible.count; i++) followThird(visible.tracks[i], min(stepS, 2 * SAMPLE_S));
    if (sampling) sampleTriple();
  }
  previousTime = time;
  return report ? reportEpoch() : 0;
}

/** Writes the rows and the zenith of the last epoch. It changes nothing else. */
export function reportEpoch(): i32 {
  writeZenith(previousTime);
  return writeRows(previousTime);
}
