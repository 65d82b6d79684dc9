// Each parser of ours: how to make a damaged input for it, and how to use that input as the commands do.
import assert from "node:assert/strict";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { RecordReader } from "../../dist/host/cli/plotting/record-reader.js";
import { openInputs } from "../../dist/host/files/input.js";
import { inspect } from "../../dist/host/inspect/inspect.js";
import { reportText } from "../../dist/host/inspect/table.js";
import { readStations } from "../../dist/host/network/list/stations.js";
import { LineEncoder } from "../../dist/host/outputs/lines/encoder.js";
import { blocksIn, decodeBlock, encodeBlock } from "../../dist/host/outputs/mqtt/block.js";
import { DayFigure } from "../../dist/host/outputs/plot/day-figure.js";
import { openReplayInputs, readBiasFiles, readOrbits } from "../../dist/host/pipeline/inputs.js";
import { Pipeline } from "../../dist/host/pipeline/pipeline.js";
import { STATION_RECORD_TYPES } from "../../dist/host/records/records.js";
import { feedPipeline } from "../../dist/host/replay/feed.js";
import { loadSettings } from "../../dist/host/settings/load.js";
import { TABLE } from "../../dist/host/settings/table.js";
import { NtripResponse } from "../../dist/host/sources/ntrip/response.js";
import { decode } from "../files/support.js";
import { parseLines } from "../support/environment.js";
import { DCB_FILE, IONEX_FILE, SINEX_FILE } from "../support/text-files.js";
import { mutateBytes, mutateFrames, mutateJson, mutateText } from "./mutations.js";
import * as samples from "./samples.js";

const ignore = () => {};
const NOT_A_NUMBER = /\b(?:NaN|Infinity|undefined)\b/;

function checkRecord(record) {
  const isSound = (value) => Number.isFinite(value) || typeof value === "string";
  const { message = "", sat = "G01", signals = "1C-2W", time, el = 0, ippLat = 0, ippLon = 0, sigma = 0 } = record;
  const isNamed = /^[GRECJ]\d\d \d[A-Z]-\d[A-Z] \d{4}-/.test(`${sat} ${signals} ${time}`);
  const isInRange = Math.abs(el) <= 90 && Math.abs(ippLat) <= 90 && Math.abs(ippLon) <= 180 && sigma >= 0;
  const isWhole = record.type !== "tec" || ["codeTec", "phaseTec", "levelledTec"].every((name) => name in record);
  // These two kinds quote the input, which may say anything.
  const isWorded = ["advice", "calibration reset"].includes(record.kind) || !NOT_A_NUMBER.test(message);
  if (Object.values(record).every(isSound) && isNamed && isInRange && isWhole && isWorded) return;
  assert.fail(`an unsound record: ${JSON.stringify(record)}`);
}

/** As `tecsonde replay` does. Every line is checked, also those before a refusal. */
async function replay(paths, { bias = [], maskDeg = 0, prepare = ignore } = {}) {
  const encoder = new LineEncoder();
  const { measurements, orbits } = await openReplayInputs(paths, ignore);
  const options = {
    station: "TEST",
    maskDeg,
    records: STATION_RECORD_TYPES,
    biases: await readBiasFiles(bias, ignore),
  };
  const pipeline = new Pipeline(options, { write: (batch) => encoder.add(batch) });
  const lines = () => encoder.bytes.toString("utf8", 0, encoder.length);
  try {
    prepare(pipeline);
    await readOrbits(orbits, pipeline);
    for await (const _ of feedPipeline(measurements, pipeline, { near: samples.NEAR }));
  } finally {
    pipeline.finish();
    parseLines(lines()).forEach(checkRecord);
  }
  return { lines: lines(), state: JSON.parse(JSON.stringify(pipeline.exportState())) };
}

async function inspectFile(path) {
  for (const input of await openInputs(path)) {
    const report = await inspect(input, { orbitFiles: [], near: samples.NEAR });
    JSON.stringify(report, (name, value) => {
      assert(typeof value !== "number" || Number.isFinite(value), `inspect gives ${value} for ${name}`);
      return value;
    });
    assert.doesNotMatch(reportText(report, 100), /[^\P{Cc}\n]/u);
  }
}

/** What `convert` writes must be numbers, and its observations must be read back without damage. */
function convertFile(path) {
  const written = Object.values(samples.convert(readFileSync(path), dirname(path))).filter(existsSync);
  const texts = written.map((file) => readFileSync(file, "latin1"));
  for (const file of written) rmSync(file);
  for (const text of texts) {
    assert(!NOT_A_NUMBER.test(text.slice(text.indexOf("END OF HEADER"))), "convert wrote something that is no number");
    if (!text.includes("OBSERVATION DATA")) continue;
    const damage = decode("observations", text).notices.find((notice) => notice.startsWith("damage"));
    assert(!damage, `convert wrote ${damage}`);
  }
}

