// The header records that bear on values, and the ways in which real files write them.
import { gzipSync } from "node:zlib";
import t from "tap";
import { readBiases } from "../../../dist/host/files/biases/read.js";
import { createFileDecoder } from "../../../dist/host/files/decoders.js";
import { openInput } from "../../../dist/host/files/input.js";
import { calendarSeconds } from "../../../dist/host/model/time.js";
import * as files from "../../support/text-files.js";
import { decode, decodeFile, listener, saved } from "../support.js";

const { headerLine, observationFile, sampleEpochs } = files;
const one = (satellites) => [{ second: 0, satellites }];

function read(options, change = (text) => text) {
  const { sink, said } = listener();
  const [dropped, facts] = [[], []];
  Object.assign(sink, { onDropped: (...drop) => dropped.push(drop.join(" ")), onHeader: (one) => facts.push(one) });
  const decoder = createFileDecoder("observations", sink);
  decoder.push(Buffer.from(change(observationFile(options))));
  decoder.end();
  const pairs = Object.entries(said.epochs[0]?.signals ?? {}).map(
    ([name, { code, phase }]) => `${name} ${code} ${phase}`,
  );
  return { ...said, dropped, facts, pairs };
}

t.test("every name of a code and a phase", async (t) => {
  const cases = [
    [2.2, "C1 LA P2 L2", ["G01 1C 1 2", "G01 2W 3 4"]],
    [2.2, "C1 LA P1 L1", ["G01 1C 1 4", "G01 1W 3 4"]],
    [2.12, "CA LA CC LC", ["G01 1C 1 2", "G01 2X 3 4"]],
    [2.12, "CA L1 CC L2", ["G01 1C 1 2", "G01 2X 3 4"]],
    [2.11, "C1 L1 L2 D2", ["G01 1C 1 2", "G01 2W NaN 3"]],
    [2.11, "c1 l1 p2 l2", ["G01 1C 1 2", "G01 2W 3 4"]],
    [2.11, "C1C L1C C2L L2L", ["G01 1C 1 2", "G01 2L 3 4"]],
    [3.0, "C1C L1 P2W L2W", ["G01 1C 1 2", "G01 2W 3 4"]],
    [3.04, "C2D L2N C1C L1W", ["G01 2D 1 2", "G01 1C 3 4"]],
    [3.04, "C1C L1C C1W L1X", ["G01 1C 1 2", "G01 1W 3 NaN", "G01 1X NaN 4"]],
  ];
  for (const [version, names, pairs] of cases) {
    const types = version < 3 ? names.split(" ") : { G: names.split(" ") };
    t.strictSame(read({ version, types, epochs: one({ G01: [1, 2, 3, 4] }) }).pairs, pairs, names);
  }
  const epochs = one({ G01: [1, undefined, undefined, 4] });
  t.strictSame(read({ version: 2.11, types: ["C1", "C2", "P2", "L2"], epochs }).pairs, [
    "G01 1C 1 NaN",
    "G01 2W NaN 4",
  ]);
});

t.test("a scale factor divides the types that it names, and no others", async (t) => {
  const scaled = (version, ...lines) => {
    const header = lines.map((line) => headerLine(line, version < 3 ? "OBS SCALE FACTOR" : "SYS / SCALE FACTOR"));
    return read({ version, header, epochs: one({ G01: [10, 20, 30, 40, 50, 60] }) }).pairs.join();
  };
  t.equal(scaled(2.2, "    10     1    SA"), "G01 1C 10 20,G01 2W 40 50");
  t.equal(scaled(2.2, "    10     2    L1    L2"), "G01 1C 10 2,G01 2W 40 5");
  t.equal(scaled(2.2, "    10"), "G01 1C 1 2,G01 2W 4 5");
  t.equal(scaled(3.04, "G   10   1 X1 "), "G01 1C 10 20,G01 2W 40 50");
  t.equal(scaled(3.04, "G   10   2 L1C", "           L2W", "G    2   0"), "G01 1C 5 2,G01 2W 20 5");
  t.equal(scaled(3.04, "E   10"), "G01 1C 10 20,G01 2W 40 50");
  const header = [headerLine("G   10", "SYS / SCALE FACTOR")];
  const shifted = read({ header, epochs: one({ G01: [10, 20] }) }, (text) =>
    text.replace("   SYS / SCALE", "SYS / SCALE"),
  );
  t.strictSame(shifted.pairs, ["G01 1C 1 2"], "also with its label out of place");
});

