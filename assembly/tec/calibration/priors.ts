// What is known of a bias before it is observed: published values, and the broadcast group delays.
import { BEIDOU, CONSTELLATIONS, GALILEO, GPS, QZSS, SATELLITES_PER_SYSTEM } from "../../contract/constellations";
import { MEAS_CODE_M } from "../../contract/layout";
import { ORBIT_GROUP_DELAY1_S, ORBIT_GROUP_DELAY2_S } from "../../contract/orbit-layout";
import { STATE_BIAS, STATE_BROADCAST_DATUM, STATE_RECEIVER } from "../../contract/state-layout";
import { broadcastValue } from "../../gnss/orbits";
import { square } from "../../math/scalar";
import { epoch, findSignal } from "../measurements";
import { bandOf, Pair } from "../pair";
import { signalOf } from "../preferences";
import { SAMPLE_S } from "../station";
import { Track, visible } from "../track";
import { WILD_SCATTER } from "./code-noise";
import { codeVariances } from "./codes";
import { imposePublished } from "./published";
import {
  addState,
  filter,
  findState,
  kindAt,
  pairKey,
  predictDifference,
  priorWeights,
  receiverKeyOf,
  SECOND_DATUM,
} from "./states";

const RECEIVER_SPREAD_TEC: f64 = 300;
const GROUP_DELAY_SIGMA_TEC: f64 = 1.2;
/** Each bias walks this far in a day, and all of them together as far again. */
const WALK_PER_ROOT_DAY: f64 = 0.3;
/** An antenna with noisy codes also shifts each satellite's bias, by this many times their variance. */
const ANTENNA_FACTOR: f64 = 1.5;
const PRECISE_CODE = signalOf(1, "W");

function sharedState(kind: i32, owner: i32, pair: Pair): i32 {
  const key = pairKey(kind, owner, pair);
  const slot = findState(key);
  return slot >= 0 ? slot : addState(key, 0, square(RECEIVER_SPREAD_TEC));
}

/** Finds or adds the bias of the track's satellite and pair, with whatever is published of it. */
export function prepareBias(track: Track): void {
  const arc = track.calibration;
  const receiver = sharedState(STATE_RECEIVER, track.system, track.pair);
  const key = pairKey(STATE_BIAS, track.satellite, track.pair);
  arc.bias = findState(key);
  arc.biasIsNew = arc.bias < 0;
  if (arc.biasIsNew) {
    arc.bias = addState(key, 0, square(CONSTELLATIONS[track.system].biasSpreadTec));
    filter.mix(arc.bias, receiver, 1);
  }
  imposePublished(track, receiver);
}

/** The broadcast value of the bias of the first signal minus the second. */
function broadcastBiasS(track: Track): f64 {
  const pair = track.pair;
  const bands = 10 * bandOf(pair.signal1) + bandOf(pair.signal2);
  const delay1S = broadcastValue(track.satellite, ORBIT_GROUP_DELAY1_S);
  const delay2S = broadcastValue(track.satellite, ORBIT_GROUP_DELAY2_S);
  if ((track.system === GPS || track.system === QZSS) && bands === 12) return -delay1S / pair.delayShare;
  if (track.system === GALILEO && bands === 15) return -delay1S / pair.delayShare;
  if (track.system === GALILEO && bands === 17 && delay2S !== 0) return -delay2S / pair.delayShare;
  if (track.system === BEIDOU && bands === 26) return delay1S;
  if (track.system === BEIDOU && bands === 27) return delay1S - delay2S;
  return NaN;
}

/** How far group delays lie from published biases, apart from a constant. */
function broadcastSigmaTec(track: Track): f64 {
  if (track.system === GALILEO) return GROUP_DELAY_SIGMA_TEC;
  if (track.system === BEIDOU) return bandOf(track.pair.signal2) === 7 ? 2 : 7;
  return track.pair.signal1 === PRECISE_CODE || track.calibration.preciseCodeWeight > 0 ? GROUP_DELAY_SIGMA_TEC : 3;
}

