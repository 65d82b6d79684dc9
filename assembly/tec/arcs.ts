// The life of an arc: its start, each epoch that continues it, and its end.
import * as report from "../contract/report-layout";
import { DEGREE, square } from "../math/scalar";
import { bridgeArc, releaseArc } from "./calibration/offsets";
import { CommonClock } from "./clock";
import { arcEnded } from "./host";
import { Verdict } from "./slips";
import { settings } from "./station";
import { seen, Track } from "./track";
import { closeTriple, reportIntegers } from "./triple/three-steps";

export const arcReport = new StaticArray<f64>(report.ARC_LENGTH);
/** After this long unseen, a satellite's noise and trend are no longer known. */
const NEW_PASS_S: f64 = 600;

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
  if (reason !== report.END_SLIP && reason !== report.END_LOCK) releaseArc(track);
  if (!(track.highestSinElevation < Math.sin(settings.maskDeg * DEGREE))) arcEnded();
}

export function endAllArcs(reason: i32): void {
  for (let i = 0; i < seen.count; i++) endArc(seen.tracks[i], reason);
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
  if (!(abs(stepS) < NEW_PASS_S)) track.slips.forgetNoise(intervalS);
  const earlierTecPerMetre = track.pair.tecPerMetre;
  track.handover.samePair = track.choice.matches(track.satellite, track.pair);
  track.choice.describe(track.satellite, track.pair);
  track.choice.lostLock = false;
  track.inArc = true;
  openArcs++;
  track.arc++;
  track.arcStart = time;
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
  track.slips.restart(track.ranges);
  track.third.restart();
  track.hatch.restart();
  track.roti.breakArc(time);
  track.multipath.restart(track.ranges);
}

/** After the verdict `Slipped`: false if the slip's integers are not sure. */
function repairSlip(track: Track, stepS: f64, intervalS: f64): bool {
  const slips = track.slips;
  if (!slips.solveSlip(track.pair)) {
    slips.learnFromJump(track.pair, intervalS);
    return false;
  }
  track.repairs++;
  track.repaired1Cycles += slips.slip1Cycles;
  track.repaired2Cycles += slips.slip2Cycles;
  track.readRanges();
  slips.accept(track.ranges, stepS, false);
  return true;
}

function stepCodes(track: Track, stepM: f64, stepS: f64): void {
  track.codeStepsM += stepM;
  track.readRanges();
  track.slips.measure(track.ranges, stepS);
}

/** Continues the track's arc with this epoch, or starts the next. */
export function advanceArc(track: Track, time: f64, intervalS: f64, clock: CommonClock): void {
  const stepS = time - track.lastSeen;
  let verdict = Verdict.Slipped;
  if (track.inArc) {
    if (clock.codeStepM !== 0) stepCodes(track, clock.codeStepM, stepS);
    verdict = track.slips.judge(track.pair, stepS, intervalS, clock.residualM, clock.spreadM);
    if (verdict !== Verdict.Slipped) track.slips.accept(track.ranges, stepS, stepS < 1.5 * intervalS);
    else if (!repairSlip(track, stepS, intervalS)) endArc(track, report.END_SLIP);
  }
  if (!track.inArc) beginArc(track, time, intervalS);
  track.codesTrusted = verdict !== Verdict.DoubtfulCodes;
  track.lastSeen = time;
  track.epochs++;
  track.phaseTec = track.ranges.geometryFreeM * track.pair.tecPerMetre + track.phaseConstantTec;
}
