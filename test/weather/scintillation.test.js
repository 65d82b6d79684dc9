import t from "tap";
import { LIGHT_SPEED } from "../support/pipeline.js";
import { assertNear, GPS_SKY, noise, secondOf, watch, wave } from "./support.js";

/** The slant TEC that advances L1's phase by one radian. */
const TEC_PER_RAD = (LIGHT_SPEED * 1575.42e6) / (2 * Math.PI * 40.3e16);
const shaking = (sigmaRad, second, periodS = 2) => 20 + wave(Math.SQRT2 * sigmaRad * TEC_PER_RAD, periodS, second);
/** A cheap oscillator: some radians of sigma-phi. */
const clockM = (second) => wave(0.3, 3, second) + 0.02 * noise(second);
const calm = (second) => ({ rangeM: clockM(second) });

function minute(run, sat, endS = 120, signal = "1C") {
  return run.ofType("scint").find((r) => r.sat === sat && r.signal === signal && Math.round(secondOf(r)) === endS);
}
const worstSigmaPhi = (run) => Math.max(...GPS_SKY.map(({ sat }) => minute(run, sat).sigmaPhi));

for (const rateHz of [10, 25]) {
  t.test(`sigma-phi follows a sixth-order Butterworth at 0.1 Hz, at ${rateHz} Hz`, async (t) => {
    const periodsS = [2, 10, 12];
    const run = watch(120, 1 / rateHz, (second, index) => ({
      ...calm(second),
      tec: index < 3 ? shaking(0.5, second, periodsS[index]) : 20,
    }));
    for (const [index, periodS] of periodsS.entries()) {
      const wanted = 0.5 / Math.sqrt(1 + (periodS / 10) ** 12);
      assertNear(t, minute(run, GPS_SKY[index].sat).sigmaPhi, wanted, 0.002, `a period of ${periodS} s`);
    }
    assertNear(t, minute(run, "G01", 120, "2L").sigmaPhi, (0.5 * 1575.42) / 1227.6, 0.002, "L2");
    t.match(minute(run, "G04"), { sigmaPhi: 0, rateHz, lockS: 120, el: 45, az: 300, cn0: 50 });
    t.equal(minute(run, "G01", 60).sigmaPhi, undefined, "none while the filter settles");
  });
}

t.test("S4 loses its noise part, and the rounding's only where C/N0 is rounded", async (t) => {
  const swing = (mean, db, second) => mean + (Math.round(second * 10) % 2 ? db : -db);
  const levels = [(s) => swing(50, 1, s), (s) => swing(50.03125, 1, s), (s) => swing(30.03125, 2, s), () => 41];
  const run = watch(60, 0.1, (second, index) => ({ cn0: levels[index % 4](second) }));
  // Two powers 2 dB apart give tanh(0.1 ln 10) = 0.2263, and 4 dB apart 0.4305. Noise: 0.0312 and 0.3028.
  const wanted = { G01: Math.sqrt(0.2263 ** 2 - 0.0312 ** 2 - 0.0665 ** 2), G02: 0.2241, G03: 0.306, G04: 0 };
  for (const [sat, s4] of Object.entries(wanted)) assertNear(t, minute(run, sat, 60).s4, s4, 0.002, sat);
});

const rangeRateM = (index) => 0.2 * (index - 4);
const HARMLESS = {
  "a slip of one cycle": (second, index) => ({ cycles: index === 0 && second > 80 ? 1 : 0 }),
  "a slip of half a cycle": (second, index) => ({ cycles: index < 2 && second > 80 ? -0.5 : 0 }),
  "missing epochs": (second) => (second > 80 && second < 81.5 ? undefined : {}),
  "one satellite's missing epochs, with a slip among them": (second, index) =>
    index > 0 || second < 80 ? {} : second < 81.5 ? undefined : { cycles: 1 },
  // The instant of measurement moves too, which each satellite feels by its own range rate.
  "a clock step": (second, index) =>
    second > 80 ? { rangeM: clockM(second) + 299792.458 + rangeRateM(index) / 5 } : {},
  "a clock step in the codes alone": (second, index) =>
    second > 80 ? { rangeM: clockM(second) + rangeRateM(index) / 5, codeM: 299792.458 } : {},
};
for (const [name, fault] of Object.entries(HARMLESS)) {
  t.test(`${name} is no scintillation`, async (t) => {
    const run = watch(
      120,
      0.1,
      (second, index) => fault(second, index) && { ...calm(second), ...fault(second, index) },
    );
    assertNear(t, worstSigmaPhi(run), 0, 0.01, "sigma-phi");
  });
}

t.test("a clock step among the first epochs leaves no lasting harm", async (t) => {
  for (const stepS of [0.35, 0.45, 0.55]) {
    const run = watch(120, 0.1, (second, index) => ({
      rangeM: second > stepS ? 299792.458 : 0,
      tec: index === 0 ? shaking(0.5, second) : 20,
    }));
    assertNear(t, minute(run, "G01").sigmaPhi, 0.5, 0.005, `after ${stepS} s`);
  }
});

