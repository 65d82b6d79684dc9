// The network's measured figures. Tests hold them to their bars, and the benchmark prints them.
import { ROW_SATELLITE, ROW_STRIDE } from "../../dist/assembly/contract/layout.js";
import { satelliteName } from "../../dist/host/model/names.js";
import {
  PACIFIC_NORTHWEST,
  percent,
  rms,
  SYDNEY,
  simulatedNetwork,
  solveEpochs,
  trueDdTec,
  trueIntegers,
  worstErrorM,
} from "./baselines.js";

/** Dai's cutoff, and the elevation from which Colombo and the real references count. */
const CUTOFF_DEG = 15;
export const HIGH_DEG = 25;
const RIGHT_FIX_TECU = 0.2;
const CRITICAL_TECU = 0.257;
const SETTLED_S = 600;

const isFull = ({ fix }) => fix === "full";
const referencesOf = ({ stations, base }) =>
  stations.flatMap(({ positionM }, index) => (positionM && index !== base ? [index] : []));
const roverOf = ({ stations }) => stations.findIndex(({ positionM }) => !positionM);

/** A copy of the rows, less the satellites for whose name `keep` is false. */
export function keepRows(rows, keep) {
  const kept = Array.from({ length: rows.count }, (_, row) =>
    rows.values.subarray(row * ROW_STRIDE, (row + 1) * ROW_STRIDE),
  ).filter((row) => keep(satelliteName(row[ROW_SATELLITE])));
  return { ...rows, count: kept.length, values: Float64Array.from(kept.flatMap((row) => [...row])) };
}

export function isTrueFix(network, station, time, record) {
  const [n1, n2] = trueIntegers(network, station, time, record);
  return record.n1 === n1 && record.n2 === n2;
}

/** A simulated network's double differences above the cutoff after `fromS`: how many are fixed, and how many rightly. */
export function fixShares(network, { fromS = SETTLED_S, ...options } = {}) {
  const counts = { all: 0, fixed: 0, right: 0 };
  for (const { core, time, elapsedS } of solveEpochs(network, { maskDeg: CUTOFF_DEG, ...options })) {
    for (const station of elapsedS >= fromS ? referencesOf(network) : []) {
      for (const record of core.differences(station, "")) {
        counts.all++;
        counts.fixed += isFull(record);
        counts.right += isFull(record) && isTrueFix(network, station, time, record);
      }
    }
  }
  const { all, fixed, right } = counts;
  return { all, fixedPercent: (100 * fixed) / all, rightPercent: (100 * right) / fixed };
}

/** Dai's test: GPS and GLONASS at 1 Hz, from 8:30 local time in May. */
export function daiNetwork(durationS) {
  return simulatedNetwork(SYDNEY, { systems: ["G", "R"], durationS, start: new Date("2025-05-14T22:29:42Z") });
}

/** Colombo's test: a storm, at 30 s, from 20:00 UT in May. */
export function stormNetwork(settings) {
  const start = new Date("2025-05-03T19:59:42Z");
  return simulatedNetwork(PACIFIC_NORTHWEST, { storm: true, intervalMs: 30000, start, ...settings });
}

/** A simulated rover that starts cold every half hour, from the network's second hour on; and the baselines' `fixes`. */
export function coldStarts(network, options) {
  const rover = roverOf(network);
  const [first] = network.stations[rover].epochs.keys();
  const isOn = (time) => time - first >= 3600 && (time - first) % 1800 < 1560;
  const edit = (rows, station, time) => (station !== rover || isOn(time) ? rows : undefined);
  const found = { atTenMinutesM: [], laterM: [], correctionErrors: [], correctionSigmas: [], fixes: [] };
  for (const { core, time, elapsedS } of solveEpochs(network, { edit, maskDeg: HIGH_DEG, ...options })) {
    for (const station of elapsedS >= 3600 && time % 120 === 0 ? referencesOf(network) : []) {
      found.fixes.push(...core.differences(station, "").map(isFull));
    }
    if (!isOn(time)) continue;
    const errorM = worstErrorM(core.position(rover, ""), network.stations[rover].track.get(time));
    if (elapsedS % 1800 === SETTLED_S) found.atTenMinutesM.push(errorM);
    if (elapsedS % 1800 >= SETTLED_S) found.laterM.push(errorM);
    for (const record of core.corrections(rover, "")) {
      found.correctionErrors.push(record.ddTec - trueDdTec(network, rover, time, record));
      found.correctionSigmas.push(record.sigma);
    }
  }
  return found;
}

/** Each high GPS double difference of the reference: the records' error, or NaN where they lack it. */
function referenceErrors(reference = [], records) {
  const gps = records.filter(({ sat }) => sat[0] === "G");
  const values = Object.fromEntries([[gps[0]?.refSat, 0], ...gps.map(({ sat, ddTec }) => [sat, ddTec])]);
  const misses = reference.filter(([, , el]) => el >= HIGH_DEG).map(([sat, tec]) => values[sat] - tec);
  const highest = Math.max(misses.findIndex(Number.isFinite), 0);
  return misses.filter((_, index) => index !== highest).map((miss) => miss - misses[highest]);
}

