// Follows a satellite's third carrier through an arc, and averages the combinations that the three steps need.
import { CONSTELLATIONS, frequencyHz } from "../../contract/constellations";
import { MEAS_CODE_M, MEAS_PHASE_CYCLES } from "../../contract/layout";
import { square } from "../../math/scalar";
import { bestOnBand, epoch, findSignal, isComplete, signalAt } from "../measurements";
import { bandOf } from "../pair";
import { digitAt } from "../preferences";
import { Track } from "../track";
import { closeTriple } from "./three-steps";

const LONGEST_GAP_S: f64 = 120;
/** A geostationary arc never ends, and must still teach its offset and get over a drift. */
const LONGEST_STRETCH_S: f64 = 12 * 3600;
/** In seconds at the zenith. */
const RECENT_WEIGHT: f64 = 900;

function adopt(track: Track): i32 {
  const bands = CONSTELLATIONS[track.system].thirdBands;
  const pair = track.pair;
  for (let i = 0; i < bands.length; i++) {
    const offset = bestOnBand(track.satellite, digitAt(bands, i));
    if (offset === 0 || bandOf(signalAt(offset)) === bandOf(pair.signal2)) continue;
    const thirdHz = frequencyHz(track.system, digitAt(bands, i), 0);
    const third = track.third;
    third.signal = signalAt(offset);
    third.isMiddle = thirdHz > pair.frequency2Hz;
    third.carriers.highHz = pair.frequency1Hz;
    third.carriers.middleHz = max(thirdHz, pair.frequency2Hz);
    third.carriers.lowHz = min(thirdHz, pair.frequency2Hz);
    return offset;
  }
  return 0;
}

function readCarriers(track: Track, offset: i32): void {
  const third = track.third;
  const carriers = third.carriers;
  const secondCycles = track.ranges.phase2M / track.pair.wavelength2M;
  const thirdCycles = epoch[offset + MEAS_PHASE_CYCLES] - third.repairedCycles;
  const thirdCodeM = epoch[offset + MEAS_CODE_M] - track.codeStepsM;
  third.phaseTec = track.phaseTec;
  carriers.high = track.ranges.phase1M / track.pair.wavelength1M;
  carriers.middle = third.isMiddle ? thirdCycles : secondCycles;
  carriers.low = third.isMiddle ? secondCycles : thirdCycles;
  carriers.middleCodeM = third.isMiddle ? thirdCodeM : track.ranges.code2M;
  carriers.lowCodeM = third.isMiddle ? track.ranges.code2M : thirdCodeM;
}

/** The pair's phases are continuous, so any jump of the lanes' TEC is the third's. False if it is no whole cycles. */
function repairThird(track: Track, offset: i32): bool {
  const third = track.third;
  const carriers = third.carriers;
  const cycleTec = third.isMiddle ? carriers.extraWideLaneTec() + carriers.wideLaneTec() : -carriers.extraWideLaneTec();
  const cycles = (carriers.laneTec() - track.phaseTec - third.latestLevelTec) / cycleTec;
  if (abs(cycles) < 0.35) return true;
  if (abs(cycles - nearest(cycles)) > 0.25) return false;
  third.repairedCycles += nearest(cycles);
  readCarriers(track, offset);
  return true;
}

function startOver(track: Track): void {
  closeTriple(track);
  track.third.restart();
}

/** `spanS`: the time that this epoch stands for. */
export function followThird(track: Track, spanS: f64): void {
  const third = track.third;
  if (third.signal > 0 && track.lastSeen - third.lastSeen > LONGEST_GAP_S + spanS) startOver(track);
  if (third.durationS > LONGEST_STRETCH_S) startOver(track);
  const offset = third.signal > 0 ? findSignal(track.satellite, third.signal) : adopt(track);
  if (!isComplete(offset) || !track.codesTrusted) return;
  third.lastSeen = track.lastSeen;
  readCarriers(track, offset);
  if (abs(third.carriers.middleCodeM - third.carriers.lowCodeM) > 300) return;
  if (third.weight > 0 && !repairThird(track, offset)) {
    startOver(track);
    return;
  }
  const weight = track.weight() * spanS;
  const levelTec = third.carriers.laneTec() - track.phaseTec;
  third.weight += weight;
  third.extraWideLane += (weight / third.weight) * (third.carriers.extraWideLane() - third.extraWideLane);
  third.laneLevelTec += (weight / third.weight) * (levelTec - third.laneLevelTec);
  third.laneScatter += (weight / third.weight) * (square(levelTec - third.laneLevelTec) - third.laneScatter);
  third.durationS += spanS;
  third.recentLevelTec += (weight / min(third.weight, RECENT_WEIGHT)) * (levelTec - third.recentLevelTec);
  third.latestLevelTec += (weight / min(third.weight, 8 * weight)) * (levelTec - third.latestLevelTec);
}
