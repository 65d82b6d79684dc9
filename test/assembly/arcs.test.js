import t from "tap";
import { byKey, LIGHT_SPEED, processBytes, processEpochs, share, signal } from "../support/pipeline.js";
import { simulated } from "../support/simulation.js";

const SKY = ["G01", "G05", "G09", "G14", "G22", "G30"];
const gps = (sat, second, first = {}, other = first) => [
  signal(sat, "1C", second, first),
  signal(sat, "2W", second, other),
];
/** A whole sky, in which G01 has the errors that `errorsAt` gives for its two signals. */
const sky = (errorsAt) => (second) =>
  SKY.flatMap((sat) => gps(sat, second, ...(sat === "G01" ? errorsAt(second) : [])));
const ofG01 = (run, type) => run.ofType(type).filter(({ sat }) => sat === "G01");
const distinct = (records, name) => [...new Set(records.map((record) => record[name]))];
const spread = (records, name) => Math.max(...distinct(records, name)) - Math.min(...distinct(records, name));

t.test("each pair has its own frequencies", async (t) => {
  const pairs = [
    ["G01", "1C", "2W"],
    ["G02", "1C", "5Q"],
    ["E01", "1C", "7Q"],
    ["C20", "2I", "6I"],
    ["R26", "1C", "2C", -7],
    ["R03", "1C", "3Q", 6],
    ["J02", "1C", "2L"],
  ];
  const run = processEpochs(1, () =>
    pairs.flatMap(([sat, a, b, channel]) => [b, a].map((name) => signal(sat, name, 0, { tec: 42, channel }))),
  );
  t.same(
    run
      .ofType("tec")
      .map(({ sat, signals, codeTec }) => [sat, signals, codeTec])
      .sort(),
    pairs.map(([sat, a, b]) => [sat, `${a}-${b}`, 42]).sort(),
  );
});

t.test("what is no pair gives no TEC, and says why", async (t) => {
  const cause = (...signals) =>
    processEpochs(1, () => signals.map(([sat, name]) => signal(sat, name, 0))).pipeline.explainNoTec();
  t.match(cause(["G01", "1C"], ["E02", "1C"]), /single-frequency.*GPS 1C; Galileo 1C/);
  t.match(cause(["C20", "2I"], ["C20", "1P"]), /far enough apart.*BeiDou 1P 2I/);
  t.match(cause(["R01", "1C"], ["R01", "2C"]), /channels are unknown/);
});

t.test("a code without a phase is not chosen", async (t) => {
  const run = processEpochs(1, () => [{ ...signal("G01", "1W", 0), phaseCycles: Number.NaN }, ...gps("G01", 0)]);
  t.same(distinct(run.ofType("tec"), "signals"), ["1C-2W"]);
});

t.test("the pair is stable while a better signal flickers, and a change starts an arc", async (t) => {
  const hasPrecise = (second) => second < 10 || (second < 300 ? second % 20 < 10 : true);
  const run = processEpochs(500, (second) => [
    ...gps("G01", second).slice(0, hasPrecise(second) ? 2 : 1),
    signal("G01", "2L", second),
  ]);
  t.ok(run.ofType("tec").length >= 450, "waiting for it costs few records");
  t.same(
    run.ofType("arc").map(({ signals, reason }) => `${signals} ${reason}`),
    ["1C-2W signals", "1C-2L signals", "1C-2W end"],
  );
});

t.test("a pair is kept through a short dropout, and left after a long one", async (t) => {
  for (const [stepS, missing, reasons] of [
    [1, 20, ["end"]],
    [30, 1, ["end"]],
    [1, 40, ["signals", "end"]],
    [30, 3, ["signals", "end"]],
  ]) {
    const isAway = (second) => second >= 10 * stepS && second < (10 + missing) * stepS;
    const run = processEpochs(
      12 + missing,
      (second) => [...gps("G01", second).slice(0, isAway(second) ? 1 : 2), signal("G01", "5Q", second)],
      { stepS },
    );
    t.same(
      run.ofType("arc").map(({ reason }) => reason),
      reasons,
      `${missing} epochs of ${stepS} s`,
    );
  }
});

t.test("smoothing does not diverge when the ionosphere changes", async (t) => {
  const errorsAt = (second) => [
    { tec: 20 + second / 20, codeM: second % 2 ? 0.5 : -0.5, cycles: -1000 },
    { tec: 20 + second / 20, cycles: 77 },
  ];
  const run = processEpochs(1200, sky(errorsAt));
  t.ok(Math.abs(ofG01(run, "tec").at(-1).levelledTec - (20 + 1199 / 20)) < 0.01);
  t.match(ofG01(run, "arc"), [{ n1: 1000, n2: -77, epochs: 1200, mp1: 0.5, mp2: 0 }]);
});

t.test("a loss of lock starts an arc, also when it is flagged while the other signal is away", async (t) => {
  const run = processEpochs(30, (second) =>
    gps("G01", second, { lostLock: second === 10 }, {}).slice(0, second === 10 ? 1 : 2),
  );
  t.same(distinct(run.ofType("arc"), "reason"), ["lock", "end"]);
});

t.test("a short gap continues an arc and a long one ends it", async (t) => {
  const run = processEpochs(400, (second) =>
    (second > 50 && second < 55) || (second > 100 && second < 300) ? [] : gps("G01", second),
  );
  t.same(
    run.ofType("arc").map(({ reason }) => reason),
    ["gap", "end"],
  );
});

