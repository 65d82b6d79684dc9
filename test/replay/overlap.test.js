import assert from "node:assert/strict";
import fc from "fast-check";
import t from "tap";
import { replay } from "../../dist/host/index.js";
import { OverlapFilter } from "../../dist/host/replay/overlap.js";
import { saved } from "../files/support.js";
import { headerLine, observationFile, sampleEpochs } from "../support/text-files.js";

const range = (from, count, step = 30) => Array.from({ length: count }, (_, index) => from + index * step);

function filtered(files, floor) {
  const dropped = {};
  const filter = new OverlapFilter((reason, _, count) => {
    dropped[reason] = (dropped[reason] ?? 0) + count;
  }, floor);
  const taken = files.flatMap((times) => {
    const admitted = times.filter((time) => filter.admits(time));
    filter.endFile();
    return admitted;
  });
  return { taken, dropped };
}

t.test("files in any order give every time once", async (t) => {
  const file = fc.tuple(fc.nat(40), fc.integer({ min: 1, max: 20 })).map(([from, count]) => range(30 * from, count));
  const property = fc.property(fc.array(file, { maxLength: 6 }), (files) => {
    const sorted = (times) => times.toSorted((a, b) => a - b);
    assert.deepEqual(sorted(filtered(files).taken), sorted([...new Set(files.flat())]));
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 2000 }));
});

t.test("what is skipped is counted under its cause", async (t) => {
  t.strictSame(filtered([range(0, 9), range(180.008, 6)]).dropped, { overlap: 3 });
  t.strictSame(filtered([range(0, 9), range(240, 6)]).dropped, {}, "a shared border is no overlap");
  t.strictSame(filtered([[0, 30, 30, 60, 90, 60, 120]]).dropped, { "repeated time": 2 });
});

t.test("a wild tag covers no real epoch", async (t) => {
  for (const at of [1, 5]) t.equal(filtered([range(0, 100, 1).with(at, 40)]).taken.length, 100);
});

t.test("with a floor, a later file fills no gap", async (t) => {
  const files = [[...range(0, 5), ...range(600, 5)], range(300, 20)];
  t.equal(filtered(files).taken.length, 25);
  t.match(filtered(files, -1), { taken: { length: 15 }, dropped: { "out of order": 10, overlap: 5 } });
});

async function replayed(t, ...files) {
  const [records, messages] = [[], []];
  const paths = files.map((options) => saved(t, observationFile(options)));
  for await (const record of replay(paths, { onEvent: (_, message) => messages.push(message) })) records.push(record);
  return { records, messages };
}

t.test("two stations may have measured at the same times", async (t) => {
  for (const second of [{ marker: "OTHER" }, { position: [6378137, 0, 0] }]) {
    t.equal((await replayed(t, {}, { ...second, epochs: sampleEpochs(5).slice(1) })).records.length, 27);
  }
});

t.test("a vehicle's files are one station", async (t) => {
  const header = [headerLine("AIRBORNE", "MARKER TYPE")];
  const { messages } = await replayed(
    t,
    { header },
    { header, position: [6378137, 0, 0], epochs: sampleEpochs(9).slice(5) },
  );
  t.notMatch(messages.join(), /anew/);
});

t.test("advice that holds for many files comes once", async (t) => {
  const files = [0, 2, 4].map((from) => ({ position: [0, 0, 0], epochs: sampleEpochs(6).slice(from, from + 2) }));
  const { messages } = await replayed(t, ...files);
  t.equal(messages.filter((message) => /position is zero/.test(message)).length, 1);
  t.match(messages.join(), /2 more files/);
});