t.test("corrections that were applied to the codes", async (t) => {
  const factsOf = (content, label = "SYS / DCBS APPLIED") => {
    const [{ corrected, aligned }] = read({ header: [headerLine(content, label)] }).facts;
    return [corrected, aligned];
  };
  t.strictSame(factsOf("E biasfix           CODE.BIA"), [[2], []]);
  t.strictSame(factsOf("G CC2NONCC          p1c1bias.hist"), [[], [0]]);
  t.strictSame(factsOf("CC2NONCC executed; C1 and P2 modified", "COMMENT"), [[], [0]]);
  for (const content of ["G", "G NONE              N/A", ""]) t.strictSame(factsOf(content), [[], []]);
});

t.test("signal strengths count only in dB-Hz", async (t) => {
  const strengths = (values, header) => {
    const satellites = Object.fromEntries(values.map((value, index) => [`G0${index + 1}`, [2e7, 1e8, value]]));
    const { epochs, dropped } = read({ header, epochs: one(satellites) });
    return [Object.values(epochs[0].signals).filter(({ cn0 }) => cn0 > 0).length, dropped.length];
  };
  t.strictSame(strengths([48, 35, 22, 41]), [4, 0]);
  t.strictSame(strengths([48, 35, 255, 41]), [3, 0], "one wild value");
  t.strictSame(strengths([480, 60, 220, 41]), [0, 1], "volts to volts");
  t.strictSame(strengths([9, 7, 5, 8]), [0, 1], "a scale of 1 to 9");
  t.strictSame(strengths([48, 35, 22, 41], [headerLine("AMU", "SIGNAL STRENGTH UNIT")]), [0, 1]);
});

t.test("what goes into no epoch is counted", async (t) => {
  const epochs = one({ G01: [1, 2, 3], L05: [1], G70: [1], E01: [1] });
  t.strictSame(read({ types: { G: ["C1C", "L1C", "C0?"] }, epochs }).dropped, [
    "unknown satellite G70 1",
    "unknown satellite L05 1",
    "no types E01 1",
    "unknown signal G C0? 1",
  ]);
});

t.test("a list of types that does not fit its count or its records is named", async (t) => {
  t.match(read({}, (text) => text.replace("G    6", "G    7")).notices, [
    /announces 7 observation types for G but lists 6/,
  ]);
  t.match(read({ types: { G: ["C1C", "L1C"] } }).notices, [/15 lines hold more values than the header has types/]);
  t.throws(() => read({ version: 2.11 }, (text) => text.replace("     6    C1", "    11    C1")), /announces 11/);
  t.throws(() => read({ types: { L: ["C1C"] } }), /only satellites with the letter L/);
});

t.test("an epoch line may stand a column off", async (t) => {
  const epochs = sampleEpochs(
    3,
    Array.from({ length: 14 }, (_, index) => `G${10 + index}`),
  );
  for (const version of [2.11, 3.04]) {
    for (const shifted of ["0  014", "0  0  14", "0 0 14", "00  0 14"]) {
      t.strictSame(
        read({ version, epochs }, (text) => text.replaceAll("0  0 14", shifted)),
        read({ version, epochs }),
        shifted,
      );
    }
  }
});

t.test("second 60 of a file in UTC is the leap second", async (t) => {
  const change = (text) => text.replace(/> 2021.{22}/, "> 2016 12 31 23 59 60.0000000");
  t.equal(read({ system: "R" }, change).epochs[0].time, calendarSeconds(2017, 1, 1, 0, 0, 17));
});

t.test("non-breaking spaces change nothing", async (t) => {
  const orbit = files.navigationFile([files.navigationRecord("G01", files.KEPLER_NUMBERS)]);
  const precise = files.sp3File([{ G01: [15000, -20000, 9000, 12] }]);
  const biases = async (path) => readBiases(await openInput(path), (notice) => t.fail(notice.message));
  for (const [text, reader] of [
    ...[orbit, precise, observationFile({ marker: "à B" })].map((text) => [text, decodeFile]),
    ...[files.DCB_FILE, files.SINEX_FILE, files.IONEX_FILE].map((text) => [text, biases]),
  ]) {
    for (const encoding of ["utf8", "latin1", "utf16le"]) {
      const changed = Buffer.from(text.replaceAll(" ", "\u00A0"), encoding);
      t.strictSame(await reader(saved(t, changed)), await reader(saved(t, text)), encoding);
    }
  }
});

t.test("endless blank lines are refused early", async (t) => {
  for (const text of [observationFile(), files.sp3File([]), files.DCB_FILE]) {
    const input = await openInput(saved(t, gzipSync(text + "\n".repeat(2e5))));
    await t.rejects(input.kind === "dcb" ? readBiases(input, () => {}) : decodeFile(input.name), /100000 blank lines/);
  }
});

t.test("a navigation file without a usable orbit says what it holds", async (t) => {
  const text = files.navigationFile([files.navigationRecord("I02", files.KEPLER_NUMBERS)]);
  t.match(decode("navigation", text).notices, [/only orbits that are not used \(NavIC\)/]);
});