/** Adds one sample of GPS's P code less its C/A code, where the receiver has both. */
export function measurePreciseCode(track: Track): void {
  if (track.system !== GPS || track.pair.signal1 === PRECISE_CODE || !track.codesTrusted) return;
  if (track.calibration.codeScatter > WILD_SCATTER) return;
  const offset = findSignal(track.satellite, PRECISE_CODE);
  const differenceM = epoch[offset + MEAS_CODE_M] - epoch[track.choice.first + MEAS_CODE_M];
  if (offset === 0 || !(abs(differenceM) < 20)) return;
  const weight = SAMPLE_S * square(track.look.quality);
  track.calibration.preciseCodeSumM += weight * differenceM;
  track.calibration.preciseCodeWeight += weight;
}

/**
 * Ties the track's bias to its broadcast group delay, and more tightly as the antenna proves good.
 * The orbit may come long after the first measurement.
 */
export function applyGroupDelay(track: Track): void {
  const arc = track.calibration;
  const variance = square(broadcastSigmaTec(track)) + ANTENNA_FACTOR * codeVariances[track.system];
  const gained = 1 / variance - priorWeights[arc.bias];
  if (gained < priorWeights[arc.bias] / 2) return;
  let biasTec = track.pair.biasTec(broadcastBiasS(track));
  if (!(abs(biasTec) < 1000)) return;
  // TGD is for the P code. Where the receiver tracks that beside C/A, their difference is measured first.
  let datumOwner = track.system;
  if (arc.preciseCodeWeight > 0) {
    biasTec += track.pair.tecPerMetre * arc.preciseCodeOffsetM();
    if (isNaN(biasTec)) return;
    datumOwner += SECOND_DATUM;
  }
  if (track.system === BEIDOU && track.satellite % SATELLITES_PER_SYSTEM >= 18) datumOwner += SECOND_DATUM;
  const datum = sharedState(STATE_BROADCAST_DATUM, datumOwner, track.pair);
  const residualTec = biasTec - predictDifference(arc.bias, datum);
  if (square(residualTec) > 25 * (filter.predictedVariance + variance)) return;
  priorWeights[arc.bias] += gained;
  filter.update(residualTec, 1 / gained);
}

/** Whether the receiver's bias for the track's pair rests on the codes of fewer than three satellites. */
export function receiverBiasIsNew(track: Track): bool {
  const receiverKey = receiverKeyOf(track.calibration.bias);
  let satellites = 0;
  for (let slot = 0; slot < filter.size; slot++) {
    if (kindAt(slot) === STATE_BIAS && receiverKeyOf(slot) === receiverKey) satellites++;
  }
  for (let i = 0; i < visible.count; i++) {
    const arc = visible.tracks[i].calibration;
    if (arc.offset >= 0 && arc.biasIsNew && arc.acceptedCodes === 0 && receiverKeyOf(arc.bias) === receiverKey)
      satellites--;
  }
  return satellites < 3;
}

/** Makes all biases of the track's system and pair less certain by the same unknown amount. */
export function loosenReceiverBias(track: Track, variance: f64): void {
  const receiverKey = receiverKeyOf(track.calibration.bias);
  for (let a = 0; a < filter.size; a++) {
    for (let b = 0; b <= a && receiverKeyOf(a) === receiverKey; b++) {
      if (receiverKeyOf(b) === receiverKey) filter.setCovariance(a, b, filter.covariance(a, b) + variance);
    }
  }
}

function holdsReceiverBias(slot: i32): bool {
  return kindAt(slot) >= STATE_BIAS && kindAt(slot) <= STATE_BROADCAST_DATUM;
}

export function driftBiases(stepS: f64): void {
  const variance = square(WALK_PER_ROOT_DAY) * min(stepS / 86400, 365);
  for (let a = 0; a < filter.size; a++) {
    if (!holdsReceiverBias(a)) continue;
    if (kindAt(a) === STATE_BIAS) filter.addVariance(a, variance);
    for (let b = 0; b <= a; b++)
      if (holdsReceiverBias(b)) filter.setCovariance(a, b, filter.covariance(a, b) + variance);
  }
}
