// The calibration in flares, storms and under trees, on a spare receiver, and across changes of signals.
import t from "tap";
import * as layout from "../../../dist/assembly/contract/layout.js";
import { bandOf, parseSatellite } from "../../../dist/host/model/names.js";
import {
  honestShare,
  learnedState,
  processEdited,
  quantile,
  resets,
  rmsError,
  scored,
} from "../../support/calibration.js";
import { byKey, keyOf, processBytes, rms } from "../../support/pipeline.js";
import { simulatedBytes } from "../../support/simulation.js";

const HOUR_S = 3600;
const systems = ["G", "E"];
const yesterday = { systems, durationS: 24 * HOUR_S };
const today = { systems, start: new Date("2025-03-21T03:09:42Z") };
const state = learnedState(yesterday);
const stateUnderTrees = learnedState({ ...yesterday, trees: true });
const RATES = [
  ["30 s", { intervalMs: 30000, durationS: 5 * HOUR_S }],
  ["1 Hz", { intervalMs: 1000, durationS: HOUR_S, navigation: "changes" }],
];

/** An `onEpoch` edit. `change(values, offset)` gets each signal between these seconds of the run. */
function between(fromS, untilS, change) {
  let start;
  return (epoch) => {
    start ??= epoch.time;
    if (epoch.time - start < fromS || epoch.time - start >= untilS) return;
    for (let index = 0; index < epoch.count; index++) change(epoch.values, epoch.offset(index));
  };
}

for (const [rate, timing] of RATES) {
  t.test(`a disturbed sky resets nothing and leaves sigma honest, at ${rate}`, async (t) => {
    const skies = { flare: { flares: [{ afterS: 1800, tec: 15 }] }, storm: { storm: true, plumeTec: 100 } };
    for (const [name, sky] of Object.entries(skies)) {
      const { run, records } = scored({ ...today, ...timing, ...sky }, state);
      t.same(resets(run), [], name);
      // A first epoch in a plume has the model's level, and a sigma to match.
      const errorTec = rmsError(records.filter(({ ageS }) => ageS >= 300));
      t.ok(errorTec < 2, `${name}: ${errorTec.toFixed(2)} TECU`);
      t.ok(honestShare(records) > 0.95, `${name}: ${honestShare(records)} within 2 sigma`);
    }
  });

  t.test(`a site under trees leans on its good rays, at ${rate}`, async (t) => {
    const { run, records } = scored({ ...today, ...timing, trees: true }, stateUnderTrees);
    const tailTec = quantile(
      records.map(({ error }) => Math.abs(error)),
      0.99,
    );
    t.same(resets(run), []);
    t.ok(
      rmsError(records) < 7 && tailTec < 35,
      `${rmsError(records).toFixed(2)} TECU, 99 % within ${tailTec.toFixed(1)}`,
    );
    t.ok(honestShare(records) > 0.95, `${honestShare(records)} within 2 sigma`);
  });
}

