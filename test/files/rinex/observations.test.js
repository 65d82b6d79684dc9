import assert from "node:assert/strict";
import fc from "fast-check";
import t from "tap";
import { headerLine, MARKER_M, navigationFile, observationFile, sampleEpochs } from "../../support/text-files.js";
import { DAY, decode, withLine } from "../support.js";

const read = (options) => decode("observations", observationFile(options));
const one = (satellites, rest) => [{ second: 0, satellites, ...rest }];
const seconds = (said) => said.epochs.map((epoch) => epoch.time - DAY);
const firstSignals = (options) => read(options).epochs[0].signals;
const FORMS = [
  { version: 2.11 },
  { version: 3.04 },
  { version: 4.01 },
  { version: 2.11, compact: true },
  { version: 3.04, compact: true },
];

function inEveryForm(name, test) {
  t.test(name, async (t) => {
    for (const form of FORMS) t.test(`${form.version}${form.compact ? " compact" : ""}`, async (t) => test(t, form));
  });
}

inEveryForm("values are read exactly, from a file of one epoch", (t, form) => {
  const epochs = one({ G07: [21380867.281, -112357195.727, 45.25, 21380867.41, [-0.733, 1], undefined] });
  const { epochs: found, notices, receivers } = read({ ...form, epochs });
  const unknown = { doppler: Number.NaN, channel: Number.NaN };
  t.strictSame(found, [
    {
      time: DAY,
      signals: {
        "G07 1C": { code: 21380867.281, phase: -112357195.727, cn0: 45.25, lostLock: 0, ...unknown },
        "G07 2W": { code: 21380867.41, phase: -0.733, cn0: Number.NaN, lostLock: 1, ...unknown },
      },
    },
  ]);
  t.strictSame([notices, receivers], [[], [{ marker: "TEST" }]]);
});

t.test("all forms of any observations agree, wherever the chunks end", async (t) => {
  const value = fc.integer({ min: -999999999999, max: 9999999999999 }).map((thousandths) => thousandths / 1000);
  const observation = fc.option(fc.tuple(value, fc.constantFrom(" ", 0, 1, 4, 5)), { nil: undefined });
  const names = Array.from({ length: 14 }, (_, index) => `G${10 + index}`);
  const record = fc.array(observation, { minLength: 6, maxLength: 6 }).map((rest) => rest.with(0, 2e7).with(3, 2e7));
  const satellites = fc.dictionary(fc.constantFrom(...names), record, { minKeys: 1, size: "max", maxKeys: 14 });
  const property = fc.property(
    fc.array(satellites, { maxLength: 7 }),
    fc.integer({ min: 1, max: 300 }),
    (all, chunk) => {
      const epochs = all.map((satellites, index) => ({ second: index / 4, satellites }));
      const [first, ...others] = FORMS.map((form) =>
        decode("observations", observationFile({ ...form, epochs }), chunk),
      );
      assert.deepEqual([first.epochs.length, first.notices], [epochs.length, []]);
      for (const other of others) assert.deepEqual(other, first);
    },
  );
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 40 }));
});

t.test("RINEX 2 codes get RINEX 3 names, and share their band's phase", async (t) => {
  const types = ["L1", "L2", "C1", "P1", "C2", "P2", "L5", "C5", "D1", "S1"];
  const all = [1, 2, 3, 4, 5, 6, 7, 8, 9, 200];
  const signals = firstSignals({
    version: 2.11,
    types,
    epochs: one({ G01: all, R02: all, E03: all.with(3, undefined) }),
  });
  t.strictSame(
    Object.entries(signals).map(([name, { code, phase }]) => `${name} ${code} ${phase}`),
    [
      ...["G01 1C 3 1", "G01 1W 4 1", "G01 2X 5 2", "G01 2W 6 2", "G01 5X 8 7"],
      ...["R02 1C 3 1", "R02 1P 4 1", "R02 2C 5 2", "R02 2P 6 2", "E03 1C 3 1", "E03 5Q 8 7"],
    ],
  );
  t.strictSame([signals["G01 1W"].doppler, signals["G01 1W"].cn0], [9, Number.NaN], "200 is not dB-Hz");
});

t.test("a code without a phase, and BeiDou's band 1 before RINEX 3.04", async (t) => {
  const types = { G: ["C1W"], C: ["C1I", "L1I", "C1X", "L1X"] };
  const epochs = one({ G01: [1], C06: [1, 2, 3, 4] });
  t.strictSame(Object.keys(firstSignals({ version: 3.02, types, epochs })), ["G01 1W", "C06 2I", "C06 2X"]);
  t.strictSame(Object.keys(firstSignals({ version: 3.04, types, epochs })), ["G01 1W", "C06 2I", "C06 1X"]);
});

inEveryForm("blank letters, names such as `E 2` and unknown systems", (t, form) => {
  const values = [1, 2];
  const types = form.version < 3 ? ["C1", "L1"] : { G: ["C1C", "L1C"], E: ["C1C", "L1C"], T: ["C1C", "L1C"] };
  const said = read({ ...form, types, epochs: one({ " 09": values, T01: values, "E 2": values, G99: values }) });
  t.strictSame([Object.keys(said.epochs[0].signals), said.notices], [["G09 1C", "E02 1C"], []]);
});

