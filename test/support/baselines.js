// Networks held in memory, simulated or real, and ways to score what the network core makes of them.
import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { gunzipSync } from "node:zlib";
import { parse } from "csv-parse/sync";
import { LIGHT_SPEED } from "../../dist/assembly/contract/constellations.js";
import * as layout from "../../dist/assembly/contract/layout.js";
import { NetworkCore } from "../../dist/host/core/network-core.js";
import { OrbitStore } from "../../dist/host/core/orbit-store.js";
import { openInput } from "../../dist/host/files/input.js";
import { satelliteName, signalName } from "../../dist/host/model/names.js";
import { calendarSeconds, utcToGps } from "../../dist/host/model/time.js";
import { openOrbits, readOrbits } from "../../dist/host/pipeline/inputs.js";
import { Pipeline } from "../../dist/host/pipeline/pipeline.js";
import { ReceiverDecoder } from "../../dist/host/protocols/decoder.js";
import { feedPipeline } from "../../dist/host/replay/feed.js";
import { dot, horizonAt, minus, placeOf } from "../../dist/host/simulator/geometry.js";
import { simulate } from "../../dist/host/simulator/simulate.js";
import { dataPath, parseLines } from "./environment.js";

const at = (latitudeDeg, longitudeDeg, heightM) => ({ latitudeDeg, longitudeDeg, heightM });

/** Dai's three stations, 48 to 56 km apart. The base is the first. */
export const SYDNEY = [
  { station: "UNSW", position: at(-33.918, 151.231, 87), receiver: "septentrio" },
  { station: "CAMD", position: at(-34.054, 150.696, 95), receiver: "septentrio" },
  { station: "RICH", position: at(-33.6, 150.751, 45), receiver: "ublox" },
];

/** Colombo's four stations, and his rover 420 km from the base. */
export const PACIFIC_NORTHWEST = [
  { station: "HOLB", position: at(50.64, -128.135, 560) },
  { station: "WILL", position: at(52.237, -122.168, 1096) },
  { station: "CABL", position: at(42.836, -124.563, 38) },
  { station: "GWEN", position: at(45.783, -121.328, 660) },
  { station: "ALBH", position: at(48.39, -123.487, 32), moveM: 200 },
];

const gpsSecondOf = (unixS) => Math.round(utcToGps(unixS + calendarSeconds(1970, 1, 1)));

/** The whole cycles that slip repair has added to one of a row's phases. */
function repairedCycles(epoch, values, row, carrier) {
  const cycles =
    (values[row + layout.ROW_PHASE1_M + carrier] * values[row + layout.ROW_FREQUENCY1_HZ + carrier]) / LIGHT_SPEED;
  for (let index = 0; index < epoch.count; index++) {
    const raw = epoch.offset(index);
    const sameSatellite = epoch.values[raw + layout.MEAS_SATELLITE] === values[row + layout.ROW_SATELLITE];
    if (sameSatellite && epoch.values[raw + layout.MEAS_SIGNAL] === values[row + layout.ROW_SIGNAL1 + carrier]) {
      return Math.round(cycles - epoch.values[raw + layout.MEAS_PHASE_CYCLES]);
    }
  }
  return Number.NaN;
}

/** A pipeline that files its rows in `epochs` by the GPS second. */
function recorder(orbits, epochs, annotate = () => ({})) {
  const write = ({ gpsTime, tec: { values, count } }) => {
    if (count === 0) return;
    const rows = { tag: gpsTime, values: values.slice(0, count * layout.ROW_STRIDE), count };
    epochs.set(Math.round(gpsTime), Object.assign(rows, annotate(rows, pipeline.epoch)));
  };
  const pipeline = new Pipeline({ trackingOnly: true, maskDeg: 0, records: ["tec"], orbits }, { write });
  return pipeline;
}

function simulatedStation(settings, orbits) {
  const station = { name: settings.station, epochs: new Map(), truth: new Map(), track: new Map() };
  const integers = new Map();
  const withIntegers = ({ values, count }, epoch) => {
    const known = {};
    for (let row = 0; row < count * layout.ROW_STRIDE; row += layout.ROW_STRIDE) {
      const sat = satelliteName(values[row + layout.ROW_SATELLITE]);
      const own = (carrier) => integers.get(sat)[signalName(values[row + layout.ROW_SIGNAL1 + carrier])];
      known[sat] = [0, 1].map((carrier) => own(carrier) + repairedCycles(epoch, values, row, carrier));
    }
    return { integers: known };
  };
  const decoder = new ReceiverDecoder(recorder(orbits, station.epochs, withIntegers));
  const scenario = { truthIntervalS: 30, navigation: "changes", ...settings };
  for (const { bytes, truth } of simulate(scenario, { eachEpoch: true })) {
    for (const record of parseLines(truth)) {
      const time = gpsSecondOf(Date.parse(record.time) / 1000);
      if (record.integers) integers.set(record.sat, record.integers);
      if (record.type === "station" && !settings.moveM) station.positionM = [record.x, record.y, record.z];
      if (record.type === "position") station.track.set(time, [record.x, record.y, record.z]);
      if (record.type === "tec") station.truth.set(time, { ...station.truth.get(time), [record.sat]: record });
    }
    decoder.push(bytes);
  }
  decoder.end();
  return station;
}

