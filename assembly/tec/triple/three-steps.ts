// Spits and Warnant's three steps, on an arc's averages.
import * as report from "../../contract/report-layout";
import * as layout from "../../contract/state-layout";
import { clamp, square, wrapped } from "../../math/scalar";
import { Track, visible } from "../track";
import { extraWideFraction, learned, learnOffset, WANDER_TEC } from "./offsets";

const FIXING_S: f64 = 150;
/** In seconds at the zenith. */
const LEARNING_WEIGHT: f64 = 300;
/** The scatter of the lanes' TEC over one minute at the zenith, mostly from phase multipath. */
const LANE_SIGMA_TEC: f64 = 1.5;
const DRIFT_TEC: f64 = 2;
/** The paper asks for a dual-frequency TEC within half a wide-lane cycle; a quarter makes the choice safe. */
const SAFE_CYCLES: f64 = 0.25;
/** A level this sure is reported; and one this sure still helps the calibration. */
const SUREST_SIGMA_TEC: f64 = 1.5;
const USEFUL_SIGMA_TEC: f64 = 3;

/**
 * The log of the odds that the phases have no hardware delays, as in the paper. Then nothing need be learned and the
 * last integer can be fixed too. Real receivers never pass this test.
 */
let delayFreeOdds = 0.0;
const DELAY_FREE_ODDS: f64 = 8;

function laneVariance(track: Track): f64 {
  return (square(LANE_SIGMA_TEC) * 60) / track.third.weight;
}

/** The arc's level above `phaseTec` by the lanes, with this extra-wide lane and a wide lane of zero. */
function laneLevelTec(track: Track, extraWideLane: f64): f64 {
  return track.third.laneLevelTec - extraWideLane * track.third.carriers.extraWideLaneTec();
}

/** Hands what the arc has found to the learned offsets. They are relative to the codes, so later biases fit them. */
export function closeTriple(track: Track): void {
  const third = track.third;
  const arc = track.calibration;
  if (third.weight < LEARNING_WEIGHT || isNaN(arc.offsetTec)) return;
  const extraWideLane = nearest(third.extraWideLane - extraWideFraction(track));
  const offsetTec = laneLevelTec(track, extraWideLane) + arc.offsetTec - arc.biasTec;
  const variance = 4 * laneVariance(track) + 0.1;
  learnOffset(track, third.extraWideLane - extraWideLane, wrapped(offsetTec, third.carriers.wideLaneTec()), variance);
}

/** Step 3: the wide lane that brings the level nearest to the dual-frequency one. Returns the cycles left over. */
function fixWideLane(track: Track, levelTec: f64): f64 {
  const third = track.third;
  const cycles = (-track.calibration.offsetTec - levelTec) / third.carriers.wideLaneTec();
  third.fixedWideLane = nearest(cycles);
  third.levelTec = levelTec + third.fixedWideLane * third.carriers.wideLaneTec();
  return abs(cycles - third.fixedWideLane);
}

function fixWithoutDelays(track: Track): void {
  const third = track.third;
  third.fixedExtraWideLane = nearest(third.extraWideLane);
  const leftCycles = fixWideLane(track, laneLevelTec(track, third.fixedExtraWideLane));
  const middle = third.carriers.middleAmbiguity(third.fixedWideLane, third.phaseTec + third.levelTec);
  third.fixedMiddle = nearest(middle);
  third.levelTec += (third.fixedMiddle - middle) * third.carriers.commonCycleTec();
  const levelSigmaTec = sqrt((third.laneScatter * FIXING_S) / third.durationS);
  if (levelSigmaTec > SAFE_CYCLES * abs(third.carriers.commonCycleTec())) third.unfix();
  if (track.calibration.sigmaTec > third.carriers.wideLaneTec()) third.unfix();
  // As in the paper, the nearest wide lane counts. TEC is given only if the next lies well outside that TEC's sigma.
  if ((1 - leftCycles) * third.carriers.wideLaneTec() < 2.5 * track.calibration.sigmaTec) third.levelTec = NaN;
}

