// Finds that the receiver's biases have jumped, and learns them anew.
import { GLONASS, SATELLITES_PER_SYSTEM } from "../../contract/constellations";
import { EVENT_RECEIVER_BIAS_JUMP } from "../../contract/report-layout";
import { STATE_BIAS, STATE_OFFSET } from "../../contract/state-layout";
import { square } from "../../math/scalar";
import { eventOccurred } from "../host";
import { Track, visible } from "../track";
import { forgetAllTripleOffsets } from "../triple/offsets";
import { codesJumped, hasSureLevel } from "./jumps";
import { acceptJumps, beginProbation, clearestJumpTec, isSettled, JUMP_SPREAD_TEC, jumpProbability } from "./probation";
import { filter, findState, keys, kindAt, loosenTogether, ownerAt, withKind } from "./states";

/** A step less than for one satellite, so that the receiver is blamed first. */
const RECEIVER_RUN_S: f64 = 580;
/** The probability at which the receiver is taken to have changed. */
const PROVEN: f64 = 0.95;
/** How far another receiver's bias differs from satellite to satellite. GLONASS's depends on the channel. */
const RECEIVER_RIPPLE_TEC: f64 = 1;
const CHANNEL_RIPPLE_TEC: f64 = 8;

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
    arc.firstBiasSigmaTec = Infinity;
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
  if (jumpProbability() > PROVEN && isSettled()) relearnReceiver(clearestJumpTec());
  for (let i = 0; i < visible.count; i++) {
    const jumpTec = codesJumped(visible.tracks[i], RECEIVER_RUN_S) ? sharedJumpTec(visible.tracks[i]) : 0;
    if (jumpTec !== 0) followJump(jumpTec, time);
  }
}
