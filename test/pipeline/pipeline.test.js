import t from "tap";
import { parseSignal } from "../../dist/host/model/names.js";
import { calendarSeconds } from "../../dist/host/model/time.js";
import { PublishedBiases } from "../../dist/host/pipeline/published-biases.js";
import { Decimator, KlobucharSchedule, UtcClock } from "../../dist/host/pipeline/timing.js";
import { ReceiverDecoder } from "../../dist/host/protocols/decoder.js";
import { byKey, collectingPipeline, keyOf, processBytes, processEpochs, signal } from "../support/pipeline.js";
import { simulated, simulatedBytes } from "../support/simulation.js";

const bytes = simulatedBytes({ durationS: 200, systems: ["G", "E"] });
const messages = (run) => run.ofType("event").map(({ message }) => message);

/** Decodes the stream, with some of the pipeline's methods replaced. */
function processWith(replace, options) {
  const run = collectingPipeline(options);
  Object.assign(run.pipeline, replace(Object.getPrototypeOf(run.pipeline), run.pipeline));
  const decoder = new ReceiverDecoder(run.pipeline);
  decoder.push(bytes);
  run.pipeline.finish();
  return run;
}

t.test("--interval takes each multiple once, from tags that are milliseconds off", async (t) => {
  const taken = (times, intervalS) => times.filter(Decimator.prototype.takes, new Decimator(intervalS));
  t.same(taken([28.992, 29.992, 30.992, 59.007, 60.007], 30), [29.992, 60.007]);
  t.same(taken([29.892, 29.942, 29.992, 30.042, 30.092], 30), [29.992], "at 20 Hz");
  t.same(taken([29.5, 30.5], 30), []);
});

t.test("a broadcast count of leap seconds counts only beyond the table", async (t) => {
  const clock = new UtcClock();
  clock.broadcastLeapSeconds = 19;
  t.equal(clock.text(calendarSeconds(2008, 5, 26, 0, 0, 14)), "2008-05-26T00:00:00.000Z");
  t.equal(clock.text(calendarSeconds(2031, 1, 1, 0, 0, 19)), "2031-01-01T00:00:00.000Z");
  clock.broadcastLeapSeconds = 15;
  t.equal(clock.text(calendarSeconds(2031, 1, 1, 0, 0, 18)), "2031-01-01T00:00:00.000Z", "a cold receiver's default");
});

t.test("each day has its own Klobuchar coefficients", async (t) => {
  const schedule = new KlobucharSchedule();
  schedule.add("second", 200);
  schedule.add("first", 100);
  t.same(
    [50, 150, 250].map((time) => schedule.due(time)),
    ["first", undefined, "second"],
  );
});

t.test("a published pair may be a sum of two others, or a difference of observable-specific biases", async (t) => {
  const bias = (names, valueNs, more) => ({
    system: 0,
    satellite: 4,
    valueNs,
    signal: parseSignal(names.slice(0, 2)),
    otherSignal: names[3] && parseSignal(names.slice(3)),
    ...more,
  });
  const lookUp = (biases, names) =>
    new PublishedBiases(biases).satelliteNs(4, ...names.split("-").map(parseSignal), 1000);
  t.equal(lookUp([bias("1W-1C", 1), bias("1W-2W", 5)], "1C-2W"), 4);
  t.equal(lookUp([bias("1C", 2), bias("5Q", 9)], "1C-5Q"), -7);
  t.equal(lookUp([bias("1C-5X", 3)], "1C-5Q"), 3, "pilot and data are alike");
  t.equal(lookUp([bias("1L-5Q", 3)], "1X-5X"), 3, "on both signals");
  t.ok(Number.isNaN(lookUp([bias("1C-2W", 3)], "1C-2L")), "L2C and P(Y) are not");
  t.equal(
    lookUp([bias("1C-2W", 3, { from: 0, until: 500 }), bias("1C-2W", 6, { from: 500, until: 2000 })], "1C-2W"),
    6,
  );
});