/** A sound file beside the damaged one. */
function beside(path, name, content) {
  const sound = join(dirname(path), name);
  if (!existsSync(sound)) writeFileSync(sound, content());
  return sound;
}

const soundCapture = (path) => beside(path, "sound.ubx", samples.capture);
const soundRinex = (path, part) => beside(path, `sound.${part}`, () => samples.converted(dirname(path))[part]);
const soundReplay = samples.once((folder) => replay([soundCapture(join(folder, "any"))], { maskDeg: 10 }));

const captureTarget = (streams) => ({
  make: (dice) => mutateFrames(dice, dice.pick(streams())),
  uses: [(path) => replay([path]), (path) => replay([path], { maskDeg: 10 }), inspectFile, convertFile],
});
const observationTarget = (make) => ({
  make,
  uses: [(path) => replay([path, soundRinex(path, "navigation")]), inspectFile],
});
const orbitTarget = (make) => ({
  make,
  uses: [(path) => replay([soundRinex(path, "observations"), path]), inspectFile],
});

/** The station treats whatever `importState` throws as a refusal, and goes on without the state. */
function replayWithState(path) {
  const prepare = (pipeline) => {
    try {
      pipeline.importState(JSON.parse(readFileSync(path, "utf8")));
    } catch (error) {
      if (error instanceof WebAssembly.RuntimeError) throw error;
    }
  };
  return replay([soundCapture(path)], { prepare });
}

function plotFile(path) {
  const figure = new DayFigure({});
  const reader = new RecordReader((record) => figure.add(record), ignore);
  reader.push(readFileSync(path));
  reader.end();
  assert.doesNotMatch(figure.svg(), /="[^"]*(?:NaN|Infinity|undefined)/);
}

function readCasterAnswer(path) {
  const response = new NtripResponse("MOUNT", ignore);
  if (response.push(readFileSync(path)) === undefined) response.end();
}

function readSpool(path) {
  for (const [, block] of blocksIn(readFileSync(path), 0)) decodeBlock(block);
}

const spoolBlock = (second) => encodeBlock([{ topic: "tecsonde/A/tec", payload: "[]", records: 1, gpsTime: second }]);

/** `make(dice, folder)` gives the bytes, and each of `uses` gets their path. */
export const TARGETS = {
  ubx: captureTarget(samples.ubxStreams),
  sbf: captureTarget(samples.sbfStreams),
  rtcm: captureTarget(samples.rtcmStreams),
  framing: {
    make: (dice) => {
      const streams = [samples.ubxStreams, samples.sbfStreams, samples.rtcmStreams].map((all) => dice.pick(all()));
      return mutateBytes(dice, Buffer.concat(streams.flat()));
    },
    uses: [(path) => replay([path])],
  },
  rinex2: observationTarget((dice) => mutateText(dice, samples.olderForms().rinex2)),
  rinex3: observationTarget((dice, folder) => mutateText(dice, samples.converted(folder).observations)),
  hatanaka: observationTarget((dice) => mutateText(dice, dice.pick(samples.olderForms().compact))),
  packing: observationTarget((dice) => mutateBytes(dice, dice.pick(samples.packed()))),
  navigation: orbitTarget((dice, folder) => mutateText(dice, samples.converted(folder).navigation)),
  sp3: orbitTarget((dice) => mutateText(dice, samples.sp3())),
  biases: {
    make: (dice) => mutateText(dice, dice.pick([SINEX_FILE, DCB_FILE, IONEX_FILE])),
    uses: [(path) => replay([soundCapture(path)], { bias: [path] }), inspectFile],
  },
  state: { make: async (dice, folder) => mutateJson(dice, (await soundReplay(folder)).state), uses: [replayWithState] },
  records: { make: async (dice, folder) => mutateText(dice, (await soundReplay(folder)).lines), uses: [plotFile] },
  stations: {
    make: (dice) => mutateText(dice, samples.STATION_LIST),
    uses: [(path) => soundCapture(path) && readStations(path)],
  },
  configuration: {
    make: (dice) => mutateText(dice, samples.CONFIGURATION),
    uses: [(config) => loadSettings({ names: Object.keys(TABLE), config })],
  },
  // The answers are only parsed: no target opens a connection.
  ntrip: { make: (dice) => mutateText(dice, dice.pick(samples.CASTER_ANSWERS)), uses: [readCasterAnswer] },
  spool: { make: (dice) => mutateBytes(dice, Buffer.concat([1, 2, 3].map(spoolBlock))), uses: [readSpool] },
};