function fixWithLearnedOffset(track: Track): void {
  const third = track.third;
  const extraWide = third.extraWideLane - extraWideFraction(track);
  if (abs(wrapped(extraWide, 1)) > SAFE_CYCLES) return;
  third.fixedExtraWideLane = nearest(extraWide);
  const variance = learned(track, layout.TRIPLE_VARIANCE) + laneVariance(track);
  const steady = !third.drifted && learned(track, layout.TRIPLE_UNSTEADINESS) < 0.6;
  if (!steady || !(variance < square(USEFUL_SIGMA_TEC))) return;
  const biasTec = track.calibration.biasTec;
  const offsetTec = learned(track, layout.TRIPLE_OFFSET_TEC) + biasTec;
  const safe = fixWideLane(track, laneLevelTec(track, third.fixedExtraWideLane) - offsetTec) < SAFE_CYCLES;
  third.codeLevelTec = third.levelTec + biasTec;
  if (safe) third.codeLevelVariance = variance + square(WANDER_TEC);
  if (safe && variance < square(SUREST_SIGMA_TEC)) return;
  third.fixedWideLane = NaN;
  third.levelTec = NaN;
}

function isReady(track: Track): bool {
  return track.third.durationS >= FIXING_S && !isNaN(track.calibration.offsetTec);
}

/** Without delays, every arc's lanes sit near whole cycles; with them, anywhere. */
function weighDelays(): void {
  let odds = 0.0;
  let arcs = 0;
  for (let i = 0; i < visible.count; i++) {
    const track = visible.tracks[i];
    if (!isReady(track)) continue;
    arcs++;
    const third = track.third;
    const stepTec = third.carriers.wideLaneTec();
    const residualTec = laneLevelTec(track, nearest(third.extraWideLane)) + track.calibration.offsetTec;
    odds += nearnessOdds(
      residualTec / stepTec,
      sqrt(square(track.calibration.sigmaTec) + laneVariance(track)) / stepTec,
    );
    odds += nearnessOdds(third.extraWideLane, 0.15);
  }
  if (arcs > 0) delayFreeOdds += (odds - delayFreeOdds) / 4;
}

/** The log of how much likelier this distance from a whole cycle is with that sigma than by chance. */
function nearnessOdds(cycles: f64, sigma: f64): f64 {
  const spread = clamp(sigma, 0.1, 0.3);
  return Math.log(0.05 + (0.95 * Math.exp(-square(wrapped(cycles, 1) / spread) / 2)) / (spread * sqrt(2 * Math.PI)));
}

export function sampleTriple(): void {
  weighDelays();
  for (let i = 0; i < visible.count; i++) {
    const track = visible.tracks[i];
    const third = track.third;
    third.unfix();
    if (!isReady(track)) continue;
    if (abs(third.recentLevelTec - third.laneLevelTec) > DRIFT_TEC) third.drifted = true;
    if (delayFreeOdds > DELAY_FREE_ODDS) fixWithoutDelays(track);
    else fixWithLearnedOffset(track);
  }
}

export function reportIntegers(track: Track, arcReport: StaticArray<f64>): void {
  const third = track.third;
  if (third.signal === 0) return;
  const low = third.fixedMiddle + third.fixedExtraWideLane;
  arcReport[report.ARC_SIGNAL3] = third.signal;
  arcReport[report.ARC_EXTRA_WIDE_LANE] = third.fixedExtraWideLane;
  arcReport[report.ARC_WIDE_LANE] = third.fixedWideLane;
  arcReport[report.ARC_FIXED_N1] = third.fixedMiddle - third.fixedWideLane;
  arcReport[report.ARC_FIXED_N2] = third.isMiddle ? low : third.fixedMiddle;
  arcReport[report.ARC_FIXED_N3] = third.isMiddle ? third.fixedMiddle : low;
}