inEveryForm("a half cycle is withheld, and a loss of lock waits for the next phase", (t, form) => {
  const epochs = sampleEpochs(5, ["G01"]);
  epochs[1].satellites.G01[1] = [1, 3];
  epochs[4].flag = 1;
  const found = read({ ...form, epochs }).epochs.map(({ signals }) => signals["G01 1C"]);
  t.strictSame(
    found.map(({ phase, lostLock }) => (Number.isNaN(phase) ? "none" : lostLock)),
    [0, "none", 1, 0, 1],
  );
});

inEveryForm("events in mid-file", (t, form) => {
  const [a, b, c, d] = sampleEpochs(4, ["G01"]);
  const fewer = form.version < 3 ? ["     1    P2", "# / TYPES OF OBSERV"] : ["G    1 C2W", "SYS / # / OBS TYPES"];
  const epochs = [
    a,
    { flag: 4, lines: [headerLine("> 2021  1  1  0  0.0 looks like an epoch", "COMMENT")] },
    { flag: 5, second: 7, lines: [] },
    b,
    { flag: 3, lines: [headerLine("OTHER", "MARKER NAME")] },
    c,
    { flag: 4, lines: [headerLine(...fewer)] },
    { ...d, satellites: { G01: [123.456] } },
  ];
  const said = read({ ...form, epochs });
  t.strictSame([seconds(said), said.notices, said.stationChanges], [[0, 30, 60, 90], [], 1]);
  t.match(said.epochs[3].signals, { "G01 2W": { code: 123.456 } });
  const miscounted = observationFile({ ...form, epochs }).replace(/ {2}4 {2}1$/m, "  4  9");
  t.strictSame(seconds(decode("observations", miscounted)), [0, 30, 60, 90], "a wrong count swallows no epoch");
});

t.test("cycle slip records are no epoch", async (t) => {
  for (const version of [2.11, 3.04]) {
    const epochs = sampleEpochs(3);
    epochs[1].flag = 6;
    t.match(read({ version, epochs }), { epochs: { length: 2 }, notices: { length: 0 } });
  }
});

t.test("time systems", async (t) => {
  const named = (name) => ({
    header: [headerLine(`  2021     1     1     0     0    0.0000000     ${name}`, "TIME OF FIRST OBS")],
  });
  const offsets = [
    named("GAL"),
    named("BDT"),
    named("GLO"),
    { system: "R" },
    { system: "C" },
    { system: "R", ...named("GPS") },
  ];
  t.strictSame(
    offsets.map((options) => seconds(read(options))[0]),
    [0, 14, 18, 18, 14, 0],
  );
});

t.test("scale factors, GLONASS channels and leap seconds", async (t) => {
  const header = [
    headerLine("G   10   1 L1C", "SYS / SCALE FACTOR"),
    headerLine("R  100", "SYS / SCALE FACTOR"),
    headerLine("  2 R01  1 R27 -7", "GLONASS SLOT / FRQ #"),
    headerLine("     4                  BDS", "LEAP SECONDS"),
  ];
  const types = { G: ["C1C", "L1C"], R: ["C1C", "L1C"] };
  const said = read({ header, types, epochs: one({ G01: [100, 200], R27: [100, 200], R02: [100, 200] }) });
  t.has(said.epochs[0].signals, { "G01 1C": { code: 100, phase: 20 }, "R27 1C": { code: 1, phase: 2, channel: -7 } });
  t.strictSame([said.epochs[0].signals["R02 1C"].channel, said.leapSeconds], [Number.NaN, [18]]);
});

t.test("the antenna is above the marker", async (t) => {
  const header = [headerLine("        2.0000        0.5000       -0.2500", "ANTENNA: DELTA H/E/N")];
  t.strictSame(read({ header, position: [6378137, 0, 0] }).positions, [[6378139, 0.5, -0.25]]);
  const [raised] = read({ header: [headerLine("       10.0000", "ANTENNA: DELTA H/E/N")] }).positions;
  // The marker is at 51.986117 degrees north.
  t.ok(Math.abs(raised[2] - MARKER_M[2] - 10 * Math.sin((51.986117 * Math.PI) / 180)) < 1e-4);
});

