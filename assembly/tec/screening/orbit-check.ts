// Each orbit against the range that was measured. The residuals of sound orbits share the receiver's clock.
import { LIGHT_SPEED, TEC_SATELLITES } from "../../contract/constellations";
import { MAX_ROWS, MEAS_CODE_M } from "../../contract/layout";
import * as screening from "../../contract/screening-layout";
import { orbitRevision, satelliteState } from "../../gnss/orbits";
import { BROADCAST_ORBIT, PRECISE_ORBIT, rejectedOrbits } from "../../gnss/rejected-orbits";
import { SatelliteState } from "../../gnss/satellite-state";
import { median, square } from "../../math/scalar";
import { Vector } from "../../math/vector";
import { epoch } from "../measurements";
import { Track, visible } from "../track";
import { note } from "./findings";

const CHECK_INTERVAL_S: f64 = 300;
/** Most residuals lie this close together if the position and the time are right. */
const AGREEMENT_M: f64 = 1e4;
const FEWEST_AGREEING = 4;
/** A quarter of a degree. Without a sound clock a range may be a few milliseconds off. */
const LIMIT_M: f64 = 1e5;
const CLOCKLESS_LIMIT_M: f64 = 1e6;
/** A wrong orbit passes through the right range now and then, so it must do better than this share of the limit. */
const RETURN_SHARE: f64 = 0.1;
const FEWEST_FOR_TIME = 6;
/** Half a second, at a usual range rate. */
const TIME_SCATTER_M: f64 = 200;

const state = new SatelliteState();
const line = new Vector();
const residualsM = new StaticArray<f64>(MAX_ROWS);
const scratch = new StaticArray<f64>(MAX_ROWS);
const checkedAt = new StaticArray<f64>(TEC_SATELLITES);
const checkedRevisions = new StaticArray<i32>(TEC_SATELLITES);
let knownCount = 0;
let clockM: f64 = 0;

/** By the orbit that is not among `without`; NaN if there is none. It leaves the satellite in `state`. */
function residualM(track: Track, time: f64, from: Vector, without: u8): f64 {
  const codeM = epoch[track.choice.first + MEAS_CODE_M];
  const rejected = rejectedOrbits[track.satellite];
  rejectedOrbits[track.satellite] = without;
  const isKnown = satelliteState(track.satellite, time - codeM / LIGHT_SPEED, state);
  rejectedOrbits[track.satellite] = rejected;
  if (!isKnown) return NaN;
  line.setSum(state.position, from, -1);
  return codeM + (isNaN(state.clockS) ? 0 : state.clockS * LIGHT_SPEED) - line.length();
}

/** Whether a satellite in view is new, has a new orbit, or has waited long enough. It then counts as checked. */
export function areOrbitsDue(time: f64, sampling: bool): bool {
  let isDue = false;
  for (let i = 0; i < visible.count && !isDue; i++) {
    const satellite = visible.tracks[i].satellite;
    isDue =
      checkedRevisions[satellite] !== orbitRevision(satellite) ||
      !(abs(time - checkedAt[satellite]) < CHECK_INTERVAL_S);
    if (sampling && rejectedOrbits[satellite] !== 0) isDue = true;
  }
  for (let i = 0; i < visible.count && isDue; i++) {
    const satellite = visible.tracks[i].satellite;
    checkedRevisions[satellite] = orbitRevision(satellite);
    checkedAt[satellite] = time;
  }
  return isDue;
}

/** Measures every satellite from this position, and returns whether most of them bear it out. */
export function measureResiduals(time: f64, from: Vector): bool {
  knownCount = 0;
  for (let i = 0; i < visible.count; i++) {
    const track = visible.tracks[i];
    residualsM[i] = residualM(track, time, from, rejectedOrbits[track.satellite]);
    if (!isNaN(residualsM[i])) scratch[knownCount++] = residualsM[i];
  }
  if (knownCount === 0) return false;
  clockM = median(scratch, knownCount);
  let agreeing = 0;
  for (let i = 0; i < knownCount; i++) agreeing += i32(abs(scratch[i] - clockM) < AGREEMENT_M);
  return agreeing >= FEWEST_AGREEING && 2 * agreeing > knownCount;
}

/** After `measureResiduals`: the error of the time tags, if that explains the residuals by each range rate. Else 0. */
export function timeOffsetS(time: f64, from: Vector): f64 {
  if (knownCount < FEWEST_FOR_TIME) return 0;
  for (let i = 0; i < knownCount; i++) scratch[i] = abs(scratch[i] - clockM);
  if (median(scratch, knownCount) < TIME_SCATTER_M) return 0;
  let rates = 0.0;
  let residuals = 0.0;
  let rateSquares = 0.0;
  let residualSquares = 0.0;
  let products = 0.0;
  for (let i = 0; i < visible.count; i++) {
    const track = visible.tracks[i];
    const rateMps = residualsM[i] - residualM(track, time + 1, from, rejectedOrbits[track.satellite]);
    if (isNaN(rateMps)) continue;
    rates += rateMps;
    residuals += residualsM[i] - clockM;
    rateSquares += square(rateMps);
    residualSquares += square(residualsM[i] - clockM);
    products += rateMps * (residualsM[i] - clockM);
  }
  const covariance = products - (rates * residuals) / knownCount;
  const rateVariance = rateSquares - square(rates) / knownCount;
  const explained = square(covariance) / rateVariance / (residualSquares - square(residuals) / knownCount);
  return explained > 0.999 ? covariance / rateVariance : 0;
}

/** A receiver may keep a clock for each system. */
function fitsOwnSystem(index: i32, ownM: f64, limitM: f64): bool {
  let others = 0;
  let agreeing = 0;
  for (let i = 0; i < visible.count; i++) {
    if (i === index || visible.tracks[i].system !== visible.tracks[index].system || isNaN(residualsM[i])) continue;
    others++;
    agreeing += i32(abs(residualsM[i] - ownM) < limitM);
  }
  return 2 * agreeing > others;
}

/** Returns `source` if that orbit of the satellite is wrong, else 0. */
function judge(index: i32, time: f64, from: Vector, source: u8): u8 {
  const track = visible.tracks[index];
  const ownM = residualM(track, time, from, source ^ (PRECISE_ORBIT | BROADCAST_ORBIT));
  let limitM = state.healthy && !isNaN(state.clockS) ? LIMIT_M : CLOCKLESS_LIMIT_M;
  if (rejectedOrbits[track.satellite] & source) limitM *= RETURN_SHARE;
  if (!(abs(ownM - clockM) > limitM) || fitsOwnSystem(index, ownM, AGREEMENT_M)) return 0;
  const finding = source === PRECISE_ORBIT ? screening.FINDING_PRECISE_ORBIT : screening.FINDING_BROADCAST_ORBIT;
  note(finding, track.satellite, abs(ownM - clockM));
  return source;
}

/** After `measureResiduals` from a position that is known to be right. */
export function judgeOrbits(time: f64, from: Vector): void {
  for (let i = 0; i < visible.count; i++) {
    const rejected = judge(i, time, from, PRECISE_ORBIT) | judge(i, time, from, BROADCAST_ORBIT);
    rejectedOrbits[visible.tracks[i].satellite] = rejected;
  }
}
