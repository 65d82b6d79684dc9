import t from "tap";
import { OrbitStore } from "../../dist/host/core/orbit-store.js";
import { parseSatellite, parseSignal } from "../../dist/host/model/names.js";
import { PublishedBiases } from "../../dist/host/pipeline/published-biases.js";
import { ReceiverDecoder } from "../../dist/host/protocols/decoder.js";
import { listener } from "../files/support.js";
import { collectingPipeline, START } from "../support/pipeline.js";
import { simulatedBytes } from "../support/simulation.js";

const { sink, said } = listener(() => 0);
new ReceiverDecoder(sink).push(simulatedBytes({ durationS: 6 * 3600, intervalMs: 300000 }));
const ORBITS = said.ephemerides;

function storeOf(orbits) {
  const store = new OrbitStore();
  for (const orbit of orbits) store.addEphemeris(orbit);
  return store;
}

const recordsOf = (satellite) => [
  ...new Map(ORBITS.filter((one) => one.satellite === satellite).map((one) => [one.toe, one])).values(),
];

t.test("a station drops the ephemerides that are too old to serve", async (t) => {
  const { pipeline } = collectingPipeline();
  const [orbit] = ORBITS;
  for (let hour = 0; hour <= 96; hour += 2) {
    pipeline.epoch.begin(START + 3600 * hour);
    pipeline.epoch.add(0, parseSignal("1C"), 2e7, 1e8);
    pipeline.onEpoch();
    pipeline.onEphemeris({ ...orbit, toe: START + 3600 * hour });
  }
  const oldestHour = (pipeline.orbits.nearestTime(0) - START) / 3600;
  t.ok(oldestHour >= 66 && oldestHour <= 72, `the oldest is of hour ${oldestHour}`);
});

t.test("sound records of every kind of orbit bear each other out", async (t) => {
  const store = storeOf(ORBITS);
  t.ok(ORBITS.every(({ satellite, toe }) => store.ephemerisAt(satellite, toe).toe === toe));
  t.equal(store.describeStrays(), undefined);
});

t.test("a record of another satellite is skipped, whether it replaces the true one or comes after it", async (t) => {
  for (const letter of "GRE") {
    const system = parseSatellite(`${letter}01`) >> 6;
    const lists = [...new Set(ORBITS.map(({ satellite }) => satellite))]
      .filter((one) => one >> 6 === system)
      .map(recordsOf);
    const own = lists.find((list) => list.length >= 3);
    const [{ satellite }, { toe }] = own;
    const stray = { ...lists.find((list) => list !== own)[0], satellite, toe };
    t.not(storeOf(own.with(1, stray)).ephemerisAt(satellite, toe), stray, letter);
    const both = storeOf([...own, stray]);
    t.strictSame([both.ephemerisAt(satellite, toe), both.describeStrays()?.includes(letter)], [own[1], true]);
  }
});

t.test("a lone record is skipped if it copies one that is borne out", async (t) => {
  const own = recordsOf(ORBITS.find(({ satellite }) => recordsOf(satellite).length > 1).satellite);
  const satellite = own[0].satellite ^ 1;
  t.equal(storeOf([...own, { ...own[0], satellite }]).ephemerisAt(satellite, own[0].toe), undefined);
});

t.test("a published bias far from the group delay is not used, and corrected codes get none", async (t) => {
  const store = storeOf(ORBITS);
  const { toe } = ORBITS[0];
  const [civil, precise, otherSignal] = ["1C", "1W", "2W"].map(parseSignal);
  const orbits = store.ephemeridesAt(toe).filter(({ satellite }) => satellite < 32);
  const rows = orbits.map(({ satellite, groupDelay1S }, index) => {
    const valueNs = 3 - 0.647e9 * groupDelay1S + (index === 0 ? 10 : 0);
    return { system: 0, satellite, signal: precise, otherSignal, valueNs };
  });
  const biases = new PublishedBiases(rows);
  biases.compareWith(store);
  const lookUp = (index, signal) => biases.satelliteNs(rows[index].satellite, signal, otherSignal, toe);
  t.strictSame([lookUp(0, precise), lookUp(1, precise), lookUp(1, civil)], [Number.NaN, rows[1].valueNs, Number.NaN]);
  biases.setCorrections({ corrected: [], aligned: [0] });
  t.equal(lookUp(1, civil), rows[1].valueNs);
  biases.setCorrections({ corrected: [0], aligned: [] });
  t.strictSame(lookUp(1, precise), Number.NaN);
});
