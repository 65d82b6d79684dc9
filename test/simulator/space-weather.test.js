import t from "tap";
import { simulated } from "../support/simulation.js";

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const deviation = (values, centre = mean(values)) => Math.sqrt(mean(values.map((value) => (value - centre) ** 2)));
const truthOf = (settings, type) =>
  simulated({ systems: ["G"], navigation: "none", ...settings }).truth.filter((record) => record.type === type);

t.test("a flare adds its TEC under the Sun in three minutes, and nothing at night", async (t) => {
  const added = (longitudeDeg) => {
    const settings = { position: { latitudeDeg: 0, longitudeDeg, heightM: 0 }, intervalMs: 30_000, durationS: 1800 };
    const quiet = truthOf(settings, "zenith");
    return truthOf({ ...settings, flares: [{ afterS: 60, tec: 15 }] }, "zenith").map((r, i) => r.vtec - quiet[i].vtec);
  };
  const noon = added(137);
  t.equal(noon[2], 0);
  t.ok(Math.abs(noon[8] - 15) < 0.2, `peak ${noon[8]}`);
  t.ok(Math.abs(noon[50] - 15 / Math.E) < 0.2, `decay ${noon[50]}`);
  t.equal(Math.max(...added(-43)), 0);
});

t.test("a plume passes within five hours, behind a steep wall", async (t) => {
  const settings = { intervalMs: 60_000, durationS: 5 * 3600 };
  const quiet = truthOf(settings, "zenith");
  const added = truthOf({ ...settings, plumeTec: 100 }, "zenith").map((r, i) => r.vtec - quiet[i].vtec);
  t.ok(Math.abs(Math.max(...added) - 100) < 2 && Math.min(...added) < 0.1);
  t.ok(Math.max(...added.slice(1).map((tec, i) => tec - added[i])) > 5);
});

t.test("scintillation has the indices that were asked for", async (t) => {
  const scintillation = { s4: 0.5, sigmaPhiRad: 0.3, afterS: -60, lengthS: 1000 };
  const records = truthOf({ scintillation, intervalMs: 100, durationS: 120 }, "tec");
  const { sat } = records.find((record) => record.scintillationRad);
  const own = records.filter((record) => record.sat === sat);
  const powers = own.map((record) => 10 ** (record.scintillationDb[0] / 10));
  t.ok(Math.abs(deviation(powers) / mean(powers) - 0.5) < 0.05);
  t.ok(Math.abs(deviation(own.map((record) => record.scintillationRad[0])) - 0.3) < 0.02);
  t.ok(records.every((record) => Boolean(record.scintillationRad) === (Number(record.sat.slice(1)) % 3 === 0)));
});

t.test("trees cover part of the sky, and signals slip there", async (t) => {
  const settings = { trees: true, slipsPerHour: 0, intervalMs: 30_000, durationS: 4 * 3600 };
  const covered = mean(truthOf(settings, "tec").map(({ foliage }) => foliage));
  t.ok(covered > 0.15 && covered < 0.7, `${covered}`);
  t.ok(truthOf(settings, "slip").length > 50);
});
