import t from "tap";
import * as layout from "../../dist/assembly/contract/layout.js";
import { parseSatellite } from "../../dist/host/model/names.js";
import { ReceiverDecoder } from "../../dist/host/protocols/decoder.js";
import { collectingPipeline, LIGHT_SPEED, processBytes, processEpochs, signal } from "../support/pipeline.js";
import { simulatedBytes } from "../support/simulation.js";

const SATS = ["G01", "G02", "G03", "G04", "G05"];
const L2_M = LIGHT_SPEED / 1227.6e6;
const warnings = (run) =>
  run.ofType("event").flatMap(({ message }) => (/no orbits|clock/.test(message) ? [] : message));
const count = (run, sat) => run.ofType("tec").filter((record) => record.sat === sat).length;
const secondOf = ({ time }) => (Date.parse(time) - Date.parse("2024-01-09T23:59:42Z")) / 1000;

/** 40 epochs 30 s apart, with each satellite's second signal put through `change(second, first, sat, time)`. */
function withSecondSignal(change, epochs = 40) {
  const pair = (sat, second) => {
    const [first, other] = ["1C", "2W"].map((name) => signal(sat, name, second, { tec: 20 + second / 200 }));
    return [first, { ...other, ...change(other, first, sat, second) }];
  };
  return processEpochs(epochs, (second) => SATS.flatMap((sat) => pair(sat, second)), { stepS: 30 });
}

t.test("a phase at the wrong rate is withheld, and the rate is named", async (t) => {
  for (const [factor, named] of [
    [L2_M, /0.244 times .* in metres/],
    [2, /2.000 times/],
    [1176.45 / 1227.6, /0.958 times/],
  ]) {
    const run = withSecondSignal(({ phaseCycles }, _, sat) => sat === "G02" && { phaseCycles: phaseCycles * factor });
    t.strictSame([count(run, "G02"), count(run, "G01")], [3, 40]);
    t.match(warnings(run), [new RegExp(`does not follow the code on G02 \\(GPS 2W\\).*${named.source}`)]);
  }
});

t.test("a frozen phase is used again once it moves", async (t) => {
  const run = withSecondSignal(
    (_, __, sat, second) => sat === "G01" && second >= 300 && second < 600 && { phaseCycles: 1e8 },
  );
  const seconds = run.ofType("tec").flatMap((record) => (record.sat === "G01" ? secondOf(record) : []));
  t.strictSame(
    [seconds.filter((second) => second >= 480 && second < 600), seconds.filter((second) => second > 600).length],
    [[], 19],
  );
});

t.test("an inverted phase that started anywhere is turned round after one step", async (t) => {
  const run = withSecondSignal(({ phaseCycles }) => ({ phaseCycles: 12345 + 9e7 - phaseCycles }));
  const last = run.ofType("tec").slice(-5);
  t.ok(last.every(({ arc, phaseTec }) => arc === 2 && Math.abs(phaseTec - 25.85) < 0.01));
  t.match(warnings(run), [/runs against the code/]);
});

t.test("a copy is withheld from its first epoch, or soon after it begins, and no longer than it lasts", async (t) => {
  const copying = (from, until) =>
    withSecondSignal(
      (_, first, sat, second) => sat === "G03" && second >= from && second < until && { codeM: first.codeM },
    );
  t.strictSame(
    [count(copying(0, 1e9), "G03"), count(copying(0, 300), "G03"), count(copying(300, 600), "G03")],
    [0, 30, 37],
  );
  t.strictSame([count(copying(300, 330), "G03"), warnings(copying(300, 330))], [40, []], "once is chance");
});

t.test("codes that have changed places are named", async (t) => {
  const swapped = (sat, second) => {
    const [first, other] = ["1C", "2W"].map((name) => signal(sat, name, second, { tec: 20 + second / 60 }));
    return [
      { ...first, codeM: other.codeM },
      { ...other, codeM: first.codeM },
    ];
  };
  const run = processEpochs(80, (second) => SATS.flatMap((sat) => swapped(sat, second)), { stepS: 30 });
  t.match(warnings(run), [/code TEC runs against phase TEC/]);
});

