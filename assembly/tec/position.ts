// Where the station is: the user's word, else the input's, else our own code solution.
import * as report from "../../host/model/report-layout";
import { CodePosition } from "../gnss/code-position";
import { DEGREE } from "../math/scalar";
import { Vector } from "../math/vector";
import { eventOccurred } from "./host";
import { site } from "./station";
import { visible } from "./track";

/** Up to this error, a position moves no direction by a tenth of a degree. */
const TOLERATED_ERROR_M: f64 = 5000;
const CHECK_INTERVAL_S: f64 = 900;
/** One code solution from few satellites can be wrong itself. */
const CONTRADICTIONS_NEEDED = 2;

const solution = new CodePosition();
const offered = new Vector();
const rejected = new Vector();
const difference = new Vector();
let origin: i32 = report.POSITION_NONE;
let pending = false;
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
  if (x === rejected.x && y === rejected.y && z === rejected.z) return;
  offered.set(x, y, z);
  origin = from;
  pending = true;
}

export function setUserPosition(latitudeDeg: f64, longitudeDeg: f64, heightM: f64): void {
  site.moveToGeodetic(latitudeDeg * DEGREE, longitudeDeg * DEGREE, heightM);
  origin = report.POSITION_USER;
  pending = false;
}

export function forgetPosition(): void {
  if (origin === report.POSITION_USER) return;
  origin = report.POSITION_NONE;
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

function checkDeclared(time: f64): void {
  if (!solveFromCodes(time)) return;
  const errorM = distanceM(solution.position, offered);
  if (errorM < TOLERATED_ERROR_M) {
    checkedAt = time;
    contradictions = 0;
    return;
  }
  contradictions++;
  // Many satellites in agreement are proof enough.
  if (contradictions < CONTRADICTIONS_NEEDED && solution.count < 8) return;
  eventOccurred(report.EVENT_POSITION_CONTRADICTED, -1, errorM);
  rejected.copy(offered);
  origin = report.POSITION_NONE;
}

export function updatePosition(time: f64, sampling: bool): void {
  if (site.known && !sampling) return;
  if (origin === report.POSITION_DECLARED && abs(time - checkedAt) >= CHECK_INTERVAL_S) checkDeclared(time);
  if (origin <= report.POSITION_CODE && solveFromCodes(time)) {
    offerPosition(solution.position.x, solution.position.y, solution.position.z, report.POSITION_CODE);
  }
  if (pending) site.moveTo(offered.x, offered.y, offered.z);
  pending = false;
}