t.test("every kind of orbit gives the true direction, BeiDou's geostationary ones included", async (t) => {
  const sky = simulated({ durationS: 120, intervalMs: 10000 });
  const truths = byKey(sky.truth.filter(({ type }) => type === "tec"));
  const placed = processBytes(sky.bytes)
    .ofType("tec")
    .filter(({ el }) => el !== undefined);
  for (const kind of ["G", "R", "E", "J", "C01", "C59", "C2"]) {
    const misses = placed
      .filter(({ sat }) => sat.startsWith(kind))
      .map((record) => {
        const { el, az } = truths.get(keyOf(record));
        return Math.max(Math.abs(record.el - el), Math.abs(((record.az - az + 540) % 360) - 180));
      });
    t.ok(misses.length > 0 && Math.max(...misses) < 0.02, `${kind}: ${Math.max(...misses)} degrees`);
  }
});

t.test("without orbits, records come with no geometry and one warning", async (t) => {
  const run = processEpochs(4000, (second) => ["1C", "2W"].map((name) => signal("G01", name, second)));
  t.same(Object.keys(run.records[0]), [
    "type",
    "station",
    "time",
    "sat",
    "signals",
    "arc",
    "codeTec",
    "phaseTec",
    "levelledTec",
  ]);
  t.match(messages(run), [/no orbits.*--nav/]);
  t.equal(messages(run).length, 1);
});

t.test("orbits of another day are named as such", async (t) => {
  const run = processWith((base, pipeline) => ({
    onEphemeris: (orbit) => base.onEphemeris.call(pipeline, { ...orbit, toe: orbit.toe - 3 * 86400 }),
  }));
  t.match(messages(run), [/orbits are of another day.*2025-03-17.*2025-03-20/]);
});

t.test("the position", async (t) => {
  const whereabouts = (run) => run.pipeline.snapshot().position;
  const isHome = ({ latitudeDeg, longitudeDeg, heightM }) =>
    Math.hypot(111e3 * (latitudeDeg - 36), 90e3 * (longitudeDeg - 140), heightM - 100) < 15;

  const own = whereabouts(processWith(() => ({ onPosition: () => {} })));
  t.ok(own.origin === "code" && isHome(own), "comes from the codes when the stream gives none");

  const misled = processWith((base, pipeline) => ({
    onPosition: ([x, y, z]) =>
      base.onPosition.call(
        pipeline,
        [y, x, z].map((value) => Math.round(value / 1e4) * 1e4),
        "declared",
      ),
  }));
  t.match(messages(misled), [/position in the input is implausible/]);
  t.ok(isHome(whereabouts(misled)), "comes from the codes when they contradict a header");

  const stuck = processWith((base, pipeline) => ({
    onPosition: ([x, y, z]) => base.onPosition.call(pipeline, [y, x, z], "fix"),
  }));
  t.ok(messages(stuck).length === 1 && isHome(whereabouts(stuck)), "or a receiver that keeps old coordinates");

  const user = processBytes(bytes, { position: { latitudeDeg: 35, longitudeDeg: 139, heightM: 0 } });
  const overridden = whereabouts(user);
  t.match(messages(user), [/143 km from --position/]);
  t.ok(overridden.origin === "user" && Math.abs(overridden.latitudeDeg - 35) < 1e-9);
});

t.test("an unhealthy satellite gets its direction and slant TEC", async (t) => {
  const run = processWith((base, pipeline) => ({
    onEphemeris: (orbit) => base.onEphemeris.call(pipeline, { ...orbit, health: 63 }),
  }));
  t.same(run.ofType("tec").at(-1), processBytes(bytes).ofType("tec").at(-1));
});

