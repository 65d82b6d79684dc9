// Each arc's offset in the filter: how it gets there, how it passes to the next arc, and what is reported of it.
import { STATE_OFFSET, STATE_RAY_ERROR } from "../../contract/state-layout";
import { square } from "../../math/scalar";
import { seen, Track } from "../track";
import { ArcCalibration } from "./arc-calibration";
import { finishCodeSample } from "./codes";
import { levelTec } from "./ionosphere";
import { prepareBias } from "./priors";
import { jumpProbability, steadyCovariance, steadyValue } from "./probation";
import { hasLearnedBias, irregularity } from "./sky-fit";
import { addState, filter, keyOf, keys, makeRoom, pairKey, priorWeights, removeState } from "./states";

/** An offset, the ray's error, a bias, the receiver's bias, and some to spare for the broadcast datums. */
const SLOTS_NEEDED = 8;
const UNKNOWN_VARIANCE: f64 = 1e6;
/** Errors outside the filter: a constant, a share of the TEC overhead, and a factor on the filter's sigma. */
const UNMODELLED_TEC: f64 = 1.1;
const UNMODELLED_SHARE: f64 = 0.03;
export const SIGMA_FACTOR: f64 = 1.3;
const PUBLISHED_UNMODELLED_TEC: f64 = 0.6;
/** A ray that keeps off a calm sky's model for this long may have a wrong bias. */
const SUSPECT_RUN_S: f64 = 900;
const PARKING_S: f64 = 600;

/** Gives the arc a free offset. */
export function admitArc(track: Track): void {
  const arc = track.calibration;
  if (!makeRoom(SLOTS_NEEDED)) return;
  prepareBias(track);
  arc.offset = addState(pairKey(STATE_OFFSET, track.satellite, track.pair), track.phaseTec, UNKNOWN_VARIANCE);
  arc.rayError = addState(keyOf(STATE_RAY_ERROR, track.satellite), 0, 1);
}

/** Parks the offset of an arc that has ended, for the satellite's next arc. */
export function releaseArc(track: Track): void {
  const arc = track.calibration;
  if (arc.offset >= 0) {
    finishCodeSample(track, false);
    arc.parkedOffset = arc.offset;
    arc.parkedAt = track.lastSeen;
    arc.parkedPhaseTec = track.phaseTec;
    arc.withdraw();
  }
  arc.codeSum = 0;
  arc.codeWeight = 0;
}

/** Drops the parked offsets that say less by now than the model does. */
export function dropStaleOffsets(time: f64): void {
  for (let i = 0; i < seen.count; i++) {
    const arc = seen.tracks[i].calibration;
    if (arc.parkedOffset < 0 || (time > arc.parkedAt && time - arc.parkedAt <= PARKING_S)) continue;
    dropOffset(arc);
  }
}

/** Takes the arc's offset, in use or parked, out of the filter. */
export function dropOffset(arc: ArcCalibration): void {
  const offset = max(arc.offset, arc.parkedOffset);
  if (offset < 0) return;
  removeState(offset);
  removeState(arc.rayError);
  arc.forget();
}

function shiftOffset(track: Track, shiftTec: f64, variance: f64): void {
  const arc = track.calibration;
  filter.state[arc.offset] += shiftTec;
  filter.addVariance(arc.offset, variance);
  arc.bridgedVariance += variance;
  arc.windowSum += shiftTec * arc.windowWeight;
  arc.sampleTec += shiftTec;
  arc.trend.interrupt();
  publish(track);
}

/** Starts an arc at the slant TEC that the satellite's last one pointed to, on whichever signals. */
export function resumeArc(track: Track): void {
  const arc = track.calibration;
  const key = pairKey(STATE_OFFSET, track.satellite, track.pair);
  if (key !== keys[arc.parkedOffset]) {
    if (!makeRoom(SLOTS_NEEDED)) return;
    keys[arc.parkedOffset] = key;
    arc.forgetSignals();
    prepareBias(track);
  }
  arc.offset = arc.parkedOffset;
  arc.parkedOffset = -1;
  const gapS = track.lastSeen - arc.parkedAt;
  shiftOffset(track, track.phaseTec - arc.parkedPhaseTec - arc.trend.changeTec(gapS), arc.trend.changeVariance(gapS));
}

/** Carries an arc's level over a slip into the next arc, whose `phaseTec` lies `shiftTec` higher. */
export function bridgeArc(track: Track, shiftTec: f64, variance: f64): void {
  const arc = track.calibration;
  arc.codeSum += shiftTec * arc.codeWeight;
  if (arc.offset >= 0) shiftOffset(track, shiftTec, variance);
}

export function unmodelledVariance(track: Track): f64 {
  if (track.calibration.whollyPublished) return square(PUBLISHED_UNMODELLED_TEC);
  return square(UNMODELLED_TEC + UNMODELLED_SHARE * levelTec());
}

/** What the changes that are suspected, and not yet proven, add to the variance. */
function suspectedVariance(track: Track): f64 {
  const arc = track.calibration;
  const lasting = arc.modelOutliers.durationS >= SUSPECT_RUN_S && !arc.satellitePublished;
  // Some satellites' biases lie five spreads from the rest, and only the model can show that.
  const untested = priorWeights[arc.bias] === 0 && !hasLearnedBias(track);
  return (
    square(arc.codeOutliers.meanTec) +
    ((lasting || untested) && !isNaN(arc.modelResidualTec) ? square(arc.modelResidualTec) : 0)
  );
}

function publish(track: Track): void {
  const arc = track.calibration;
  if (arc.offset < 0) return;
  const jumped = jumpProbability();
  const shiftTec = filter.state[arc.offset] - steadyValue(arc.offset);
  arc.offsetTec = steadyValue(arc.offset) + jumped * shiftTec;
  arc.biasTec = steadyValue(arc.bias) + jumped * shiftTec;
  const steadyVariance = max(steadyCovariance(arc.offset, arc.offset), 0);
  const variance = steadyVariance + jumped * (filter.variance(arc.offset) - steadyVariance);
  const undecidedVariance = 2 * jumped * (1 - jumped) * square(shiftTec);
  // Among irregularities, every prior is less sure than it says.
  const factor = SIGMA_FACTOR * (1 + min(irregularity(), 1));
  arc.sigmaTec = sqrt(
    square(factor) * (variance + undecidedVariance) + unmodelledVariance(track) + suspectedVariance(track),
  );
}

/** Brings every arc's reported values up to date with the filter. */
export function publishAll(): void {
  for (let i = 0; i < seen.count; i++) publish(seen.tracks[i]);
}
