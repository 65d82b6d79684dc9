import fc from "fast-check";
import t from "tap";
import { OrbitFeed } from "../../dist/host/core/orbit-feed.js";
import { OrbitStore } from "../../dist/host/core/orbit-store.js";
import { satelliteName } from "../../dist/host/model/names.js";
import { openOrbits, readOrbits } from "../../dist/host/pipeline/inputs.js";
import { dataPath, needsData } from "../support/environment.js";
import { collectingPipeline } from "../support/pipeline.js";
import { compileProbe } from "../support/probe.js";

const core = await compileProbe();
const near = (t, found, wanted, tolerance, name) =>
  t.ok(Math.abs(found - wanted) <= tolerance, `${name}: ${found} is ${wanted}`);
const number = (min, max) => fc.double({ min, max, noNaN: true });

t.test("Sunehra's Tables 1 and 2", async (t) => {
  const PRINTED_TEC = 0.015;
  const tables = [
    {
      codes: [23822957.758, 23822962.0774],
      phases: [-5352732.112, -4170965.6244],
      codeTec: 41.12,
      own: [125190418.072, 97550957.734, 40.41],
      bernese: [125190416.888, 97550956.376, 41.43],
    },
    {
      codes: [21639441.203, 21639444.3734],
      phases: [-18561100.926, -14463178.4534],
      codeTec: 30.18,
      own: [113715979.795, 88609841.704, 29.48],
      bernese: [113715980.074, 88609841.547, 30.35],
    },
  ];
  for (const { codes, phases, codeTec, own, bernese } of tables) {
    for (const [free1, free2, tec] of [own, bernese]) {
      near(t, core.sunehraTec(...phases, free1 - phases[0], free2 - phases[1]), tec, PRINTED_TEC, "equation 14");
    }
    core.sunehraSolve(...codes, ...phases);
    near(t, core.values[2], codeTec, PRINTED_TEC, "unsmoothed codes give the codes' TEC");
    // The paper smoothed its codes, which moves the ambiguities by some cycles.
    near(t, phases[0] + core.values[0], own[0], 10, "equation 12");
    near(t, phases[1] + core.values[1], own[1], 10, "equation 13");
  }
});

t.test("Spits and Warnant's wavelengths and TEC per wide-lane cycle", async (t) => {
  for (const [middleHz, wanted] of [
    [1227.6e6, [5.861, 0.862, 12.2]],
    [1207.14e6, [9.768, 0.814, 11.3]],
  ]) {
    core.lanes(1575.42e6, middleHz, 1176.45e6);
    for (const [index, tolerance] of [0.0005, 0.0005, 0.05].entries())
      near(t, core.values[index], wanted[index], tolerance, "lane");
  }
});

t.test("Klobuchar's model has its night floor and its peak at 14:00 local time", async (t) => {
  const TEC_PER_NS = 1.8463;
  core.values.set([20e-9, 0, 0, 0, 90000, 0, 0, 0]);
  near(t, core.klobuchar(45, 0, 2 * 3600), 5 * TEC_PER_NS, 0.01, "night");
  near(t, core.klobuchar(45, 0, 14 * 3600), 25 * TEC_PER_NS, 0.01, "afternoon");
  near(t, core.klobuchar(45, -150, 1000 * 86400), 25 * TEC_PER_NS, 0.01, "afternoon, far to the west");
});

t.test("the median equals that of a sort", async () => {
  const agrees = (list) => {
    core.values.set(list);
    return core.medianOf(list.length) === list.toSorted((a, b) => a - b)[list.length >> 1];
  };
  fc.assert(fc.property(fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 1, maxLength: 64 }), agrees), {
    seed: 1,
  });
});

t.test("geodetic coordinates survive the way to ECEF and back, at the poles too", async () => {
  const survives = (latitude, longitude, height) => {
    core.geodeticRoundTrip(latitude, longitude, height);
    return Math.abs(core.values[0] - latitude) < 1e-9 && Math.abs(core.values[2] - height) < 1e-4;
  };
  fc.assert(fc.property(number(-90, 90), number(-180, 180), number(-500, 9000), survives), {
    seed: 2,
    examples: [[90, 0, 0]],
  });
});

t.test("least squares recovers a parabola, and refuses too few points", async (t) => {
  core.values.set([-2, -1, 0, 1, 3].flatMap((x) => [x, 4 - 2 * x + 0.5 * x * x]));
  t.ok(core.fitParabola(5));
  for (const [power, wanted] of [4, -2, 0.5].entries()) near(t, core.values[power], wanted, 1e-12, "coefficient");
  core.values.set([1, 1, 2, 2]);
  t.notOk(core.fitParabola(2));
});