t.test("every satellite with many signals fits into the core's memory", async (t) => {
  const names = { G: "1C 1W 2W 2L 5Q", R: "1C 1P 2C 2P", E: "1C 5Q 6C 7Q 8Q", C: "1P 2I 5P 6I 7I", J: "1C 2L 5Q" };
  const all = (second) => {
    const letter = "GRECJ"[second % 5];
    const sats = Array.from({ length: 64 }, (_, index) => letter + String(index + 1).padStart(2, "0"));
    return sats.flatMap((sat) => names[letter].split(" ").map((name) => signal(sat, name, second, { channel: 1 })));
  };
  const { pipeline } = processEpochs(10, all);
  t.strictSame([pipeline.epochs, pipeline.epoch.values.length], [10, layout.EPOCH_LENGTH]);
});

t.test("steps of the clock are no fault on a satellite that hardly moves", async (t) => {
  const pair = (second) =>
    ["1C", "2W"].map((name) => signal("G01", name, 0, { codeM: 299792.458 * Math.floor(second / 600) }));
  t.strictSame(warnings(processEpochs(120, pair, { stepS: 30 })), []);
});

t.test("a clock that only the codes follow is no fault", async (t) => {
  for (const clockM of [(second) => 40 * second, (second) => 299792.458 * Math.floor(second / 30)]) {
    const pair = (sat, second) => ["1C", "2W"].map((name) => signal(sat, name, second, { codeM: clockM(second) }));
    const run = processEpochs(20, (second) => SATS.flatMap((sat) => pair(sat, second)), { stepS: 30 });
    t.strictSame([run.ofType("tec").length, warnings(run)], [100, []]);
  }
});

t.test("codes with a lost scale factor are named", async (t) => {
  const scaled = (sat, name, second) => {
    const { codeM, phaseCycles, ...rest } = signal(sat, name, second);
    return { ...rest, codeM: codeM / 10, phaseCycles: phaseCycles / 10 };
  };
  const run = processEpochs(3, (second) =>
    SATS.flatMap((sat) => ["1C", "2W"].map((name) => scaled(sat, name, second))),
  );
  t.match(warnings(run), [/codes are far too short/]);
});

t.test("every measurement is counted under one reason", async (t) => {
  const signals = (second) => [
    ...["1C", "2W", "5Q"].map((name) => signal("G01", name, second)),
    signal("G02", "1C", second),
    ...(second < 40 ? ["1C", "2C"].map((name) => signal("R01", name, second)) : []),
    signal("E01", "1C", second),
    { ...signal("E01", "5Q", second), phaseCycles: Number.NaN },
    signal("S23", "1C", second),
  ];
  const run = processEpochs(100, signals);
  t.strictSame(
    run.pipeline.diagnosis.entries().map(({ reason, system, count }) => `${reason}, ${system}: ${count}`),
    [
      "record without direction, GPS: 200",
      "other signals used, GPS: 100",
      "system not processed, SBAS: 100",
      "no GLONASS channel, GLONASS: 80",
      "no phase, Galileo: 100",
      "one frequency, GPS: 100",
      "one frequency, Galileo: 100",
    ],
  );
  t.match(warnings(run), [
    /GLONASS gives no TEC/,
    /E01: a band has code but no carrier phase \(Galileo 5Q\)/,
    /G02: only one frequency/,
    /SBAS is not/,
  ]);
});

const SKY = simulatedBytes({ durationS: 3600, intervalMs: 30000, systems: ["G", "R"] });
const CLEAN = processBytes(SKY);
const inView = (letter) => CLEAN.ofType("tec").findLast(({ sat, el }) => sat[0] === letter && el > 25 && el < 60).sat;
const lastOf = (run, sat) => run.ofType("tec").findLast((record) => record.sat === sat);

/** `changes` may alter each epoch's rows, its time and each ephemeris. */
function processChanged({ row = () => {}, shiftS = 0, orbit = (same) => same, hasPosition = true }) {
  const run = collectingPipeline();
  const { pipeline } = run;
  const base = Object.getPrototypeOf(pipeline);
  pipeline.onEphemeris = (ephemeris) => base.onEphemeris.call(pipeline, orbit(ephemeris));
  if (!hasPosition) pipeline.onPosition = () => {};
  pipeline.onEpoch = () => {
    const { epoch } = pipeline;
    epoch.values[layout.EPOCH_TIME] += shiftS;
    for (let index = 0; index < epoch.count; index++) row(epoch.values.subarray(epoch.offset(index)));
    base.onEpoch.call(pipeline);
  };
  new ReceiverDecoder(pipeline).push(SKY);
  pipeline.finish();
  return run;
}

