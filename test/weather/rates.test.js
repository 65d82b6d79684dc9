import t from "tap";
import { assertNear, GPS_SKY, obliquity, secondOf, watch, wave } from "./support.js";

const records = ["tec", "zenith"];
const ofSatellite = (run, sat) => run.ofType("tec").filter((record) => record.sat === sat);

t.test("rot is TECU a minute, and aatr the last hour's RMS of rot over obliquity squared", async (t) => {
  const run = watch(7200, 30, (second) => ({ tec: 20 + 0.005 * second - 0.004 * Math.max(second - 3600, 0) }), {
    records,
  });
  const g04 = ofSatellite(run, "G04");
  t.same([g04[0].rot, g04[1].rot, g04.at(-1).rot], [undefined, 0.3, 0.06]);
  const share = Math.sqrt(GPS_SKY.reduce((sum, { el }) => sum + obliquity(el) ** -4, 0) / GPS_SKY.length);
  const aatrAt = (second) => run.ofType("zenith").find((record) => secondOf(record) === second)?.aatr;
  t.equal(aatrAt(570), undefined);
  assertNear(t, aatrAt(3600), 0.3 * share, 0.001, "the first hour");
  assertNear(t, aatrAt(5400), Math.hypot(0.3, 0.06) * Math.SQRT1_2 * share, 0.001, "half of each");
  assertNear(t, aatrAt(7200), 0.06 * share, 0.001, "the second hour");
});

t.test("dtec is a third-order Butterworth high-pass at an hour, and passes no parabola", async (t) => {
  const periodsS = [240, 1200, 3600, 7200];
  const tecAt = (second, index) =>
    30 + 1e-7 * (second + 1000) ** 2 + (index < 4 ? wave(0.5, periodsS[index], second) : 0);
  const run = watch(21600, 30, (second, index) => ({ tec: tecAt(second, index) }), {
    records,
    sky: GPS_SKY.slice(0, 5),
  });
  for (const [index, periodS] of periodsS.entries()) {
    const last = ofSatellite(run, GPS_SKY[index].sat).slice(-240);
    const amplitude = Math.sqrt(last.reduce((sum, { dtec }) => sum + dtec ** 2, 0) / 120);
    assertNear(t, amplitude, 0.5 / Math.sqrt(1 + (periodS / 3600) ** 6), 0.003, `a period of ${periodS} s`);
  }
  const smooth = ofSatellite(run, "G05").map(({ dtec }) => dtec);
  t.same([new Set(smooth.slice(0, 40)), new Set(smooth.slice(40))], [new Set([undefined]), new Set([0])]);
});

t.test("neither the rate, the interval nor the mask changes a value", async (t) => {
  const measure = (second, index) => ({ tec: 20 + wave(1, 600 + 60 * index, second) });
  const values = (run) => [
    ...ofSatellite(run, "G02")
      .filter((record) => secondOf(record) % 300 === 0)
      .map(({ rot, dtec }) => [rot, dtec]),
    run.ofType("zenith").at(-1).aatr,
  ];
  const wanted = values(watch(1500, 30, measure, { records }));
  t.same(values(watch(1500, 1, measure, { records, intervalS: 300, maskDeg: 60 })), wanted);
  const dtecs = ofSatellite(watch(1500, 2, measure, { records, maskDeg: 60 }), "G02").slice(-100);
  const steps = dtecs.slice(1).map(({ dtec }, index) => Math.abs(dtec - dtecs[index].dtec));
  t.ok(Math.max(...steps) < 0.04, `dtec has no sawtooth between the samples: ${Math.max(...steps)}`);
});

t.test("no rate or trend reaches across the end of an arc", async (t) => {
  const run = watch(
    1600,
    10,
    (second) => ({ tec: 20 + second / 100, lostLock: second === 1510, cycles: second >= 1510 ? 1000 : 0 }),
    {
      records,
    },
  );
  const at = (second) => ofSatellite(run, "G01").find((record) => secondOf(record) === second);
  t.match(at(1500), { rot: 0.6, dtec: 0 });
  for (const second of [1510, 1530]) t.match(at(second), { rot: undefined, dtec: undefined });
  t.match(at(1560), { rot: 0.6, dtec: undefined });
});
