import t from "tap";
import { assertNear, GPS_SKY, NOON, noise, obliquity, secondOf, skyOf, watch, wave } from "./support.js";

const outline = ({ alerts }) => alerts.map((alert) => `${alert.kind} ${alert.state} ${secondOf(alert)}`);
const kinds = ({ alerts }) => alerts.filter(({ state }) => state === "start").map(({ kind }) => kind);
const ramp = (second, fromS, lengthS) => Math.min(Math.max((second - fromS) / lengthS, 0), 1);
/** Measurements of a vertical TEC over a little noise. */
const vertical =
  (tecAt, sky = GPS_SKY) =>
  (second, index) => ({
    tec: (20 + tecAt(second, index)) * obliquity(sky[index].el) + 0.006 * noise(second, index),
  });

/** 2 TECU a minute, for three minutes. */
const flaring = (second) => 6 * ramp(second, 900, 180);

for (const stepS of [30, 1]) {
  t.test(`a flare has one start and one end, and raises nothing else, with epochs ${stepS} s apart`, async (t) => {
    const run = watch(2100, stepS, vertical(flaring), { records: ["alert"] });
    t.same(outline(run), ["flare start 930", "flare end 1650"]);
    t.match(run.alerts, [{ level: "moderate", sats: /^G01 G02 .* G08$/ }, { level: "severe" }]);
    // The Sun is 22 degrees from the zenith: (cos 22° + 0.2) / 1.2 = 0.94.
    assertNear(t, run.alerts[1].value, 2 / 0.94, 0.06, "the peak under an overhead Sun");
    t.same(run.records, run.alerts);
  });
}

t.test("what is no flare", async (t) => {
  const flares = (measure, options) => kinds(watch(1200, 30, measure, options)).filter((kind) => kind === "flare");
  t.same(flares(vertical(flaring), { start: NOON - 43200 }), [], "at night");
  t.same(flares(vertical((second) => -flaring(second))), [], "a fall");
  t.same(flares(vertical((second, index) => (index % 3 ? flaring(second) : 0))), [], "a rise on five rays of eight");
  t.same(
    flares((second) => ({ tec: 20 + second / 1000, cycles: -3 * ramp(second, 900, 120) })),
    [],
    "an antenna that turns",
  );
  t.same(watch(1800, 30, vertical(flaring), { flareRate: 3 }).alerts, [], "nor anything else, below the threshold");
});

t.test("an alert ends when the data does, or stops for long", async (t) => {
  const cut = watch(1020, 30, vertical(flaring));
  t.match(cut.inForce, { length: 1, 0: { kind: "flare", state: "start", level: "severe", time: cut.alerts[0].time } });
  t.same(outline(cut), ["flare start 930", "flare end 1020"]);
  const gap = watch(1500, 30, (second, index) => (second <= 990 || second > 1400) && vertical(flaring)(second, index));
  t.same([outline(gap), gap.inForce], [["flare start 930", "flare end 990"], []]);
  t.match(gap.alerts[1].message, /the data stopped/);
});

const pulse =
  (amplitude, count, periodS = 240, fromS = 1800) =>
  (second, index) => {
    const sinceS = second - fromS - 60 * index;
    return index < count && sinceS > 0 && sinceS < 3 * periodS ? wave(amplitude, periodS, sinceS) : 0;
  };

t.test("a pulse on some rays is a disturbance", async (t) => {
  const run = watch(5400, 30, vertical(pulse(0.3, 3)));
  t.match(run.alerts, { length: 2, 0: { kind: "disturbance", level: "moderate" }, 1: { sats: "G01 G02 G03" } });
  assertNear(t, secondOf(run.alerts[0]), 2100, 150, "the start");
  t.match(run.alerts[1].message, /period of about 4 min, seen on 3 satellites/);
  assertNear(t, run.alerts[1].value, 0.3, 0.01, "the amplitude");
  t.ok(kinds(watch(3000, 30, vertical(pulse(1.5, 3)))).includes("disturbance"), "also one that raises ROTI");
  t.same(kinds(watch(3000, 30, vertical(pulse(0.3, 1)))), [], "not on one ray");
  t.same(kinds(watch(3000, 30, vertical(pulse(0.1, 3)))), [], "not below the threshold");
});

t.test("a long wave needs more amplitude and most of the sky, and is no flare", async (t) => {
  const swell = (amplitude, count, periodS) => (second, index) =>
    index < count
      ? Math.sin((Math.PI / 2) * ramp(second, 7200, 7200)) ** 2 * wave(amplitude, periodS, second - 60 * index)
      : 0;
  const longWave = (...shape) => kinds(watch(18000, 30, vertical(swell(...shape)), { start: NOON - 14400 }));
  t.same(longWave(6, 8, 1920), ["disturbance"]);
  t.same(longWave(0.8, 8, 1920), [], "too small for its period");
  t.same(longWave(3, 2, 3840), [], "on two rays");
});

t.test("waves that the site always has are no disturbance, unless they are severe", async (t) => {
  const always = (amplitude, periodS) =>
    kinds(
      watch(
        3600,
        30,
        vertical((second, index) => wave(amplitude, periodS, second + 67 * index)),
      ),
    );
  t.same([always(0.6, 480), always(1.4, 480)], [[], ["disturbance"]]);
});

/** Steps of white noise with this ROTI, on the rays that `chosen` picks, in the second half hour. */
function rough(roti, chosen) {
  const walks = [];
  return (second, index, signal) => {
    walks[index] ??= 50;
    if (signal === "1C" && chosen(index) && second > 1800 && second <= 3600)
      walks[index] += (roti / 2) * noise(second, index);
    return { tec: walks[index] + second / 1000 };
  };
}

t.test("irregularities are rough rates on two high rays", async (t) => {
  const run = watch(
    6000,
    30,
    rough(1, (index) => index < 3),
  );
  t.match(run.alerts, { length: 2, 0: { kind: "irregularities" }, 1: { state: "end", sats: "G01 G02 G03" } });
  assertNear(t, secondOf(run.alerts[0]), 2100, 120, "the start");
  assertNear(t, secondOf(run.alerts[1]), 3600 + 1800, 180, "the end");
  t.same(
    kinds(
      watch(
        3000,
        30,
        rough(1, (index) => index === 0),
      ),
    ),
    [],
    "not on one ray",
  );
  t.same(
    kinds(
      watch(
        3000,
        30,
        rough(1, (index) => index > 5),
      ),
    ),
    [],
    "not on low rays",
  );
  const step = (second, index) => ({ tec: index < 3 && second > 900 ? 21.5 + second / 1000 : 20 + second / 1000 });
  t.same(kinds(watch(1500, 30, step)), [], "not one step");
});

t.test("what one system shows and another does not is the receiver's doing", async (t) => {
  const sky = [...skyOf("G", [80, 60, 50, 40]), ...skyOf("E", [75, 65, 55, 45])];
  t.same(
    kinds(
      watch(
        3000,
        30,
        rough(1, (index) => index < 4),
        { sky },
      ),
    ),
    [],
  );
  t.same(
    kinds(
      watch(
        3000,
        30,
        rough(1, (index) => index % 2 === 0),
        { sky },
      ),
    ),
    ["irregularities"],
  );
});

t.test("a threshold that is no positive number is refused by name", async (t) => {
  t.throws(() => watch(0, 30, () => ({}), { irregularityRoti: -1 }), /irregularityRoti must be a number above zero/);
});
