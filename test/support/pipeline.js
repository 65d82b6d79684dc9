// Drives the station pipeline in this process, with a receiver's bytes or with epochs that a test builds.

import { frequencyHz } from "../../dist/assembly/contract/constellations.js";
import * as layout from "../../dist/assembly/contract/layout.js";
import { bandOf, parseSatellite, parseSignal, systemOf } from "../../dist/host/model/names.js";
import { calendarSeconds } from "../../dist/host/model/time.js";
import { Pipeline } from "../../dist/host/pipeline/pipeline.js";
import { ReceiverDecoder } from "../../dist/host/protocols/decoder.js";
import { recordsOf } from "../../dist/host/records/batch.js";

export const LIGHT_SPEED = 299792458;
export const START = calendarSeconds(2024, 1, 10);

export function collectingPipeline(options = {}) {
  const records = [];
  const settings = { records: ["tec", "zenith", "arc", "event"], ...options };
  const pipeline = new Pipeline(settings, { write: (batch) => records.push(...recordsOf(batch)) });
  return { pipeline, records, ofType: (type) => records.filter((record) => record.type === type) };
}

/** `state` is what an earlier pipeline exported. */
export function processBytes(bytes, { state, ...options } = {}) {
  const run = collectingPipeline(options);
  if (state) run.pipeline.importState(JSON.parse(JSON.stringify(state)));
  const decoder = new ReceiverDecoder(run.pipeline);
  decoder.push(bytes);
  decoder.end();
  run.pipeline.finish();
  return run;
}

/** A noiseless signal through `tec` TECU. The other members add errors to it. */
export function signal(
  sat,
  name,
  second,
  { tec = 20, channel = Number.NaN, codeM = 0, cycles = 0, lostLock = false } = {},
) {
  const satellite = parseSatellite(sat);
  const hertz = frequencyHz(systemOf(satellite), bandOf(parseSignal(name)), channel || 0);
  const rangeM = 2.2e7 + 1e4 * satellite + (300 - 25 * (satellite % 32)) * second + 0.02 * second ** 2;
  const delayM = (40.3e16 * tec) / hertz ** 2;
  const phaseCycles = ((rangeM - delayM) * hertz) / LIGHT_SPEED + cycles;
  return { satellite, signal: parseSignal(name), codeM: rangeM + delayM + codeM, phaseCycles, channel, lostLock };
}

/** Gives a pipeline `count` epochs, each with the signals of `signalsAt(second)`. */
export function processEpochs(count, signalsAt, { stepS = 1, ...options } = {}) {
  const run = collectingPipeline(options);
  const { epoch } = run.pipeline;
  for (let index = 0; index < count; index++) {
    epoch.begin(START + index * stepS);
    for (const measured of signalsAt(index * stepS)) {
      const offset = epoch.add(measured.satellite, measured.signal, measured.codeM, measured.phaseCycles);
      epoch.values[offset + layout.MEAS_CHANNEL] = measured.channel;
      epoch.values[offset + layout.MEAS_LOST_LOCK] = Number(measured.lostLock);
    }
    if (epoch.count > 0) run.pipeline.onEpoch();
  }
  run.pipeline.finish();
  return run;
}

export const rms = (values) => Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length);
export const share = (items, holds) => items.filter(holds).length / items.length;
export const keyOf = ({ sat, time }) => `${sat} ${time}`;
export const byKey = (records) => new Map(records.map((record) => [keyOf(record), record]));