t.test("the account holds two measurements for each record, also between samples", async (t) => {
  const run = processBytes(simulatedBytes({ durationS: 600, systems: ["G", "E"] }));
  const entries = run.pipeline.diagnosis.entries();
  const sum = (wanted) => entries.reduce((total, { reason, count }) => total + (reason === wanted ? count : 0), 0);
  const directed = run.ofType("tec").filter(({ el }) => el !== undefined).length;
  t.strictSame(
    [sum("record"), sum("record without direction")],
    [2 * directed, 2 * (run.ofType("tec").length - directed)],
  );
  t.ok(sum("below the mask") > 0);
});

t.test("an orbit that contradicts the range gives no direction, with or without a position", async (t) => {
  const sat = inView("G");
  const orbit = (one) => (one.satellite === parseSatellite(sat) ? { ...one, m0: one.m0 + 0.5 } : one);
  for (const hasPosition of [true, false]) {
    const run = processChanged({ orbit, hasPosition });
    t.match(warnings(run)[0], new RegExp(`broadcast orbit of ${sat} contradicts the measured range`));
    t.ok(run.ofType("tec").every((record) => record.sat !== sat || record.el === undefined));
    t.ok(Math.abs(lastOf(run, inView("R")).el - lastOf(CLEAN, inView("R")).el) < 0.02);
  }
});

t.test("time tags on another scale are named", async (t) => {
  t.match(warnings(processChanged({ shiftS: -18 }))[0], /time tags are 18 s early/);
  t.match(warnings(processChanged({ shiftS: 3600 })).join(), /fit no position/);
});

t.test("a GLONASS channel is taken from whichever source fits the phase", async (t) => {
  const sat = inView("R");
  const wrong = (channel) => (channel > 0 ? channel - 5 : channel + 5);
  const row = (values) => {
    if (values[layout.MEAS_SATELLITE] === parseSatellite(sat))
      values[layout.MEAS_CHANNEL] = wrong(values[layout.MEAS_CHANNEL]);
  };
  const orbit = (one) => (one.satellite === parseSatellite(sat) ? { ...one, channel: wrong(one.channel) } : one);
  for (const [changes, message] of [
    [{ row }, /disagree on the frequency channel/],
    [{ orbit }, /disagree on the frequency channel/],
    [{ row, orbit }, /shows another frequency channel/],
  ]) {
    const run = processChanged(changes);
    t.match(warnings(run).join(), message);
    t.equal(lastOf(run, sat).codeTec, lastOf(CLEAN, sat).codeTec);
  }
});

t.test("a phase that is another's with an offset is found within a quarter of an hour", async (t) => {
  const sat = inView("G");
  let first;
  const row = (values) => {
    if (values[layout.MEAS_SATELLITE] !== parseSatellite(sat)) return;
    if (values[layout.MEAS_SIGNAL] < 64) first = values[layout.MEAS_PHASE_CYCLES];
    else if (values[layout.MEAS_SIGNAL] < 96) values[layout.MEAS_PHASE_CYCLES] = (first * 60) / 77 + 1000;
  };
  const run = processChanged({ row });
  t.match(warnings(run)[0], new RegExp(`only repeats the first on ${sat}`));
  t.ok(run.ofType("tec").filter((record) => record.sat === sat && record.signals === "1C-2L").length < 30);
});

t.test("a rough sky raises no alarm", async (t) => {
  const rough = { storm: true, plumeTec: 150, trees: true, flares: [{ afterS: 600, tec: 20 }] };
  const scintillation = { s4: 1, sigmaPhiRad: 1, afterS: 0, lengthS: 7200 };
  const run = processBytes(simulatedBytes({ durationS: 7200, intervalMs: 30000, ...rough, scintillation }));
  t.strictSame(
    warnings(run).filter((message) => /phase|orbit|channel|repeats|time tags/.test(message)),
    [],
  );
});