t.test("a spare receiver is found without a serial number, and the same one is kept", async (t) => {
  for (const station of ["B", "D", "F", "SIM"]) {
    const { run, records } = scored({ ...today, station, durationS: 3 * HOUR_S }, state, 300);
    const late = records.filter(({ ageS }) => ageS >= HOUR_S);
    t.match(resets(run), station === "SIM" ? { length: 0 } : [{ message: /receiver's biases/ }], station);
    t.ok(rmsError(late) < (station === "SIM" ? 2 : 7), `${station}: ${rmsError(late).toFixed(2)} TECU`);
    t.ok(honestShare(records) > 0.85, `${station}: ${honestShare(records)} within 2 sigma, from the first epoch`);
  }
});

t.test("a jump far beyond the prior is found too", async (t) => {
  const biasJumps = [{ target: "receiver", afterS: 0, metres: -20 }];
  const { run, records } = scored({ ...today, biasJumps, durationS: 2 * HOUR_S }, state, 300);
  const errorTec = rmsError(records.filter(({ ageS }) => ageS >= HOUR_S));
  t.match(resets(run), [{ message: /receiver's biases/ }]);
  t.ok(errorTec < 7, `${errorTec.toFixed(2)} TECU`);
});

t.test("an arc on other signals starts where the last one ended", async (t) => {
  const bytes = simulatedBytes({ ...today, intervalMs: 30000, durationS: HOUR_S, storm: true, plumeTec: 100 });
  const clean = processBytes(bytes, { state });
  const withoutL2 = between(1800, HOUR_S, (values, at) => {
    if (values[at + layout.MEAS_SATELLITE] < parseSatellite("R01") && bandOf(values[at + layout.MEAS_SIGNAL]) === 2)
      values[at + layout.MEAS_PHASE_CYCLES] = Number.NaN;
  });
  const wanted = byKey(clean.ofType("tec"));
  const records = processEdited(bytes, { onEpoch: withoutL2 }, { state }).ofType("tec");
  const leaps = records
    .filter(({ sat, signals, el }) => sat[0] === "G" && signals === "1C-5Q" && el > 20)
    .map((record) => record.stec - wanted.get(keyOf(record)).stec);
  t.ok(leaps.length > 100 && rms(leaps) < 2, `${rms(leaps).toFixed(2)} TECU over ${leaps.length} records`);
});

t.test("ninety seconds of bad code leave no trace an hour later", async (t) => {
  const bytes = simulatedBytes({ ...today, intervalMs: 30000, durationS: 2 * HOUR_S });
  const spoil = (metres, seed) => (values, at) => {
    const [satellite, signal] = [layout.MEAS_SATELLITE, layout.MEAS_SIGNAL].map((column) => values[at + column]);
    values[at + layout.MEAS_CODE_M] += metres * Math.sin((12.9 + seed) * satellite + 7.7 * signal);
  };
  const cases = [
    ["in a cold start's first epochs", undefined, 0, 150, 3],
    ...[0, 2, 7, 9].map((seed) => [`in a restart's first epochs, seed ${seed}`, state, 0, 150, 1, seed]),
    ["the same, by metres", state, 0, 5, 1],
    ["in mid-arc", state, 1800, 150, 0.3],
  ];
  for (const [name, from, afterS, metres, mostTec, seed = 0] of cases) {
    const options = { state: from, intervalS: 300, maskDeg: 20 };
    const wanted = byKey(processBytes(bytes, options).ofType("tec"));
    const run = processEdited(bytes, { onEpoch: between(afterS, afterS + 90, spoil(metres, seed)) }, options);
    const apart = (field) =>
      rms(
        run
          .ofType("tec")
          .slice(-40)
          .map((one) => one[field] - wanted.get(keyOf(one))[field]),
      );
    t.ok(apart("stec") < mostTec, `${name}: ${apart("stec").toFixed(2)} TECU`);
    t.ok(apart("levelledTec") < 1, `${name}: levelledTec ${apart("levelledTec").toFixed(2)} TECU`);
    t.same(resets(run), [], name);
  }
});

t.test("a satellite's bias that rose between two passes is relearned under a calm sky", async (t) => {
  const night = { systems, start: new Date("2025-03-21T12:59:42Z"), durationS: 6 * HOUR_S };
  const { sat } = scored(night, state, 300).records.find(({ ageS, el }) => ageS >= 3 * HOUR_S && el > 65);
  const { run, records } = scored({ ...night, biasJumps: [{ target: sat, afterS: 0, metres: -4 }] }, state, 300);
  const own = records.filter((record) => record.sat === sat);
  t.ok(resets(run).every(({ message }) => message.includes(sat)));
  t.ok(Math.abs(own.at(-1).error) < 4, `${sat}: ${own.at(-1).error.toFixed(1)} TECU at the end of its pass`);
});