t.test("one absurd measurement does not poison the calibration", async (t) => {
  const clean = processBytes(bytes).ofType("tec").slice(-10);
  for (const [column, error] of [
    [3, 900],
    [3, -900],
    [3, 1e7],
    [4, 1e9],
    [3, Infinity],
  ]) {
    for (const victim of [35, 36, 120]) {
      const run = processWith((base, pipeline) => ({
        onEpoch() {
          if (pipeline.epochs === victim) pipeline.epoch.values[pipeline.epoch.offset(0) + column] += error;
          base.onEpoch.call(pipeline);
        },
      }));
      const moved = run
        .ofType("tec")
        .slice(-10)
        .map(({ stec }, index) => Math.abs(stec - clean[index].stec));
      t.ok(
        Math.max(...moved) < 1.5,
        `${error} at epoch ${victim} moves the others by ${Math.max(...moved).toFixed(2)} TECU`,
      );
    }
  }
});

t.test("one stray time tag costs that epoch alone, and a real jump loses none", async (t) => {
  const shifted = (shiftAt) => {
    let index = 0;
    return processWith((base, pipeline) => ({
      onEpoch() {
        pipeline.epoch.values[0] += shiftAt(index++);
        base.onEpoch.call(pipeline);
      },
    }));
  };
  for (const shiftS of [3000, -3000]) {
    const stray = shifted((index) => (index === 100 ? shiftS : 0));
    t.equal(stray.pipeline.epochs, 199);
    t.match(messages(stray), [/stray time/]);
    t.ok(stray.ofType("arc").every(({ reason }) => reason === "end"));
    t.equal(shifted((index) => (index === 1 ? shiftS : 0)).pipeline.epochs, 199, "as the second epoch");
    t.equal(
      shifted((index) => (index >= 100) * 3000 + (index === 101) * 2 * shiftS).pipeline.epochs,
      199,
      "after a gap",
    );
    for (const from of [100, 199]) t.equal(shifted((index) => (index >= from ? shiftS : 0)).pipeline.epochs, 200);
  }
});

t.test("a wild code at an arc's start shows in sigma, and is soon gone", async (t) => {
  const run = processWith((base, pipeline) => ({
    onEpoch() {
      const first = pipeline.epoch.offset(0);
      if (pipeline.epochs < 100) pipeline.epoch.values[first + 4] = Number.NaN;
      if (pipeline.epochs === 100) pipeline.epoch.values[first + 3] -= 60;
      base.onEpoch.call(pipeline);
    },
  }));
  const [found, clean] = [run, processBytes(bytes)].map((some) =>
    some.ofType("tec").filter(({ time }) => time === some.records.at(-1).time),
  );
  t.ok(found.every(({ stec, sigma }, index) => Math.abs(stec - clean[index].stec) < Math.min(sigma, 30)));
});

t.test("a snapshot and an export change no later record", async (t) => {
  const run = processWith((base, pipeline) => ({
    onEpoch() {
      base.onEpoch.call(pipeline);
      pipeline.snapshot();
      if (pipeline.epochs % 50 === 0) pipeline.exportState();
    },
  }));
  t.equal(JSON.stringify(run.records), JSON.stringify(processBytes(bytes).records));
});

t.test("state survives the way out and in, and a damaged one is refused whole", async (t) => {
  const state = JSON.parse(JSON.stringify(processBytes(bytes).pipeline.exportState()));
  const { pipeline } = collectingPipeline();
  pipeline.importState(state);
  t.same(JSON.parse(JSON.stringify(pipeline.exportState())), state);
  t.throws(() => pipeline.importState({ ...state, calibration: { ...state.calibration, covariance: "AAAA" } }));
  t.same(pipeline.exportState().calibration.states, []);
  t.throws(() => pipeline.importState({ ...state, receiver: { model: 7 } }));
});

t.test("another station's data may begin at the time at which the first one's did", async (t) => {
  const bytes = simulatedBytes({ durationS: 3, systems: ["G"] });
  const run = collectingPipeline({ maskDeg: 0 });
  const counts = [0, 1].map(() => {
    const decoder = new ReceiverDecoder(run.pipeline);
    decoder.push(bytes);
    decoder.end();
    run.pipeline.onStationChange();
    return run.records.splice(0).filter(({ type }) => type === "tec").length;
  });
  t.ok(counts[0] > 20 && counts[1] === counts[0], `${counts}`);
});
