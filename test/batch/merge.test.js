import { writeFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { MEAS_SATELLITE } from "../../dist/assembly/contract/layout.js";
import { reopen } from "../../dist/host/batch/inputs.js";
import { Merge } from "../../dist/host/batch/merge.js";
import { survey } from "../../dist/host/batch/survey.js";
import { deafSink } from "../../dist/host/files/decoders.js";
import { satelliteName } from "../../dist/host/model/names.js";
import { scratch } from "../support/environment.js";
import { headerLine, observationFile, sampleEpochs } from "../support/text-files.js";

const folder = scratch(t);
const TYPES = ["C1C", "L1C", "S1C", "C2W", "L2W", "S2W"];
const range = (from, to, step = 1) => Array.from({ length: (to - from) / step }, (_, index) => from + index * step);

/** A file with one satellite, which tells it from the others, at these multiples of 30 s. */
function fileOf(sat, indices, header = []) {
  const [{ satellites }] = sampleEpochs(1, [sat]);
  return observationFile({
    types: { [sat[0]]: TYPES },
    header,
    epochs: indices.map((index) => ({ second: 30 * index, satellites })),
  });
}

/** Each run of epochs with the same satellites, as "first-last satellites". */
async function merged(...texts) {
  const files = [];
  for (const [index, text] of texts.entries()) {
    const path = join(folder, `${index}.obs`);
    writeFileSync(path, text);
    const [file] = await survey(path);
    files.push({ file, input: await reopen(file) });
  }
  const [runs, said, sink] = [[], [], deafSink()];
  const { epoch } = sink;
  sink.onEpoch = () => {
    const sats = range(0, epoch.count).map((row) => satelliteName(epoch.values[epoch.offset(row) + MEAS_SATELLITE]));
    const [index, names] = [(epoch.time % 86400) / 30, [...new Set(sats)].sort().join("+")];
    if (runs.at(-1)?.names !== names) runs.push({ first: index, names, count: 0 });
    Object.assign(runs.at(-1), { last: index, count: runs.at(-1).count + 1 });
  };
  const listener = {
    onNotice: (_, { message }) => said.push(message),
    onFault: (_, message) => said.push(message),
    onDropped: (reason) => said.push(reason),
  };
  for await (const _ of new Merge(files, sink, listener).steps());
  return { runs: runs.map(({ first, last, count, names }) => `${first}-${last} ${count} ${names}`), said };
}

t.test("files in turn, with a shared epoch or an overlap, give each time once", async (t) => {
  const result = await merged(fileOf("G01", range(0, 11)), fileOf("G02", range(10, 20)), fileOf("G03", range(15, 30)));
  t.same(result, { runs: ["0-10 11 G01", "11-19 9 G02", "20-29 10 G03"], said: [] });
});

t.test("a gap is filled from another file, and a faster one does not alternate with the first", async (t) => {
  const { runs } = await merged(fileOf("G01", [...range(0, 10), ...range(20, 30)]), fileOf("G02", range(5, 25, 0.5)));
  t.same(runs, ["0-9 10 G01", "9.5-19.5 21 G02", "20-29 10 G01"]);
});

t.test("files of single systems join", async (t) => {
  const { runs } = await merged(fileOf("G01", range(0, 10)), fileOf("E01", range(0, 20)), fileOf("G02", range(10, 20)));
  t.same(runs, ["0-9 10 E01+G01", "10-19 10 E01+G02"]);
});

t.test("two receivers never share an epoch", async (t) => {
  const receiver = (serial) => [headerLine(serial, "REC # / TYPE / VERS")];
  const result = await merged(fileOf("G01", range(0, 10), receiver("1")), fileOf("E01", range(5, 15), receiver("2")));
  t.match(result, { runs: ["0-9 10 G01", "10-14 5 E01"], said: [/overlaps a file of other hardware/] });
});

t.test("a stray time costs its epoch alone", async (t) => {
  const result = await merged(fileOf("G01", range(0, 10).with(4, 2000)), fileOf("G02", range(10, 20)));
  t.same(result, { runs: ["0-9 9 G01", "10-19 10 G02"], said: ["stray time"] });
});
