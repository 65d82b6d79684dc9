// Slips and a disturbed sky, against the simulator's truth.
import t from "tap";
import { LIGHT_SPEED } from "../../support/pipeline.js";
import { simulated } from "../../support/simulation.js";
import { replayWithFaults, scoreSlips } from "../../support/slips.js";

const FAST = { systems: ["G", "R"], durationS: 600, slipsPerHour: 80 };
const SLOW = { systems: ["G", "R"], intervalMs: 30000, durationS: 4 * 3600, slipsPerHour: 4 };
const HIGH_RATE = { systems: ["G"], intervalMs: 20, durationS: 50, slipsPerHour: 0 };
const STRONG = { s4: 0.9, sigmaPhiRad: 1.2, afterS: 35, lengthS: 1e4 };
const FAR_OFF = { position: { latitudeDeg: 36.02, longitudeDeg: 140.02, heightM: 0 } };
const L2_PER_L1 = 1227.6 / 1575.42;

const breaksOf = (run) => run.ofType("arc").filter(({ reason, repairs }) => reason === "slip" || repairs > 0);
const highest = (truth, letter) =>
  truth.filter(({ type, sat }) => type === "tec" && sat[0] === letter).reduce((a, b) => (b.el > a.el ? b : a)).sat;

t.test("slips are found, and nothing else ends an arc", async (t) => {
  const cases = [
    ["a flare", { flares: [{ afterS: 150, tec: 15 }] }],
    ["a storm", { storm: true, plumeTec: 150 }],
    ["trees", { trees: true }],
    ["scintillation", { scintillation: STRONG }],
    ["a position 3 km off", {}, FAR_OFF],
  ];
  for (const [rate, base, leastFound] of [
    ["1 Hz", FAST, 0.99],
    ["30 s", SLOW, 0.965],
  ]) {
    for (const [name, settings, options] of cases) {
      const { bytes, truth } = simulated({ ...base, ...settings });
      const { slips, missed, falseAlarms } = scoreSlips(replayWithFaults(bytes, options), truth);
      t.ok(slips > 70 && 1 - missed / slips >= leastFound, `${name} at ${rate}: ${missed} of ${slips} missed`);
      // A slip in an arc's first epochs, before any orbit is known, ends it late.
      t.ok(falseAlarms <= 1, `${falseAlarms} false alarms`);
    }
  }
});

t.test("on a moving antenna the other tests take over", async (t) => {
  const { bytes, truth } = simulated({ ...FAST, moveM: 200 });
  const { slips, missed, falseAlarms } = scoreSlips(replayWithFaults(bytes), truth);
  t.ok(slips > 100 && missed <= 2 && falseAlarms <= 1, `${missed} of ${slips} missed, ${falseAlarms} false alarms`);
});

t.test("a flare of 15 TECU in three minutes breaks no arc, and `phaseTec` has all of it", async (t) => {
  for (const intervalMs of [1000, 30000]) {
    const flares = [{ afterS: 600, tec: 15 }];
    const { bytes, truth } = simulated({ systems: ["G"], durationS: 840, intervalMs, slipsPerHour: 0, flares });
    const run = replayWithFaults(bytes);
    const sat = highest(truth, "G");
    const rise = (records, name) => {
      const own = records.filter((record) => record.type === "tec" && record.sat === sat);
      return own.at(-1)[name] - own[0][name];
    };
    t.same(breaksOf(run), []);
    t.ok(rise(truth, "stec") > 10 && Math.abs(rise(run.records, "phaseTec") - rise(truth, "stec")) < 0.2);
  }
});

