// Where the station is: the user's word, else the input's, else our own code solution.
import * as report from "../contract/report-layout";
import { CodePosition } from "../gnss/code-position";
import { DEGREE } from "../math/scalar";
import { Vector } from "../math/vector";
import { eventOccurred } from "./host";
import { site } from "./station";
import { visible } from "./track";

/** Up to this error, a position moves no direction by a tenth of a degree. */
const TOLERATED_ERROR_M: f64 = 5000;
/** A receiver's own fix may be some seconds behind an aircraft. */
const TOLERATED_FIX_ERROR_M: f64 = 50000;
const CHECK_INTERVAL_S: f64 = 900;
/** One code solution from few satellites can be wrong itself. */
const CONTRADICTIONS_NEEDED = 2;
const FEWEST_SATELLITES = 6;
const CONVINCING_SATELLITES = 8;

const solution = new CodePosition();
const offered = new Vector();
const rejected = new Vector();
const difference = new Vector();
let origin: i32 = report.POSITION_NONE;
let pending = false;
/** NaN once the user has been told that their position is wrong: it stays in force all the same. */
let checkedAt: f64 = -Infinity;
let contradictions = 0;

function distanceM(a: Vector, b: Vector): f64 {
  difference.setSum(a, b, -1);
  return difference.length();
}

/** ECEF metres, with one of the POSITION_... origins. */
export function offerPosition(x: f64, y: f64, z: f64, from: i32): void {
  difference.set(x, y, z);
  if (from < origin || !(abs(difference.length() - 6.4e6) < 2e5)) return;
  if (from > report.POSITION_CODE && distanceM(difference, rejected) < TOLERATED_ERROR_M) return;
  offered.set(x, y, z);
  origin = from;
  pending = true;
}

export function setUserPosition(latitudeDeg: f64, longitudeDeg: f64, heightM: f64): void {
  site.moveToGeodetic(latitudeDeg * DEGREE, longitudeDeg * DEGREE, heightM);
  offered.copy(site.position);
  origin = report.POSITION_USER;
  pending = false;
}

export function forgetPosition(): void {
  if (origin === report.POSITION_USER) return;
  origin = report.POSITION_NONE;
  rejected.set(0, 0, 0);
  site.known = false;
  pending = false;
  checkedAt = -Infinity;
}

export function positionOrigin(): i32 {
  return origin;
}

export function latitudeDeg(): f64 {
  return site.latitudeRad / DEGREE;
}

export function longitudeDeg(): f64 {
  return site.longitudeRad / DEGREE;
}

export function heightM(): f64 {
  return site.heightM;
}

function solveFromCodes(time: f64): bool {
  solution.begin();
  for (let i = 0; i < visible.count; i++) {
    const track = visible.tracks[i];
    const ranges = track.ranges;
    const codeM = ranges.code1M + track.codeStepsM - track.pair.delayShare * (ranges.code2M - ranges.code1M);
    solution.add(track.satellite, time, codeM);
  }
  return solution.solve();
}

function checkAgainstCodes(time: f64): void {
  if (!solveFromCodes(time) || solution.count < FEWEST_SATELLITES) return;
  const errorM = distanceM(solution.position, offered);
  if (errorM < (origin === report.POSITION_FIX ? TOLERATED_FIX_ERROR_M : TOLERATED_ERROR_M)) {
    checkedAt = time;
    contradictions = 0;
    return;
  }
  if (++contradictions < CONTRADICTIONS_NEEDED && solution.count < CONVINCING_SATELLITES) return;
  if (origin === report.POSITION_USER) {
    eventOccurred(report.EVENT_USER_POSITION_CONTRADICTED, -1, errorM);
    checkedAt = NaN;
    return;
  }
  eventOccurred(report.EVENT_POSITION_CONTRADICTED, -1, errorM);
  rejected.copy(offered);
  origin = report.POSITION_NONE;
}

export function updatePosition(time: f64, sampling: bool): void {
  if (site.known && !sampling) return;
  if (origin > report.POSITION_CODE && abs(time - checkedAt) >= CHECK_INTERVAL_S) checkAgainstCodes(time);
  if (origin <= report.POSITION_CODE && solveFromCodes(time)) {
    offerPosition(solution.position.x, solution.position.y, solution.position.z, report.POSITION_CODE);
  }
  if (pending) site.moveTo(offered.x, offered.y, offered.z);
  pending = false;
}
