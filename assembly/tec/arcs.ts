// The life of an arc: its start, each epoch that continues it, and its end.
import * as report from "../contract/report-layout";
import { DEGREE, square } from "../math/scalar";
import { mayBeginArc, nextArcNumber } from "./arc-numbers";
import { bridgeArc, releaseArc } from "./calibration/offsets";
import { clock } from "./clock";
import { markArcEnd, markArcStart } from "./final/marks";
import { arcEnded, eventOccurred } from "./host";
import { rate } from "./rate";
import { isWarningDue } from "./slipping";
import { Verdict } from "./slips/detector";
import { jump } from "./slips/jump";
import { settings } from "./station";
import { seen, Track } from "./track";
import { closeTriple, reportIntegers } from "./triple/three-steps";

export const arcReport = new StaticArray<f64>(report.ARC_LENGTH);
/** After this long unseen, a satellite's noise and trend are no longer known. */
const NEW_PASS_S: f64 = 600;
/** Below 20 degrees, sound receivers slip too. */
const LOWEST_WARNING_SIN: f64 = 0.34;

export let openArcs: i32 = 0;

export function endArc(track: Track, reason: i32): void {
  if (!track.inArc) return;
  track.inArc = false;
  openArcs--;
  track.handover.reason = reason;
  arcReport.fill(NaN);
  arcReport[report.ARC_SATELLITE] = track.satellite;
  arcReport[report.ARC_SIGNAL1] = track.pair.signal1;
  arcReport[report.ARC_SIGNAL2] = track.pair.signal2;
  arcReport[report.ARC_NUMBER] = track.arc;
  arcReport[report.ARC_START] = track.arcStart;
  arcReport[report.ARC_END] = track.lastSeen;
  arcReport[report.ARC_EPOCHS] = track.epochs;
  arcReport[report.ARC_REASON] = reason;
  arcReport[report.ARC_REPAIRS] = track.repairs;
  // The ambiguities do not depend on the ranges that they are solved with, so a slip in these does no harm.
  track.levelledTec();
  arcReport[report.ARC_N1] = track.ambiguities.n1;
  arcReport[report.ARC_N2] = track.ambiguities.n2;
  track.multipath.close(track.system, arcReport);
  reportIntegers(track, arcReport);
  closeTriple(track);
  markArcEnd(track);
  if (reason !== report.END_SLIP && reason !== report.END_LOCK) releaseArc(track);
  if (!(track.highestSinElevation < Math.sin(settings.maskDeg * DEGREE))) arcEnded();
}

export function endAllArcs(reason: i32): void {
  for (let i = 0; i < seen.count; i++) {
    endArc(seen.tracks[i], reason);
    // Another station's data may begin at the very time at which this arc did.
    seen.tracks[i].arcStart = NaN;
  }
}

/** TEC itself goes on through a slip or a change of signals, so the calibration can too. */
function handOver(track: Track, stepS: f64, intervalS: f64, repairedM: f64, earlierTecPerMetre: f64): void {
  const slips = track.slips;
  const handover = track.handover;
  const expectedTec = track.phaseTec + slips.geometryFreeRateMps * stepS * earlierTecPerMetre;
  const jumpTec = slips.geometryFreeJumpM(track.ranges.geometryFreeM - repairedM, stepS) * earlierTecPerMetre;
  const driftTec = 3 * slips.geometryFreeSigmaM(stepS, intervalS) * earlierTecPerMetre;
  // A jump of a size that the ionosphere could have made may have been no slip.
  const possibleSkyTec = handover.samePair && abs(jumpTec) < 2 + stepS / 2 ? jumpTec : 0;
  handover.gapS = stepS;
  handover.shiftTec = track.codeTec() - expectedTec;
  handover.variance = square(driftTec) + square(possibleSkyTec);
}

