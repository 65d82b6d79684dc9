// Where the station is: the user's word, else the input's, else our own code solution.
import * as report from "../contract/report-layout";
import * as screening from "../contract/screening-layout";
import { CodePosition } from "../gnss/code-position";
import { MEAN_RADIUS_M } from "../gnss/geodesy";
import { DEGREE } from "../math/scalar";
import { Vector } from "../math/vector";
import { eventOccurred } from "./host";
import { note } from "./screening/findings";
import { areOrbitsDue, judgeOrbits, measureResiduals, timeOffsetS } from "./screening/orbit-check";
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
const SEARCH_INTERVAL_S: f64 = 300;

const solution = new CodePosition();
const offered = new Vector();
const rejected = new Vector();
const candidate = new Vector();
let origin: i32 = report.POSITION_NONE;
let pending = false;
/** The user's position stays in force all the same. */
let userContradicted = false;
let checkedAt: f64 = -Infinity;
let contradictions = 0;
let searchedAt: f64 = -Infinity;
let failedSearches = 0;
let rangeCount = 0;
/** While it is, the position in the input counts for nothing. */
let isInOrbit = false;

/** ECEF metres, with one of the POSITION_... origins. */
export function offerPosition(x: f64, y: f64, z: f64, from: i32): void {
  candidate.set(x, y, z);
  if (from < origin || !(abs(candidate.length() - 6.4e6) < 2e5)) return;
  if (from > report.POSITION_CODE && candidate.distanceTo(rejected) < TOLERATED_ERROR_M) return;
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
  checkedAt = searchedAt = -Infinity;
  isInOrbit = false;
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

/** `without`: a place in `visible` to leave out. Leaves the count of ranges before any was dropped in `rangeCount`. */
function solveFromCodes(time: f64, without: i32 = -1): bool {
  solution.begin();
  for (let i = 0; i < visible.count; i++) {
    const track = visible.tracks[i];
    const ranges = track.ranges;
    const codeM = ranges.code1M + track.codeStepsM - track.pair.delayShare * (ranges.code2M - ranges.code1M);
    if (i !== without) solution.add(track.satellite, time, codeM);
  }
  rangeCount = solution.count;
  return solution.solve();
}

function checkAgainstCodes(time: f64): void {
  if (!solveFromCodes(time) || solution.count < FEWEST_SATELLITES) return;
  const errorM = solution.position.distanceTo(offered);
  if (errorM < (origin === report.POSITION_FIX ? TOLERATED_FIX_ERROR_M : TOLERATED_ERROR_M)) {
    checkedAt = time;
    contradictions = 0;
    userContradicted = false;
    return;
  }
  if (++contradictions < CONTRADICTIONS_NEEDED && solution.count < CONVINCING_SATELLITES) return;
  if (origin === report.POSITION_USER) {
    if (!userContradicted) eventOccurred(report.EVENT_USER_POSITION_CONTRADICTED, -1, errorM);
    userContradicted = true;
    checkedAt = time;
    return;
  }
  eventOccurred(report.EVENT_POSITION_CONTRADICTED, -1, errorM);
  rejected.copy(offered);
  origin = report.POSITION_NONE;
}

/** One orbit that is thousands of kilometres off spoils a solution, so each is left out in turn. */
function searchPosition(time: f64): void {
  searchedAt = time;
  let isOnEarth = solveFromCodes(time);
  const hasEnough = rangeCount >= FEWEST_SATELLITES;
  for (let i = 0; hasEnough && !solution.isConfirmed && i < visible.count; i++) isOnEarth = solveFromCodes(time, i);
  if (!solution.isConfirmed) {
    if (hasEnough && ++failedSearches >= CONTRADICTIONS_NEEDED) note(screening.FINDING_ALL_ORBITS, 0, 0);
    return;
  }
  failedSearches = 0;
  const heightM = solution.position.length() - MEAN_RADIUS_M;
  isInOrbit = !isOnEarth && heightM > 0;
  if (isInOrbit) note(screening.FINDING_IN_ORBIT, 0, heightM);
  measureResiduals(time, solution.position);
  judgeOrbits(time, solution.position);
}

function checkOrbits(time: f64): void {
  if (origin !== report.POSITION_NONE) {
    const isBorneOut = measureResiduals(time, offered);
    const offsetS = timeOffsetS(time, offered);
    if (offsetS !== 0) note(screening.FINDING_TIME_OFFSET, 0, offsetS);
    if (isBorneOut) judgeOrbits(time, offered);
    if (isBorneOut || offsetS !== 0) {
      isInOrbit = false;
      failedSearches = 0;
      return;
    }
  }
  checkedAt = -Infinity;
  // The first failure is confirmed or cleared at once.
  if (failedSearches === 1 || rangeCount < FEWEST_SATELLITES || abs(time - searchedAt) >= SEARCH_INTERVAL_S) {
    searchPosition(time);
  }
}

export function updatePosition(time: f64, sampling: bool): void {
  if (areOrbitsDue(time, sampling) || (sampling && failedSearches === 1)) checkOrbits(time);
  if (isInOrbit && origin !== report.POSITION_USER) {
    origin = report.POSITION_NONE;
    site.known = pending = false;
    return;
  }
  if (site.known && !sampling) return;
  if (origin > report.POSITION_CODE && abs(time - checkedAt) >= CHECK_INTERVAL_S) checkAgainstCodes(time);
  if (origin <= report.POSITION_CODE && solveFromCodes(time)) {
    offerPosition(solution.position.x, solution.position.y, solution.position.z, report.POSITION_CODE);
  }
  if (pending) site.moveTo(offered.x, offered.y, offered.z);
  pending = false;
}

export function isUserPositionContradicted(): bool {
  return userContradicted;
}