t.test("a jump of a satellite's clock, or of its code alone, ends no arc", async (t) => {
  const { bytes, truth } = simulated({ ...SLOW, durationS: 1800, slipsPerHour: 0 });
  const sat = highest(truth, "G");
  const hertz = { "1C": 1575.42e6, "2L": 1227.6e6, "5Q": 1176.45e6 };
  for (const jump of [
    (signal) => ({ codeM: 3, cycles: (3 * hertz[signal]) / LIGHT_SPEED }),
    (signal) => ({ codeM: signal === "1C" ? 8 : 0 }),
  ]) {
    const fault = (name, signal, second) => (name === sat && second > 900 ? jump(signal) : undefined);
    t.same(breaksOf(replayWithFaults(bytes, { fault })), []);
  }
});

t.test("a slip of all satellites at once is no flare", async (t) => {
  const { bytes } = simulated({ ...SLOW, systems: ["G"], durationS: 1200, slipsPerHour: 0 });
  const fault = (_, signal, second) => ({ cycles: signal === "2L" && second >= 900 ? 1 : 0 });
  const run = replayWithFaults(bytes, { fault });
  t.equal(breaksOf(run).length, run.ofType("arc").filter(({ reason }) => reason === "end").length);
});

t.test("at 50 Hz", async (t) => {
  const { bytes, truth } = simulated({ ...HIGH_RATE, scintillation: STRONG });
  const sat = highest(truth, "G");
  const breaksWith = (cyclesAt) =>
    breaksOf(replayWithFaults(bytes, { fault: (name, ...rest) => ({ cycles: name === sat ? cyclesAt(...rest) : 0 }) }));
  const ramp = (second, lengthS) => Math.min(Math.max((second - 45) / lengthS, 0), 1);
  t.same(
    breaksWith(() => 0),
    [],
    "strong scintillation breaks no arc",
  );
  t.same(
    breaksWith((signal, second) => (signal === "2L" ? 0.5 * ramp(second, 0.04) : 0)),
    [],
    "nor does a deep fade that turns one phase by half a cycle",
  );
  const diffraction = (signal, second) =>
    second < 38 ? 0 : 0.12 * Math.sin((second - 38) * (signal === "1C" ? 9 : 9 * L2_PER_L1));
  t.same(breaksWith(diffraction), [], "nor diffraction, which moves each phase its own way");
  t.match(
    breaksWith((signal, second) => (signal === "2L" ? ramp(second, 0.2) : 0)),
    [{ sat, reason: "slip" }],
    "a slip that takes ten epochs is found",
  );
});

t.test("a signal that keeps slipping by half cycles", async (t) => {
  const settings = { ...SLOW, systems: ["G", "R"], durationS: 2 * 3600, slipsPerHour: 0 };
  const halves = (second) => Math.round(2.4 * Math.sin(second * second)) / 2;
  const rough = (records) => records.filter(({ roti }) => roti > 0.5).length;
  const { bytes, truth } = simulated(settings);
  const sat = highest(truth, "G");

  const fault = (name, signal, second) => ({
    cycles: name === sat && signal === "2L" && second < 1200 ? halves(second) : 0,
  });
  const run = replayWithFaults(bytes, { fault });
  const own = run.ofType("tec").filter((record) => record.sat === sat);
  t.same(
    [own[0], own[30], own.at(-1)].map(({ signals }) => signals),
    ["1C-2L", "1C-5Q", "1C-2L"],
    "gives way, and is tried again",
  );
  t.match(
    run.ofType("event").filter(({ kind }) => kind === "slips"),
    [{ message: /2L.*another pair/ }],
  );
  t.equal(rough(own), 0);

  for (const navigation of ["changes", "none"]) {
    const fault = (name, signal, second) => ({ cycles: signal === "2C" ? halves(second + Number(name.slice(1))) : 0 });
    const run = replayWithFaults(simulated({ ...settings, navigation }).bytes, { fault });
    t.match(
      run.ofType("event").filter(({ kind }) => kind === "slips"),
      [{ message: /2C.*no other pair/ }],
    );
    t.equal(
      rough(run.ofType("tec")),
      0,
      `leaves no trace in roti where there is no other pair, with orbits: ${navigation}`,
    );
  }
});