t.test("the sparse Kalman filter equals the textbook's dense one", async () => {
  const SIZE = 13;
  const slots = [...Array(SIZE).keys()];
  const slot = fc.nat(SIZE - 1);
  const step = fc.tuple(
    fc.constantFrom("observe", "observe", "observe", "mix", "scale", "renew"),
    slot,
    slot,
    number(-1, 1),
    number(-5, 5),
  );
  const agrees = (steps) => {
    let x = slots.map((i) => i);
    let p = slots.map((i) => slots.map((j) => (i === j ? i + 1 : 0)));
    const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
    const transform = (a, row) => {
      const f = slots.map((i) => (i === a ? row : slots.map((j) => Number(i === j))));
      x = f.map((r) => dot(r, x));
      p = f.map((r) =>
        f.map((s) =>
          dot(
            r,
            p.map((q) => dot(q, s)),
          ),
        ),
      );
    };
    const unit = (a, factor) => slots.map((i) => (i === a ? factor : 0));
    core.kalmanClear();
    for (const i of slots) core.kalmanAdd(i, i + 1);
    for (const [kind, a, b, factor, value] of steps) {
      const row = slots.map((i) => unit(a, 1)[i] + unit(b, factor)[i]);
      if (kind === "observe") {
        core.kalmanObserve(a, 1, b, factor, value, 0.5);
        const gain = p.map((r) => dot(r, row));
        const [total, innovation] = [dot(gain, row) + 0.5, value - dot(row, x)];
        x = x.map((state, i) => state + (gain[i] * innovation) / total);
        p = p.map((r, i) => r.map((covariance, j) => covariance - (gain[i] * gain[j]) / total));
      } else if (kind === "mix" && a !== b) {
        core.kalmanMix(a, b, factor);
        transform(a, row);
      } else if (kind === "scale") {
        core.kalmanScale(a, factor);
        transform(a, unit(a, factor));
      } else if (kind === "renew") {
        core.kalmanRemove(a);
        core.kalmanAdd(value, 2);
        transform(a, unit(a, 0));
        [x[a], p[a][a]] = [value, 2];
      }
    }
    return slots.every(
      (i) =>
        Math.abs(core.kalmanState(i) - x[i]) < 1e-9 &&
        slots.every((j) => Math.abs(core.kalmanCovariance(i, j) - p[i][j]) < 1e-9),
    );
  };
  fc.assert(fc.property(fc.array(step, { maxLength: 40, size: "max" }), agrees), { seed: 3 });
});

async function orbitsOf(name) {
  const { pipeline } = collectingPipeline();
  await readOrbits(await openOrbits([dataPath("days/2020-177", name)]), pipeline);
  return pipeline.orbits;
}

const PRECISE = "GRG0MGXFIN_20201770000_01D_15M_ORB.SP3.gz";
const samplesOf = (store, satellite) => store.samples[satellite];
const missM = ({ positionM }) => Math.hypot(...positionM.map((value, axis) => value - core.values[axis]));

t.test("healthy broadcast orbits within 15 minutes of their reference time agree with SP3", needsData, async (t) => {
  const [broadcast, precise] = [await orbitsOf("ESBC00DNK_R_20201770000_01D_MN.rnx.gz"), await orbitsOf(PRECISE)];
  const misses = { G: [], E: [], R: [] };
  for (const satellite of precise.satellites) {
    for (const sample of samplesOf(precise, satellite)) {
      const ephemeris = broadcast.ephemerisAt(satellite, sample.time);
      if (ephemeris?.health !== 0 || Math.abs(ephemeris.toe - sample.time) > 900) continue;
      const alone = new OrbitStore();
      alone.addEphemeris(ephemeris);
      new OrbitFeed(core, alone).advance(sample.time);
      misses[satelliteName(satellite)[0]].push(core.orbitAt(satellite, sample.time) ? missM(sample) : Infinity);
    }
  }
  for (const [system, mostM] of [
    ["G", 4],
    ["E", 4],
    ["R", 8],
  ]) {
    t.ok(misses[system].length > 300, `${system}: many samples`);
    t.ok(Math.max(...misses[system]) <= mostM, `${system}: ${Math.max(...misses[system]).toFixed(2)} m`);
  }
});

t.test("SP3 reaches one interval past its last sample, and no further", needsData, async (t) => {
  const samples = samplesOf(await orbitsOf(PRECISE), 0);
  const [last, shortened] = [samples.at(-1), new OrbitStore()];
  for (const sample of samples.slice(0, -1)) shortened.addSample(sample);
  new OrbitFeed(core, shortened).advance(last.time);
  t.ok(core.orbitAt(0, last.time));
  t.ok(missM(last) < 3, `${missM(last).toFixed(2)} m from the sample that was left out`);
  t.notOk(core.orbitAt(0, last.time + 3 * 86400));
});
