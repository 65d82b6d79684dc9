// Each arc's offset in the filter: how it gets there, what is reported of it, and how it leaves.
import { STATE_OFFSET } from "../../contract/state-layout";
import { square } from "../../math/scalar";
import { seen, Track } from "../track";
import { levelTec } from "./ionosphere";
import { prepareBias } from "./priors";
import { steadyCovariance, steadyValue } from "./probation";
import { addState, filter, makeRoom, pairKey, removeState } from "./states";

/** An offset, a bias, the receiver's bias, and some to spare for the broadcast datums. */
const SLOTS_NEEDED = 8;
const UNKNOWN_VARIANCE: f64 = 1e6;
/** Errors outside the filter: a constant, a share of the TEC overhead, and a factor on the filter's sigma. */
const UNMODELLED_TEC: f64 = 0.9;
const UNMODELLED_SHARE: f64 = 0.03;
export const SIGMA_FACTOR: f64 = 1.3;
const PUBLISHED_UNMODELLED_TEC: f64 = 0.6;

export function admitArc(track: Track): void {
  const arc = track.calibration;
  if (!makeRoom(SLOTS_NEEDED)) return;
  prepareBias(track);
  const offsetTec = arc.codeSum / arc.codeWeight + filter.state[arc.bias];
  arc.offset = addState(pairKey(STATE_OFFSET, track.satellite, track.pair), offsetTec, UNKNOWN_VARIANCE);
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

export function unmodelledVariance(track: Track): f64 {
  if (track.calibration.whollyPublished) return square(PUBLISHED_UNMODELLED_TEC);
  return square(UNMODELLED_TEC + UNMODELLED_SHARE * levelTec());
}

function publish(track: Track): void {
  const arc = track.calibration;
  if (arc.offset < 0) return;
  arc.offsetTec = steadyValue(arc.offset);
  arc.biasTec = steadyValue(arc.bias);
  const suspectedTec =
    arc.codeOutliers !== 0 || (abs(arc.modelOutliers) > 1 && !arc.satellitePublished) ? arc.suspectedJumpTec : 0;
  const variance = square(SIGMA_FACTOR) * max(steadyCovariance(arc.offset, arc.offset), 0);
  arc.sigmaTec = sqrt(variance + unmodelledVariance(track) + square(suspectedTec));
}

/** Brings every arc's reported values up to date with the filter. */
export function publishAll(): void {
  for (let i = 0; i < seen.count; i++) publish(seen.tracks[i]);
}