function beginArc(track: Track, time: f64, intervalS: f64): void {
  const stepS = time - track.lastSeen;
  const repairedM = track.repaired1Cycles * track.pair.wavelength1M - track.repaired2Cycles * track.pair.wavelength2M;
  const newPass = !(abs(stepS) < max(NEW_PASS_S, 2.5 * intervalS));
  if (newPass) track.slips.forgetNoise(intervalS);
  const earlierTecPerMetre = track.pair.tecPerMetre;
  track.handover.samePair = track.choice.matches(track.satellite, track.pair);
  track.choice.describe(track.satellite, track.pair);
  track.choice.lostLock1 = track.choice.lostLock2 = false;
  track.inArc = true;
  openArcs++;
  track.arc = nextArcNumber(track.satellite);
  track.arcStart = time;
  markArcStart(track);
  track.epochs = 0;
  track.repairs = 0;
  track.repaired1Cycles = 0;
  track.repaired2Cycles = 0;
  track.codeStepsM = 0;
  track.highestSinElevation = NaN;
  track.readRanges();
  track.phaseConstantTec = track.codeTec() - track.ranges.geometryFreeM * track.pair.tecPerMetre;
  handOver(track, stepS, intervalS, repairedM, earlierTecPerMetre);
  if (track.calibration.offset >= 0 || track.calibration.codeWeight > 0) {
    bridgeArc(track, track.handover.shiftTec, track.handover.variance);
  }
  if (!newPass) track.slips.rescaleTrend(earlierTecPerMetre / track.pair.tecPerMetre);
  track.slips.restart(track.ranges, clock);
  track.third.restart();
  track.hatch.restart();
  track.roti.breakArc(time);
  track.multipath.restart(track.ranges);
}

/** After the verdict `Slipped`: false unless the slip is sure, and of whole cycles. */
function repairSlip(track: Track, stepS: f64): bool {
  if (!jump.sure || jump.cycles1 !== nearest(jump.cycles1) || jump.cycles2 !== nearest(jump.cycles2)) return false;
  track.repairs++;
  track.repaired1Cycles += jump.cycles1;
  track.repaired2Cycles += jump.cycles2;
  track.readRanges();
  track.slips.accept(track.ranges, stepS, false, clock);
  return true;
}

/** Holds a slip against a signal, if it was of that one alone. */
function blame(track: Track, first: bool, second: bool, time: f64): void {
  const signal = first === second ? 0 : first ? track.pair.signal1 : track.pair.signal2;
  if (!track.choice.slipping.count(signal, time, rate.intervalS)) return;
  const replaced = track.choice.canAvoidResting(track.satellite, time);
  const low = track.look.known && track.look.sinElevation < LOWEST_WARNING_SIN;
  if (low || !isWarningDue(track.system, signal, time)) return;
  eventOccurred(replaced ? report.EVENT_SIGNAL_REPLACED : report.EVENT_SIGNAL_SLIPPING, track.satellite, signal);
}

export function endAtLostLock(track: Track, time: f64): void {
  if (!track.inArc) return;
  const choice = track.choice;
  if (choice.lostLock1 !== choice.lostLock2) blame(track, choice.lostLock1, choice.lostLock2, time);
  endArc(track, report.END_LOCK);
}

/** After the verdict `Slipped`. False if the slip would end an arc that began within this second. */
function repairOrEnd(track: Track, time: f64, stepS: f64): bool {
  const repaired = repairSlip(track, stepS);
  if (!repaired && !mayBeginArc(time, track.arcStart)) return false;
  if (jump.moved1 || jump.moved2) blame(track, jump.moved1, jump.moved2, time);
  if (repaired) return true;
  track.slips.learnFromSlip(track.pair, stepS, rate.intervalS);
  endArc(track, report.END_SLIP);
  return true;
}

function stepCodes(track: Track, stepS: f64): void {
  track.codeStepsM += clock.codeStepM;
  track.readRanges();
  track.slips.measure(track.ranges, track.model.stepM, stepS);
}

/** Continues the track's arc with this epoch, or starts the next. False if that has to wait. */
export function advanceArc(track: Track, time: f64): bool {
  const stepS = time - track.lastSeen;
  const intervalS = rate.intervalS;
  let verdict = Verdict.Slipped;
  if (track.inArc) {
    if (clock.codeStepM !== 0) stepCodes(track, stepS);
    verdict = track.slips.judge(track.system, track.pair, track.ranges, stepS, intervalS, clock);
    if (verdict !== Verdict.Slipped) track.slips.accept(track.ranges, stepS, stepS < 1.5 * intervalS, clock);
    else if (!repairOrEnd(track, time, stepS)) return false;
  }
  if (!track.inArc) beginArc(track, time, intervalS);
  if (verdict === Verdict.CodesMoved) track.multipath.restart(track.ranges);
  track.codesTrusted = verdict !== Verdict.DoubtfulCodes;
  track.lastSeen = time;
  track.lastCodeM = track.ranges.code1M + track.codeStepsM;
  track.epochs++;
  track.phaseTec = track.ranges.geometryFreeM * track.pair.tecPerMetre + track.phaseConstantTec;
  return true;
}
