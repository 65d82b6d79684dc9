// A sky that stands still over a station on the equator, with TEC, phases and strengths as a test wants them.
import { frequencyHz } from "../../dist/assembly/contract/constellations.js";
import * as layout from "../../dist/assembly/contract/layout.js";
import { bandOf, parseSatellite, parseSignal, systemOf } from "../../dist/host/model/names.js";
import { ismrLines } from "../../dist/host/outputs/ismr/rows.js";
import { Pipeline } from "../../dist/host/pipeline/pipeline.js";
import { recordsOf } from "../../dist/host/records/batch.js";
import { LIGHT_SPEED, START } from "../support/pipeline.js";

const RADIAN = Math.PI / 180;
const EQUATOR_M = 6378137;
const DISTANCE_M = 2.2e7;
export const NOON = START + 12 * 3600;

export function skyOf(letter, elevations) {
  return elevations.map((el, index) => ({
    sat: `${letter}${String(index + 1).padStart(2, "0")}`,
    el,
    az: 100 * index,
  }));
}
export const GPS_SKY = skyOf("G", [90, 70, 55, 45, 35, 32, 25, 21]);

export const obliquity = (el) => 1 / Math.sqrt(1 - ((6371 / 6821) * Math.cos(el * RADIAN)) ** 2);
export const wave = (amplitude, periodS, second) => amplitude * Math.sin((2 * Math.PI * second) / periodS);
/** Seconds since `start` of a record; GPS time was 18 s ahead of UTC. */
export const secondOf = ({ time }, start = NOON) => (Date.parse(time) - Date.UTC(1980, 0, 6)) / 1000 + 18 - start;

/** Repeatable noise of variance 1, which depends on its arguments alone. */
export function noise(second, index = 0) {
  const uniform = (salt) => Math.abs(Math.sin(second * 12.9898 + index * 78.233 + salt) * 43758.5453) % 1;
  return 2 * (uniform(1) + uniform(2) + uniform(3) - 1.5);
}

function placeSatellites(pipeline, sky, start, lengthS) {
  for (const { sat, el, az } of sky) {
    const flatM = DISTANCE_M * Math.cos(el * RADIAN);
    const upM = EQUATOR_M + DISTANCE_M * Math.sin(el * RADIAN);
    const positionM = [upM, flatM * Math.sin(az * RADIAN), flatM * Math.cos(az * RADIAN)];
    for (let time = start - 9000; time < start + lengthS + 9000; time += 900)
      pipeline.onOrbitSample({ satellite: parseSatellite(sat), time, positionM, clockS: 0 });
  }
}

function addSignal(epoch, sat, name, second, given) {
  const { tec = 20, rangeM = 0, codeM = 0, cycles = 0, cn0 = 50, lostLock = false } = given;
  const satellite = parseSatellite(sat);
  const hertz = frequencyHz(systemOf(satellite), bandOf(parseSignal(name)), 0);
  const delayM = (40.3e16 * tec) / hertz ** 2;
  const totalM = DISTANCE_M + rangeM + 50 * second;
  const phaseCycles = ((totalM - delayM) * hertz) / LIGHT_SPEED + cycles;
  // Signals without any noise are taken for copies of each other.
  const noiseM = 0.005 * noise(second, hertz / 1e8);
  const offset = epoch.add(satellite, parseSignal(name), totalM + delayM + codeM + noiseM, phaseCycles);
  epoch.values[offset + layout.MEAS_CN0] = cn0;
  epoch.values[offset + layout.MEAS_LOST_LOCK] = Number(lostLock);
}

/**
 * `measure(second, index, signal)` gives a signal's `tec`, `rangeM`, `codeM`, `cycles`, `cn0` and `lostLock`, or nothing
 * if it is missing. `tagS(second)` moves the time tags. The other options are the pipeline's.
 */
export function watch(lengthS, stepS, measure, { sky = GPS_SKY, start = NOON, tagS = () => 0, ...options } = {}) {
  const run = { records: [], alerts: [], ismr: "", ofType: (type) => run.records.filter((r) => r.type === type) };
  const write = (batch) => {
    run.records.push(...recordsOf(batch));
    if (batch.scintillation) run.ismr += ismrLines(batch.scintillation);
  };
  const position = { latitudeDeg: 0, longitudeDeg: 0, heightM: 0 };
  const onAlert = (record) => run.alerts.push(record);
  const pipeline = new Pipeline({ position, records: ["scint", "event"], onAlert, ...options }, { write });
  placeSatellites(pipeline, sky, start, lengthS);
  for (let count = 0; count <= lengthS / stepS; count++) {
    const second = Number((count * stepS).toFixed(3));
    pipeline.epoch.begin(start + second + tagS(second));
    for (const [index, { sat }] of sky.entries()) {
      for (const name of sat[0] === "G" ? ["1C", "2L"] : ["1C", "5Q"]) {
        const given = measure(second, index, name);
        if (given) addSignal(pipeline.epoch, sat, name, second, given);
      }
    }
    if (pipeline.epoch.count > 0) pipeline.onEpoch();
  }
  run.inForce = pipeline.snapshot().alerts;
  pipeline.finish();
  return run;
}

export const assertNear = (t, found, wanted, tolerance, name) =>
  t.ok(Math.abs(found - wanted) <= tolerance, `${name}: ${found} is ${wanted} within ${tolerance}`);