/** Each of `sites` is a scenario's own part, and `shared` the rest. Epochs carry their true `integers`. */
export function simulatedNetwork(sites, shared) {
  const orbits = new OrbitStore();
  return { orbits, base: 0, stations: sites.map((site) => simulatedStation({ ...shared, ...site }, orbits)) };
}

const referencePath = (...parts) => dataPath("..", "reference", "networks", ...parts);
const readTable = (path) =>
  parse(path.endsWith(".gz") ? gunzipSync(readFileSync(path)) : readFileSync(path), { columns: true });

export const needsNetworks = {
  skip: !existsSync(referencePath()) && "the real networks and their references are absent; set TECSONDE_DATA",
};

/** Stations of `{name, positionM, path}` from files. The base is the first. */
export async function recordedNetwork(sites, orbitPaths) {
  const orbits = new OrbitStore();
  await readOrbits(await openOrbits(orbitPaths), recorder(orbits, new Map()));
  const stations = sites.map((site) => ({ ...site, epochs: new Map(), reference: new Map(), track: new Map() }));
  for (const { path, epochs } of stations) {
    for await (const _ of feedPipeline([await openInput(path)], recorder(orbits, epochs)));
  }
  return { orbits, base: 0, stations };
}

/** "netherlands" or "iberia". A station's `reference` has, by time, its true [sat, sdTec, el], the highest first. */
export async function realNetwork(name) {
  const { nav, base } = JSON.parse(readFileSync(dataPath("..", "cases.json"))).networks.find(
    (each) => each.name === name,
  );
  const sites = readTable(referencePath(name, "stations.csv")).map(({ name: station, x, y, z, source }) => ({
    name: station,
    positionM: x ? [x, y, z].map(Number) : undefined,
    path: resolve(referencePath(name), source),
  }));
  const { orbits, stations } = await recordedNetwork(
    sites,
    nav.map((path) => dataPath("..", path)),
  );
  const named = (wanted) => stations.find((station) => station.name === wanted);
  for (const row of readTable(referencePath(name, "differences.csv.gz")).sort((a, b) => b.el - a.el)) {
    const { reference } = named(row.station);
    const time = gpsSecondOf(Number(row.time));
    reference.set(time, [...(reference.get(time) ?? []), [row.sat, Number(row.sdTec), Number(row.el)]]);
  }
  for (const { time, x, y, z } of readTable(referencePath(name, "track.csv.gz"))) {
    named("ROVER").track.set(gpsSecondOf(Number(time)), [x, y, z].map(Number));
  }
  return { orbits, base: stations.indexOf(named(base)), stations };
}

/** Runs the core over the network, and pauses after each epoch. `edit(rows, station, time)` may replace rows. */
export function* solveEpochs({ orbits, base, stations }, { edit = (rows) => rows, ...options } = {}) {
  const core = new NetworkCore({ stations, base, orbits, ...options });
  const times = [...new Set(stations.flatMap((station) => [...station.epochs.keys()]))].sort((a, b) => a - b);
  for (const time of times) {
    stations.forEach((station, index) => {
      const rows = station.epochs.has(time) && edit(station.epochs.get(time), index, time);
      if (rows) core.observe(index, rows.tag, rows);
    });
    core.solve(time);
    yield { core, time, elapsedS: time - times[0] };
  }
}

/** The true [n1, n2] of a simulated network's double difference. */
export function trueIntegers({ stations, base }, station, time, { sat, refSat }) {
  const [own, bases] = [station, base].map((index) => stations[index].epochs.get(time).integers);
  return [0, 1].map(
    (carrier) => own[sat][carrier] - bases[sat][carrier] - own[refSat][carrier] + bases[refSat][carrier],
  );
}

export function trueDdTec({ stations, base }, station, time, { sat, refSat }) {
  const [own, bases] = [station, base].map((index) => stations[index].truth.get(time));
  return own[sat].stec - bases[sat].stec - own[refSat].stec + bases[refSat].stec;
}

/** The largest of a position's errors towards east, north and up; infinity without a position. */
export function worstErrorM(position, trueM) {
  if (!position) return Number.POSITIVE_INFINITY;
  const { east, north, up } = horizonAt(placeOf(trueM));
  const errorM = minus([position.x, position.y, position.z], trueM);
  return Math.max(...[east, north, up].map((axis) => Math.abs(dot(axis, errorM))));
}

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
export const rms = (values) => Math.sqrt(mean(values.map((value) => value * value)));
export const percent = (flags) => 100 * mean(flags.map(Number));
