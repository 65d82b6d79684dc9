// Tells a jump in a bias from bad codes and a rough sky, by how long it lasts and how many satellites show it.
import { EVENT_SATELLITE_BIAS_JUMP } from "../../contract/report-layout";
import { square } from "../../math/scalar";
import { eventOccurred } from "../host";
import { Track, visible } from "../track";
import { forgetTripleOffset } from "../triple/offsets";
import { levellingVariance, observePhase } from "./observations";
import { provenJumpTec, steadyCovariance } from "./probation";
import { filter, loosenTogether } from "./states";

const CODE_OUTLIERS = 4;
const MODEL_OUTLIERS = 8;
/** Fewer means of the codes than this may all be wrong. */
const SETTLING_CODES = 4;
/** Jumps of several satellites within this time are the receiver's. */
const COINCIDENCE_S: f64 = 3600;

/** Upward ones less downward ones. */
let recentJumps = 0;
let lastJumper = -1;
let lastJumpAt: f64 = 0;

export function forgetJumps(): void {
  recentJumps = 0;
}

function noteJump(track: Track): void {
  const arc = track.calibration;
  if (abs(track.lastSeen - lastJumpAt) > COINCIDENCE_S) recentJumps = 0;
  lastJumpAt = track.lastSeen;
  if (track.satellite !== lastJumper) recentJumps += arc.suspectedJumpTec > 0 ? 1 : -1;
  lastJumper = track.satellite;
  arc.published = arc.satellitePublished = arc.whollyPublished = false;
  forgetTripleOffset(track);
  eventOccurred(EVENT_SATELLITE_BIAS_JUMP, track.satellite, arc.suspectedJumpTec);
}

/** Whether the arc's offset is too well known to be what is wrong. */
export function hasSureLevel(track: Track): bool {
  const arc = track.calibration;
  return arc.acceptedCodes >= SETTLING_CODES && levellingVariance(track) < square(arc.suspectedJumpTec / 4);
}

/** When the codes keep away from the phase, either the bias jumped or the offset was never right. */
export function judgeCodes(track: Track): void {
  const arc = track.calibration;
  // A level that rests on one epoch's codes gives way at once.
  if (abs(arc.codeOutliers) < (arc.acceptedCodes > 1 ? CODE_OUTLIERS : 1)) return;
  arc.codeOutliers = 0;
  filter.addVariance(hasSureLevel(track) ? arc.bias : arc.offset, square(3 * arc.suspectedJumpTec));
  if (hasSureLevel(track)) noteJump(track);
  else arc.acceptedCodes = 0;
}

/** Only such a bias can be said to jump. */
export function isWellKnown(bias: i32): bool {
  return steadyCovariance(bias, bias) < 9;
}

/** Lets the model decide the bias anew: codes and phase agree with each other, but not with the sky. */
export function relearnBias(track: Track): void {
  const arc = track.calibration;
  if (isWellKnown(arc.bias)) noteJump(track);
  loosenTogether(arc.offset, arc.bias, square(3 * arc.suspectedJumpTec));
  arc.modelOutliers = 0;
  arc.liftedTec = 0;
  arc.modelled = false;
  observePhase(track, 0);
}

/** A bias that has not been learned yet gives way at once, and a published one is better than the model. */
export function judgeModel(track: Track): void {
  const arc = track.calibration;
  if (arc.satellitePublished) return;
  if (abs(arc.modelOutliers) >= (arc.hasLearnedBias() ? MODEL_OUTLIERS : 1) && arc.codeOutliers === 0)
    relearnBias(track);
}

/** The jump of the receiver's biases, in TECU, if the evidence for one is in. Else 0. */
export function receiverJumpTec(time: f64): f64 {
  let arcs = 0;
  let affected = 0;
  let sumTec = 0.0;
  for (let i = 0; i < visible.count; i++) {
    const arc = visible.tracks[i].calibration;
    if (arc.offset >= 0) arcs++;
    // One outlier early, so that the receiver is blamed before each satellite is.
    const inCodes = abs(arc.codeOutliers) >= CODE_OUTLIERS - 1 && hasSureLevel(visible.tracks[i]);
    if (!inCodes && abs(arc.modelOutliers) < MODEL_OUTLIERS - 1) continue;
    affected += arc.suspectedJumpTec > 0 ? 1 : -1;
    sumTec += arc.suspectedJumpTec;
  }
  const votes = affected + (abs(time - lastJumpAt) < COINCIDENCE_S ? recentJumps : 0);
  return affected !== 0 && abs(votes) >= max(4, arcs / 4) ? sumTec / abs(affected) : provenJumpTec(time);
}