function summariseBaseline({ errors, records }) {
  const fixed = errors.filter(Number.isFinite);
  const bySystem = (letter) => {
    const own = records.filter(({ sat, el }) => sat[0] === letter && el >= CUTOFF_DEG);
    return {
      fixedPercent: percent(own.map(isFull)),
      residualM: rms(own.filter(isFull).map(({ residual }) => residual)),
    };
  };
  return {
    fixedPercent: (100 * fixed.length) / errors.length,
    wrongPercent: percent(fixed.map((error) => Math.abs(error) > RIGHT_FIX_TECU)),
    gps: bySystem("G"),
    glonass: bySystem("R"),
  };
}

/** A real network against its whole-day solution: baselines from the third hour on, the rover from each tenth minute. */
export function realFigures(network, options) {
  const { stations } = network;
  const rover = roverOf(network);
  const { track, reference } = stations[rover];
  const baselines = new Map(referencesOf(network).map((station) => [station, { errors: [], records: [] }]));
  const corrections = [];
  const positionsM = [];
  const contradictions = [];
  for (const { core, time, elapsedS } of solveEpochs(network, options)) {
    contradictions.push(...core.takeFindings());
    for (const [station, found] of elapsedS >= 7200 && time % 120 === 0 ? baselines : []) {
      const records = core.differences(station, "");
      found.records.push(...records);
      found.errors.push(...referenceErrors(stations[station].reference.get(time), records.filter(isFull)));
    }
    if (!track.has(time)) continue;
    corrections.push(...referenceErrors(reference.get(time), core.corrections(rover, "")));
    if (track.has(time - SETTLED_S)) positionsM.push(worstErrorM(core.position(rover, ""), track.get(time)));
  }
  return {
    baselines: Object.fromEntries([...baselines].map(([at, found]) => [stations[at].name, summariseBaseline(found)])),
    correctionPercent: percent(corrections.map((error) => Math.abs(error) < CRITICAL_TECU)),
    correctionRms: rms(corrections.filter(Number.isFinite)),
    positionPercent: percent(positionsM.map((errorM) => errorM < 0.1)),
    contradictions,
  };
}

/** By station: when each satellite rose through the cutoff after the first hour, and when it was above it. */
function findRises(network) {
  const found = new Map(referencesOf(network).map((station) => [station, { rises: [], above: new Map(), seen: {} }]));
  for (const { core, time, elapsedS } of solveEpochs(network, { maskDeg: CUTOFF_DEG })) {
    for (const [station, { rises, above, seen }] of found) {
      const records = core.differences(station, "");
      const sats = new Set(records.flatMap(({ sat, refSat }) => [sat, refSat]));
      above.set(time, sats);
      for (const { sat, el } of records) {
        if (elapsedS >= 3600 && el < CUTOFF_DEG + 1 && !(time - seen[sat] < 1800)) rises.push({ sat, time });
      }
      for (const sat of sats) seen[sat] = time;
    }
  }
  return found;
}

/** Minutes from each rise until the satellite is fixed; for one that never is, until it sets. */
function minutesToFix(network, station, { rises, above }, { fromCutoff, ...options }) {
  const alone = { ...network, base: 0, stations: [network.stations[network.base], network.stations[station]] };
  const edit = (rows, _, time) => (fromCutoff ? keepRows(rows, (sat) => above.get(time).has(sat)) : rows);
  const waits = rises.map((rise) => ({ ...rise, minutes: 0, open: true, fixed: false }));
  for (const { core, time } of solveEpochs(alone, { edit, ...options })) {
    const waiting = waits.filter((wait) => wait.open && wait.time <= time);
    const records = waiting.length > 0 ? core.differences(1, "") : [];
    for (const wait of waiting) {
      const own = records.filter(({ sat, refSat }) => sat === wait.sat || refSat === wait.sat);
      if (own.some(isFull)) Object.assign(wait, { open: false, fixed: true });
      if (own.length > 0) wait.minutes = (time - wait.time) / 60;
      else if (time - wait.time - 60 * wait.minutes > 600) wait.open = false;
    }
  }
  return waits;
}

/**
 * By station name, a function that runs its baseline alone and gives each rising satellite's `minutes` to fix.
 * With `fromCutoff`, the core gets nothing below the cutoff, as in the paper.
 */
export function risingSatellites(network) {
  const runs = [...findRises(network)].map(([station, found]) => [
    network.stations[station].name,
    (options = {}) => minutesToFix(network, station, found, options),
  ]);
  return Object.fromEntries(runs);
}
