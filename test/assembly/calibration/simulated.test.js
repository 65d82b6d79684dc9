// Calibration and the third frequency, against the simulator's truth.
import t from "tap";
import { parseSatellite, parseSignal } from "../../../dist/host/model/names.js";
import { judged, resets } from "../../support/calibration.js";
import { byKey, keyOf, LIGHT_SPEED, processBytes, rms, share } from "../../support/pipeline.js";
import { simulated } from "../../support/simulation.js";

const HOUR_S = 3600;
const START = new Date("2025-03-20T08:59:42Z");
const hourOf = ({ time }) => (Date.parse(time) - START) / 3.6e6;
const slow = (hours, settings = {}) =>
  simulated({ start: START, durationS: hours * HOUR_S, intervalMs: 30000, truthIntervalS: 300, ...settings });
const rmsAfter = (records, hour) => rms(records.filter((record) => hourOf(record) >= hour).map(({ error }) => error));

t.test("it calibrates itself anywhere, with one constellation or five", async (t) => {
  const cases = [
    ["middle latitude, five systems", {}, 2],
    ["GPS alone", { systems: ["G"] }, 2.5],
    ["GLONASS alone", { systems: ["R"] }, 4],
    ["the equator", { systems: ["G", "E"], position: { latitudeDeg: 0, longitudeDeg: 100, heightM: 0 } }, 6],
    ["the South Pole", { systems: ["G", "E"], position: { latitudeDeg: -90, longitudeDeg: 0, heightM: 2800 } }, 3],
  ];
  for (const [name, settings, mostTec] of cases) {
    const { bytes, truth } = slow(12, settings);
    const run = processBytes(bytes, { intervalS: 300 });
    const records = judged(run, truth);
    t.ok(rmsAfter(records, 6) < mostTec, `${name}: ${rmsAfter(records, 6).toFixed(2)} TECU`);
    t.ok(share(records, ({ error, sigma }) => Math.abs(error) < 2 * sigma) > 0.85, `${name}: sigma is honest`);
    t.ok(
      run.ofType("tec").every(({ stec }) => !(stec <= 0)),
      `${name}: nothing is negative`,
    );
    t.same(resets(run), [], `${name}: no false alarm`);
    const overhead = new Map(truth.filter(({ type }) => type === "zenith").map(({ time, vtec }) => [time, vtec]));
    const zeniths = run.ofType("zenith").filter(({ time }) => overhead.has(time));
    t.ok(
      share(zeniths, ({ time, vtec, sigma }) => Math.abs(vtec - overhead.get(time)) < 2 * sigma) > 0.85,
      `${name}: zenith`,
    );
  }
});

t.test("the rate and the reporting interval do not matter", async (t) => {
  const at = (intervalMs, intervalS) =>
    processBytes(simulated({ start: START, systems: ["G"], durationS: 900, intervalMs, truthIntervalS: 900 }).bytes, {
      intervalS,
    }).ofType("tec");
  const [all, thinned, fast] = [at(1000, 0), at(1000, 30), byKey(at(50, 30))];
  const times = new Set(thinned.map(({ time }) => time));
  t.equal(JSON.stringify(all.filter(({ time }) => times.has(time))), JSON.stringify(thinned));
  const late = thinned.filter((record) => hourOf(record) > 0.2 && record.el > 30);
  t.ok(rms(late.map((record) => record.stec - fast.get(keyOf(record)).stec)) < 1.5, "20 Hz gives what 1 Hz gives");
});

t.test("published biases are used, and the rest estimated", async (t) => {
  const { bytes, truth } = slow(2, { systems: ["G", "E"] });
  const delays = truth.filter(({ type, sat }) => type === "bias" && sat[0] === "G");
  const published = (metres, owner) =>
    delays.flatMap((delay) =>
      Object.keys(delay.code).map((name) => ({
        system: 0,
        signal: parseSignal(name),
        valueNs: (metres(delay, name) / LIGHT_SPEED) * 1e9,
        ...owner(delay),
      })),
    );
  const ofSatellites = published(
    ({ satelliteCode }, name) => satelliteCode[name],
    ({ sat }) => ({ satellite: parseSatellite(sat) }),
  );
  const ofStation = published(
    ({ code, satelliteCode }, name) => code[name] - satelliteCode[name],
    () => ({ station: "ROOF" }),
  ).slice(0, 3);
  const run = (biases) => judged(processBytes(bytes, { station: "roof", intervalS: 300, biases }), truth);
  const [both, satellites, none] = [run([...ofSatellites, ...ofStation]), run(ofSatellites), run([])];
  t.ok(rmsAfter(both, 1) < 1, `${rmsAfter(both, 1).toFixed(2)} TECU, Galileo too`);
  t.ok(both.every(({ sat, cal }) => cal === (sat[0] === "G" ? "published" : "self")));
  const jumped = slow(8, { systems: ["G", "E"], biasJumps: [{ target: "receiver", afterS: HOUR_S, metres: -2 }] });
  const relearned = processBytes(jumped.bytes, {
    station: "roof",
    intervalS: 300,
    biases: [...ofSatellites, ...ofStation],
  });
  t.equal(resets(relearned).length, 1);
  t.ok(rmsAfter(judged(relearned, jumped.truth), 6) < 2.5, "a published bias that has jumped is not imposed again");
  t.ok(satellites.at(-1).sigma < none.at(-1).sigma && both.at(-1).sigma < satellites.at(-1).sigma);
});