t.test("sure slips are repaired, and half a cycle is not", async (t) => {
  for (const [first, other] of [
    [1, 1],
    [9, 7],
    [77, 60],
    [-1, 0],
    [123456, -7],
  ]) {
    const run = processEpochs(
      200,
      sky((second) => (second < 100 ? [] : [{ cycles: first }, { cycles: other }])),
    );
    t.match(ofG01(run, "arc"), [{ repairs: 1, epochs: 200 }], `${first}, ${other}`);
    t.ok(spread(ofG01(run, "tec"), "phaseTec") < 0.002);
  }
  const half = processEpochs(
    200,
    sky((second) => (second < 100 ? [] : [{ cycles: 0.5 }, {}])),
  );
  t.same(distinct(ofG01(half, "arc"), "reason"), ["slip", "end"]);
});

t.test("at 30 s, slips that only one test can see end the arc or are repaired", async (t) => {
  for (const [first, other] of [
    [1, 1],
    [9, 7],
  ]) {
    const run = processEpochs(
      200,
      sky((second) => (second < 3000 ? [] : [{ cycles: first }, { cycles: other }])),
      { stepS: 30 },
    );
    const arcs = ofG01(run, "arc");
    t.equal(arcs.length + arcs[0].repairs, 2, `${first}, ${other}`);
  }
});

t.test("one wild code is no slip, and does not enter the smoothing", async (t) => {
  for (const stepS of [1, 30]) {
    const run = processEpochs(
      100,
      sky((second) => [{ codeM: second === 50 * stepS ? 80 : 0 }, {}]),
      { stepS },
    );
    t.equal(ofG01(run, "arc").length, 1);
    t.ok(spread(ofG01(run, "tec"), "levelledTec") < 0.002);
  }
});

t.test("a clock step of 1 ms is no slip", async (t) => {
  for (const [name, inPhases, stepS] of [
    ["codes", false, 1],
    ["codes and phases", true, 1],
    ["codes at 30 s", false, 30],
    ["both at 30 s", true, 30],
  ]) {
    const stepped = (second, hertz) =>
      second < 50 * stepS ? {} : { codeM: LIGHT_SPEED / 1000, cycles: inPhases ? hertz / 1000 : 0 };
    const run = processEpochs(
      100,
      (second) => SKY.flatMap((sat) => gps(sat, second, stepped(second, 1575.42e6), stepped(second, 1227.6e6))),
      { stepS },
    );
    t.same(
      run.ofType("arc").map(({ repairs }) => repairs),
      SKY.map(() => 0),
      name,
    );
    t.ok(spread(run.ofType("tec"), "levelledTec") < 0.002);
    t.equal(run.ofType("event").filter(({ kind }) => kind === "clock step").length, 1);
  }
});

t.test("ROTI is the deviation of the rate of TEC, and a slip leaves no spike in it", async (t) => {
  const wave = (second) => ({ tec: 30 + (second % 60 ? 0.25 : 0) });
  const waving = ofG01(
    processEpochs(
      40,
      sky((second) => [wave(second)]),
      { stepS: 30 },
    ),
    "tec",
  );
  t.equal(waving.at(-1).roti, 0.5);
  t.equal(waving[2].roti, undefined, "too few rates yet");
  const slipping = ofG01(
    processEpochs(
      60,
      sky((second) => [{ cycles: second < 900 ? 0 : 40.5 }, {}]),
      { stepS: 30 },
    ),
    "tec",
  );
  t.ok(slipping.every(({ roti }) => !(roti > 0.01)));
});

t.test("simulated slips at 1 Hz: 99 % are found, and no missed one moves phase TEC by 0.6 TECU", async (t) => {
  const { bytes, truth } = simulated({ durationS: 1800, slipsPerHour: 40 });
  const run = processBytes(bytes);
  const [records, truths] = [byKey(run.ofType("tec")), byKey(truth.filter(({ type }) => type === "tec"))];
  const secondBefore = ({ sat, time }) => `${sat} ${new Date(Date.parse(time) - 1000).toISOString()}`;
  const slips = truth.flatMap((slip) => {
    const [now, before] = [records.get(`${slip.sat} ${slip.time}`), records.get(secondBefore(slip))];
    if (slip.type !== "slip" || !now || !before) return [];
    const cycles = now.signals.split("-").map((name) => slip.cycles[name] ?? 0);
    const trueStep = truths.get(`${slip.sat} ${slip.time}`).stec - truths.get(secondBefore(slip)).stec;
    const moved = now.arc === before.arc ? Math.abs(now.phaseTec - before.phaseTec - trueStep) : 0;
    return cycles.some(Boolean)
      ? [{ ...slip, kind: String(cycles), arc: before.arc, broke: now.arc !== before.arc, moved }]
      : [];
  });
  // A slip inside an arc was found if the arc counts a repair for it.
  const repairs = new Map(run.ofType("arc").map(({ sat, arc, repairs }) => [`${sat} ${arc}`, repairs]));
  for (const slip of slips.filter(({ broke }) => !broke)) {
    const left = repairs.get(`${slip.sat} ${slip.arc}`);
    slip.repaired = left > 0 && slip.moved < 0.3;
    if (slip.repaired) repairs.set(`${slip.sat} ${slip.arc}`, left - 1);
  }
  const found = ({ broke, repaired }) => broke || repaired;
  const hidden = slips.filter(({ flagged }) => !flagged);
  t.ok(share(hidden, found) >= 0.99, `${share(hidden, found)} of ${hidden.length} unflagged slips`);
  for (const kind of ["1,1", "9,7"]) {
    const some = hidden.filter((slip) => slip.kind === kind);
    t.ok(some.length >= 10 && share(some, found) >= 0.99, `${share(some, found)} of ${some.length} slips of ${kind}`);
  }
  t.ok(Math.max(...slips.map(({ moved }) => moved)) <= 0.6);
  const breaks = run.ofType("arc").filter(({ reason }) => reason === "slip" || reason === "lock").length;
  t.ok(breaks <= truth.filter(({ type }) => type === "slip").length, "next to no false alarms");
});
