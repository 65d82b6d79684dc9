// A simulated hub with a passing fault at one of its stations, against the same hub without it.
import { Hub } from "../../dist/host/network/hub.js";
import { ecefOf } from "../../dist/host/simulator/geometry.js";
import { percent, rms } from "./baselines.js";
import { decodedStream, deliver, withFault } from "./passing-faults.js";

const at = (latitudeDeg, longitudeDeg) => ({ latitudeDeg, longitudeDeg, heightM: 100 });
/** The base, two stations 150 and 250 km from it, and a rover that is nearest to the first of those. */
const SITES = [
  { station: "BASE", position: at(36, 140) },
  { station: "NEAR", position: at(37.2, 139.3), receiver: "septentrio" },
  { station: "FAR", position: at(35.4, 137.3) },
  { station: "VAN", position: at(36.6, 139.3), moveM: 200 },
];
/** No fault lasts longer. */
const LONGEST_S = 1200;
const LATEST_START_S = 2400;
const COMPARED_S = 600;
const DURATION_S = LATEST_START_S + LONGEST_S + 3600 + COMPARED_S;

/** The hub's records, by the second of the stream in which they were written. It reads the streams as files. */
function run(streams, startTime) {
  const stations = SITES.map(({ station, position, moveM }) => ({
    name: station,
    positionM: moveM ? undefined : ecefOf(position),
    source: { kind: "file" },
  }));
  const written = [];
  const records = ["dd", "correction", "position", "map", "event"];
  const hub = new Hub(
    { stations, base: 0, records, intervalS: 60, maskDeg: 20, waitS: 5, mapIntervalS: 600, onEvent: () => {} },
    { write: ({ gpsTime, others }) => written.push({ elapsedS: gpsTime - startTime, others }) },
  );
  const read = streams.map(() => 0);
  for (let station = 0; station >= 0; station = streams.findIndex((_, index) => hub.merger.wants(index))) {
    deliver(streams[station][read[station]++], hub.trackers[station]);
    if (read[station] === streams[station].length) hub.merger.end(station);
    hub.advance();
  }
  return (fromS, untilS) =>
    written.flatMap(({ elapsedS, others }) => (elapsedS >= fromS && elapsedS < untilS ? others : []));
}

const isFixed = ({ fix }) => fix === "full";
const keyOf = ({ type, station, time, sat, cell }) => [type, station, time, sat, cell].join();

/** Pairs each wanted record of a type with the one found, whatever their reference satellites. */
function pairsOf(type, found, wanted) {
  const byKey = new Map();
  for (const record of found.filter((record) => record.type === type)) {
    byKey.set(keyOf(record), record);
    if (record.refSat) byKey.set(keyOf({ ...record, sat: record.refSat }), { fix: "full", ddTec: 0 });
  }
  return wanted
    .filter((record) => record.type === type)
    .map((clean) => {
      const [own = {}, reference] = [clean.sat, clean.refSat].map((sat) => byKey.get(keyOf({ ...clean, sat })));
      if (!clean.refSat) return [own, clean];
      return [{ fix: reference && isFixed(own) && reference.fix, ddTec: own.ddTec - reference?.ddTec }, clean];
    });
}

function compare(found, wanted) {
  const fixes = pairsOf("dd", found, wanted).filter(([, clean]) => isFixed(clean));
  const apart = (type, field) => pairsOf(type, found, wanted).map(([own, clean]) => own[field] - clean[field]);
  return {
    fixedPercent: percent(fixes.map(([own]) => isFixed(own))),
    wrongFixes: fixes.filter(([own, clean]) => isFixed(own) && Math.abs(own.ddTec - clean.ddTec) > 0.2).length,
    positionM: Math.hypot(...["x", "y", "z"].map((axis) => rms(apart("position", axis)))),
    correctionTec: rms(apart("correction", "ddTec")),
    mapTec: rms(apart("map", "vtec").filter(Number.isFinite)),
  };
}

/** Returns a function that injects a fault, and tells how the results an hour after its end differ from clean ones. */
export function faultyHub(seed) {
  const shared = { seed, systems: ["G", "R"], intervalMs: 30000, durationS: DURATION_S };
  const streams = SITES.map((site) => decodedStream({ ...shared, ...site }));
  const epochs = streams.map((stream) => stream.epochs);
  const startTime = Math.round(epochs[0][0].time);
  const clean = run(epochs, startTime);
  return (fault, name, fromS = LATEST_START_S) => {
    const station = SITES.findIndex((site) => site.station === name);
    const records = run(epochs.with(station, withFault(streams[station], fault, fromS, seed)), startTime);
    const laterS = fromS + fault.lastsS + 3600;
    const during = (fromS, untilS) => compare(records(fromS, untilS), clean(fromS, untilS));
    return {
      ...during(laterS, laterS + COMPARED_S),
      meanwhile: during(fromS, laterS),
      warnings: records(0, DURATION_S).filter(({ kind }) => kind === "coordinates"),
    };
  };
}