t.test("a position that cannot be right is named and not passed on", async (t) => {
  const faults = [
    [[0, 0, 0], /is zero/],
    [[51.98, 4.38, 74], /latitude and longitude/],
    [[3924.687, 301.132, 5001.91], /not on the Earth's surface/],
  ];
  for (const [position, fault] of faults) {
    const said = read({ position });
    t.strictSame([said.positions, said.epochs.length], [[], 5]);
    t.match(said.notices.join(), fault);
  }
});

t.test("letters with accents, in either encoding and however they were counted", async (t) => {
  const text = observationFile({ marker: "Tromsø", header: [headerLine("Zürich", "COMMENT")] });
  for (const bytes of [Buffer.from(text, "latin1"), Buffer.from(text), Buffer.from(text.replace("ø ", "ø"))]) {
    t.has(decode("observations", bytes), { receivers: [{ marker: "Tromsø" }], epochs: { length: 5 } });
  }
});

inEveryForm("files joined with cat are one stream", (t, form) => {
  const [first, second] = [sampleEpochs(4).slice(0, 2), sampleEpochs(4).slice(2)];
  const text = observationFile({ ...form, epochs: first }) + observationFile({ version: 2.11, epochs: second });
  const said = decode("observations", text + observationFile({ ...form, marker: "OTHER", epochs: [] }));
  t.strictSame([said.epochs, said.notices, said.stationChanges], [read({ epochs: sampleEpochs(4) }).epochs, [], 1]);
});

inEveryForm("a file cut anywhere gives only true values, and every whole epoch", (t, form) => {
  const text = observationFile({ ...form, epochs: sampleEpochs(3) });
  const whole = decode("observations", text).epochs;
  const twoEpochs = observationFile({ ...form, epochs: sampleEpochs(2) }).length;
  for (let length = twoEpochs; length < text.length; length += 3) {
    const said = decode("observations", text.slice(0, length));
    assert.deepEqual(said.epochs.slice(0, 2), whole.slice(0, 2));
    for (const [name, signal] of Object.entries(said.epochs[2]?.signals ?? {})) {
      for (const key of ["code", "phase"])
        assert(Number.isNaN(signal[key]) || signal[key] === whole[2].signals[name][key]);
    }
  }
  const cut = decode("observations", text.replace(form.version < 3 && !form.compact ? /(.*\n){2}$/ : /.*\n$/, ""));
  t.equal(Object.keys(cut.epochs[2].signals).length, 4);
  t.match(cut.notices, [/^damage: line \d+: the file is cut short: its last epoch has 2 of 3 satellites/]);
});

t.test("damage to plain records costs the satellite or the epoch, and is placed", async (t) => {
  const signalCounts = (said) => said.epochs.map((epoch) => Object.keys(epoch.signals).length);
  const garble = (line) => `${line.slice(0, 9)}x${line.slice(10)}`;
  const cases = [
    [3.04, 12, garble, [6, 4, 6, 6, 6], /line 12: a satellite with an unreadable/],
    [3.04, 12, () => [], [6, 4, 6, 6, 6], /line 13: an epoch breaks off after 2 of 3/],
    [3.04, 10, garble, [6, 6, 6, 6], /line 10: an epoch should begin here/],
    [3.04, 12, () => "\0".repeat(1e5), [6, 2, 6, 6, 6], /line 12: 100000 bytes without a line break/],
    [2.11, 14, garble, [6, 4, 6, 6, 6], /line 14: a satellite with an unreadable/],
    [2.11, 15, () => [], [6, 6, 6, 6], /line 19: lines are missing from an epoch/],
    [2.11, 13, () => [], [6, 6, 6, 6], /line 13: an epoch should begin here/],
  ];
  for (const [version, line, change, counts, notice] of cases) {
    const said = decode("observations", withLine(observationFile({ version }), line, change));
    t.strictSame([signalCounts(said), said.notices.length], [counts, 1]);
    t.match(said.notices[0], notice);
  }
});

t.test("a damaged Hatanaka file resumes at its next full epoch line", async (t) => {
  const phases = ({ signals }) => Object.values(signals).map((signal) => signal.phase);
  for (const version of [2.11, 3.04]) {
    const epochs = sampleEpochs(6);
    epochs[4].restart = true;
    const text = observationFile({ version, compact: true, epochs });
    const whole = decode("observations", text).epochs;
    for (const change of [() => "12x45", () => []]) {
      const said = decode("observations", withLine(text, 15, change));
      t.strictSame(said.epochs.map(phases), [whole[0], whole[4], whole[5]].map(phases));
      t.match(said.notices, [/^damage: line \d+: .*next full epoch line/]);
    }
  }
});

t.test("endless damage is counted, not listed", async (t) => {
  const text = observationFile({ epochs: sampleEpochs(100) }).replaceAll(/^(G07.....)./gm, "$1x");
  const { notices } = decode("observations", text);
  t.strictSame([notices.length, notices[10]], [11, "damage: further damaged places that were skipped: 90"]);
});

t.test("a file without epochs says why", async (t) => {
  t.match(read({ epochs: [] }).explanation, /a header but no readable epoch/);
  t.match(decode("observations", observationFile().slice(0, 200)).explanation, /ends before "END OF HEADER"/);
  t.match(read({ version: 2.11, types: ["L1"], epochs: one({ G01: [1] }) }).explanation, /no code measurement/);
  t.throws(() => decode("observations", observationFile() + navigationFile([])), /file of another kind follows/);
  t.throws(() => read({ version: 5 }), /RINEX version 5.00 is not supported/);
  t.throws(() => read({ types: {} }), /no "SYS \/ # \/ OBS TYPES" line/);
  t.throws(() => read({ types: { G: Array(129).fill("C1C") } }), /more than 128 observation types/);
  t.throws(() => read({ header: Array(20000).fill("") }), /no "END OF HEADER" within 20000 lines/);
});