t.test("memory", async (t) => {
  const world = { systems: ["G", "E"] };
  const state = processBytes(slow(12, world).bytes, { records: [] }).pipeline.exportState();
  const restart = (settings, hours = 3) => {
    const { bytes, truth } = slow(hours, { ...world, start: new Date(START.getTime() + 24 * 3.6e6), ...settings });
    const run = processBytes(bytes, { state, intervalS: 300 });
    return { run, records: judged(run, truth) };
  };

  const steady = restart({});
  t.ok(rms(steady.records.slice(0, 30).map(({ error }) => error)) < 2.5, "a restart is calibrated at once");
  t.same(resets(steady.run), []);

  const { sat } = steady.records.at(-1);
  const jumps = [
    ["a satellite, while the station was off", { target: sat, afterS: 0, metres: 3 }, sat],
    ["a satellite, in mid-arc", { target: sat, afterS: 2.5 * HOUR_S, metres: 1 }, sat],
    ["the receiver, while the station was off", { target: "receiver", afterS: 0, metres: 2 }, "receiver"],
    ["the receiver, in mid-arc", { target: "receiver", afterS: HOUR_S, metres: -1 }, "receiver"],
    ["the receiver, by far", { target: "receiver", afterS: HOUR_S, metres: 15 }, "receiver"],
  ];
  for (const [name, jump, culprit] of jumps) {
    const { run, records } = restart({ biasJumps: [jump] }, 7);
    t.match(resets(run).at(-1)?.message, culprit, name);
    t.ok(resets(run).length <= 3, `${resets(run).length} events`);
    const concerned = records.filter((record) => culprit === "receiver" || record.sat === sat);
    t.ok(
      rms(concerned.slice(-10).map(({ error }) => error)) < 3.5,
      `relearned: ${concerned.at(-1).error.toFixed(1)} TECU`,
    );
  }

  const other = restart({ receiver: "septentrio" }, 0.1);
  t.match(resets(other.run), [{ message: /receiver changed/ }], "a receiver of another model");
});

t.test("on the paper's conditions the three steps find all integers, and TEC within 0.1 TECU", async (t) => {
  const { bytes, truth } = slow(24, { systems: ["G", "E"], ideal: true, slipsPerHour: 0 });
  const run = processBytes(bytes, { intervalS: 300 });
  const truths = truth.filter(({ type }) => type === "tec");
  // Step 3 presumes a dual-frequency TEC within 6 TECU, which a cold start does not have in its first hour.
  for (const system of "GE") {
    const arcs = run
      .ofType("arc")
      .filter(({ sat, epochs, end }) => sat[0] === system && epochs >= 30 && hourOf({ time: end }) > 1);
    const isRight = ({ sat, start, end, signals, thirdSignal, fixedN1, fixedN2, fixedN3 }) => {
      const { integers } = truths.find((line) => line.sat === sat && line.time >= start && line.time <= end);
      return (
        String([...signals.split("-"), thirdSignal].map((name) => -integers[name])) ===
        String([fixedN1, fixedN2, fixedN3])
      );
    };
    t.ok(arcs.length > 30 && share(arcs, isRight) >= 0.99, `${system}: ${share(arcs, isRight)} of ${arcs.length} arcs`);
  }
  const records = judged(run, truth, "tripleTec");
  t.ok(records.length > 0.8 * judged(run, truth).length);
  t.ok(
    share(records, ({ error }) => Math.abs(error) < 0.1) >= 0.99,
    `${share(records, ({ error }) => Math.abs(error) < 0.1)} within 0.1 TECU`,
  );
});

t.test("with phase delays, tripleTec waits for a learned offset and no integer is claimed", async (t) => {
  const { bytes, truth } = slow(36, { systems: ["E"], slipsPerHour: 0 });
  const run = processBytes(bytes, { intervalS: 300 });
  const records = judged(run, truth, "tripleTec");
  t.ok(hourOf(records[0]) > 2);
  t.ok(records.length > 300 && rmsAfter(records, 12) < 2, `${rmsAfter(records, 12).toFixed(2)} TECU`);
  t.ok(run.ofType("arc").every(({ fixedN1 }) => fixedN1 === undefined));
});