t.test("strong scintillation that sets in at once is not taken for slips", async (t) => {
  const run = watch(180, 0.1, (second, index) => ({ tec: index === 0 && second > 70 ? shaking(1.5, second) : 20 }));
  assertNear(t, minute(run, "G01", 180).sigmaPhi, 1.5, 0.005, "sigma-phi");
});

t.test("an index that cannot be trusted is left out", async (t) => {
  const run = watch(120, 0.1, (second, index) => {
    if (index === 0) return { lostLock: second === 90 };
    if (index === 1) return { cycles: Math.floor(Math.max(second - 60, 0) / 10) };
    return index === 2 && second > 70 && second < 90 ? undefined : {};
  });
  t.match(minute(run, "G01"), { s4: 0, sigmaPhi: undefined, lockS: 30 }, "after a loss of lock");
  t.match(minute(run, "G02"), { s4: 0, sigmaPhi: undefined }, "with many slips");
  t.equal(minute(run, "G03"), undefined, "with a third of the minute missing");
  const few = watch(120, 0.1, calm, { sky: GPS_SKY.slice(0, 4) });
  t.match(minute(few, "G01"), { s4: 0, sigmaPhi: undefined }, "with too few satellites to find the oscillator");
  const jitter = watch(120, 0.1, calm, { tagS: (second) => (second % 2 === 1 ? 0.001 : 0) });
  t.match(minute(jitter, "G01"), { s4: 0, sigmaPhi: undefined }, "with time tags that jitter");
});

t.test("a shaking antenna gives no sigma-phi, no alert, and one piece of advice", async (t) => {
  const run = watch(180, 0.1, (second, index) => ({ rangeM: (index - 3.5) * wave(0.015, 2, second) }));
  t.notOk(run.ofType("scint").some((record) => "sigmaPhi" in record));
  t.same(run.alerts, []);
  t.equal(run.ofType("event").filter(({ message }) => /antenna moves/.test(message)).length, 1);
});

t.test("below 10 Hz it says once what is needed, if scint records were asked for", async (t) => {
  const advice = (run) => run.ofType("event").filter(({ message }) => /10 Hz/.test(message));
  const slow = watch(130, 0.2, calm);
  t.match(advice(slow), { length: 1, 0: { message: /at 5 Hz/ } });
  t.same(slow.ofType("scint"), []);
  t.match(advice(watch(300, 30, calm)), { length: 1, 0: { message: /every 30 s/ } });
  t.same(advice(watch(300, 30, calm, { records: ["event"] })), []);
});

t.test("the scintillation alert", async (t) => {
  const on = (count, untilS) => (second, index) => ({
    tec: index < count && second < untilS ? shaking(0.7, second) : 20,
  });
  const two = watch(120, 0.1, on(2, 999), { records: [] });
  const start = { kind: "scintillation", state: "start", level: "severe", value: 0.7, sats: "G01 G02" };
  t.match(two.alerts, { length: 2, 0: start, 1: { state: "end", message: /data stopped/ } }, "two satellites at once");
  t.match(
    watch(180, 0.1, on(1, 999)).alerts.map((alert) => secondOf(alert)),
    [180],
    "one, in its second minute",
  );
  t.same(watch(180, 0.1, on(1, 120)).alerts, [], "not one satellite for one minute");
  t.same(watch(120, 0.1, on(2, 999), { scintillationSigmaPhi: 0.8 }).alerts, [], "not below the threshold");
  const jammed = watch(120, 0.1, (second) => ({ cn0: second % 20 < 10 ? 50 : 42 }));
  t.ok(minute(jammed, "G01").s4 > 0.6);
  t.same(jammed.alerts, [], "not for fades that leave the phases alone");
});

t.test("an ISMR row", async (t) => {
  const run = watch(120, 0.1, (second, index, signal) => ({
    tec: second / 100 + (index === 1 ? shaking(0.5, second, 1) : 20),
    cn0: signal === "2L" ? 44 : Math.round(second * 10) % 2 ? 49 : 51,
  }));
  const rows = run.ismr.trimEnd().split("\n");
  t.same([rows.length, new Set(rows.map((row) => row.split(",").length))], [16, new Set([62])]);
  const cells = rows[9].split(",").map((cell) => cell.trim());
  const columns = (first, last) => cells.slice(first - 1, last).join(" ");
  t.equal(columns(1, 6), "2296 302520 2 0 100 70", "time, satellite and direction");
  t.equal(columns(7, 14), "50.1 0.226 0.073 0.500 0.500 0.500 0.500 0.500", "signal 1");
  t.same([cells[17], cells[19], cells[21], cells[23]], Array(4).fill("0.150"), "the changes of TEC");
  assertNear(t, Number(cells[14]), 2 * 0.16237 * 20.9, 0.002, "code less carrier");
  t.equal(columns(25, 32), "120 0 120 44.0 0.020 2.000 nan 44.0", "locks, SI and signal 2");
  t.equal(columns(46, 62), Array(17).fill("nan").join(" "), "no third signal");
});
