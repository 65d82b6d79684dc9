// What only real stations can show. The data is credited in docs/accuracy.md.
import { readdirSync } from "node:fs";
import t from "tap";
import { replay } from "../../dist/host/index.js";
import { honestShare, quantile, rmsError } from "../support/calibration.js";
import { dataPath, needsData } from "../support/environment.js";
import { rms, share } from "../support/pipeline.js";
import { againstEachOther, againstReference, casesOf, secondsOf, throughStorm } from "../support/real-stations.js";

/** The records of a station over these days, with every orbit file that lies beside it. */
async function recordsOf(station, days, options) {
  const wanted = new RegExp(`^${station}|SP3|N\\.rnx|\\.20n`, "i");
  const files = days.flatMap((day) =>
    readdirSync(dataPath("days", day))
      .filter((name) => wanted.test(name))
      .map((name) => dataPath("days", day, name)),
  );
  const records = [];
  for await (const record of replay(files, options)) records.push(record);
  return records;
}
const hourOf = ({ time }) => Number(time.slice(11, 13));

const within = (t, value, least, most, name) => t.ok(value >= least && value <= most, `${name}: ${value.toFixed(2)}`);

t.test("a cold start finds the published biases' TEC", needsData, async (t) => {
  const today = { "2020-001-BRUX": 1.55, "2020-001-AREQ": 1.55, "2024-010-DGAR": 1.8, "2015-076-BOR1": 2.7 };
  for (const day of casesOf("days").filter(({ name }) => name in today)) {
    const records = await againstReference(day);
    within(t, rmsError(records.filter(({ hour }) => hour >= 6)), 0, today[day.name], `${day.name}, TECU`);
    within(t, honestShare(records), 0.9, 1, "within 2 sigma");
  }
});

t.test("a satellite whose bias lies 70 TECU from the rest is levelled by the sky", needsData, async (t) => {
  const records = (await recordsOf("BRUX", ["2020-001"], { records: ["tec"], intervalS: 300 })).filter(
    ({ sat }) => sat === "E24",
  );
  within(
    t,
    share(records, ({ stec }) => stec < 30),
    0.97,
    1,
    `of ${records.length} records below 30 TECU`,
  );
});

t.test("two receivers under one sky agree", needsData, async (t) => {
  const today = [
    [0.3, 2.3],
    [0.9, 4],
    [1.55, 19.5],
  ];
  for (const [index, pair] of casesOf("pairs").entries()) {
    const apart = (await againstEachOther(pair)).map(({ error }) => Math.abs(error));
    within(t, apart.length, pair.rays, Infinity, `${pair.name}, rays`);
    within(t, quantile(apart, 0.5), 0, today[index][0], "median");
    within(t, quantile(apart, 0.99), 0, today[index][1], "99th percentile");
  }
});

t.test("a great storm resets no bias", needsData, async (t) => {
  for (const storm of casesOf("events").filter(({ name }) => /AMC2|GARL/.test(name))) {
    const { rays, resets, driftsTec } = await throughStorm(storm);
    t.equal(resets, 0, storm.name);
    within(t, Math.max(...driftsTec), 0, 10, "the farthest that an arc's level moves");
    t.ok(
      rays.some(({ stec, sigma }) => stec > 350 && sigma < 10),
      "and the plume is kept",
    );
  }
});

t.test("stec does not leap when a satellite changes its signals", needsData, async (t) => {
  const previous = new Map();
  const leaps = (await recordsOf("BELE", ["2024-010"], { records: ["tec"] })).flatMap((record) => {
    const before = previous.get(record.sat);
    previous.set(record.sat, record);
    const changed = before && before.signals !== record.signals && secondsOf(record) - secondsOf(before) <= 120;
    return changed ? [Math.abs(record.stec - before.stec)] : [];
  });
  within(t, leaps.length, 10, Infinity, "changes");
  within(t, quantile(leaps, 0.9), 0, 1.5, "90th percentile, TECU");
});

t.test("sidereal filtering lowers the second day's GPS code multipath by 10 %", needsData, async (t) => {
  for (const station of ["BRUX", "BOR1"]) {
    const all = await recordsOf(station, ["2020-001", "2020-002"], { records: ["arc"] });
    const arcs = all.filter(({ sat, start, mp1 }) => sat[0] === "G" && start >= "2020-01-02" && mp1 !== undefined);
    const total = (name) => Math.sqrt(arcs.reduce((sum, arc) => sum + arc.epochs * arc[name] ** 2, 0));
    const lowered = (...names) =>
      100 * (1 - Math.hypot(...names.map((name) => total(`${name}Filtered`))) / Math.hypot(...names.map(total)));
    t.ok(lowered("mp1", "mp2") >= 10, `${station}: ${lowered("mp1", "mp2").toFixed(1)} % over both codes`);
    for (const name of ["mp1", "mp2"]) t.ok(lowered(name) > 0, `${station}: ${lowered(name).toFixed(1)} % of ${name}`);
  }
});

t.test("ROTI rises with the irregularities, and not with the slips", needsData, async (t) => {
  const quiet = (await recordsOf("BRUX", ["2020-001"], { records: ["tec"], maskDeg: 20 })).flatMap(
    ({ roti }) => roti ?? [],
  );
  for (const [station, day, isDisturbed] of [
    ["BELE", "2024-010", (record) => hourOf(record) < 4],
    ["NYA1", "2024-124", () => true],
  ]) {
    const records = (await recordsOf(station, [day], { records: ["tec"], maskDeg: 20 })).filter(
      (record) => "roti" in record,
    );
    const disturbed = quantile(
      records.filter(isDisturbed).map(({ roti }) => roti),
      0.9,
    );
    t.ok(
      disturbed > 5 * quantile(quiet, 0.9),
      `${station}: ${disturbed} against ${quantile(quiet, 0.9)} TECU/min at a quiet station`,
    );
    const previous = new Map();
    const acrossSlips = records.flatMap((record) => {
      const before = previous.get(record.sat);
      previous.set(record.sat, record);
      return before && before.arc !== record.arc && Date.parse(record.time) - Date.parse(before.time) === 30000
        ? [record.roti - 1.1 * before.roti]
        : [];
    });
    // No rate is added at a cut. The oldest of six or more leaves, which can raise their deviation by √(6/5) at most.
    t.ok(
      acrossSlips.length > 10 && acrossSlips.every((excess) => excess < 0.002),
      `${station}: no spike at ${acrossSlips.length} slips`,
    );
    const highest = quantile(
      records.map(({ roti }) => roti),
      1,
    );
    t.ok(highest < 15, `${station}: at most ${highest} TECU/min`);
  }
});

t.test("biases for the P code serve the C/A code, where the receiver has both", needsData, async (t) => {
  const withBiases = async (...names) => {
    const bias = names.map((name) => dataPath("days/2020-001", name));
    const records = await recordsOf("BRUX", ["2020-001"], { records: ["tec"], maskDeg: 30, intervalS: 600, bias });
    return records.filter(({ sat, stec }) => sat[0] === "G" && stec !== undefined);
  };
  const [monthly, daily] = [await withBiases("P1P22001_ALL.DCB.Z"), await withBiases("codg0010.20i.Z")];
  t.ok(share([...monthly, ...daily], ({ cal }) => cal === "published") > 0.95);
  const difference = rms(monthly.map(({ stec }, index) => stec - daily[index].stec));
  t.ok(difference < 1, `monthly and daily values give TEC ${difference.toFixed(2)} TECU apart`);
});

t.test("plasma bubbles overrule no published bias", needsData, async (t) => {
  const bias = [dataPath("days/2024-010/CAS0OPSRAP_20240100000_01D_01D_DCB.BIA.gz")];
  const events = await recordsOf("BELE", ["2024-010"], { records: ["event"], bias });
  t.same(
    events.filter(({ kind, message }) => kind === "calibration reset" && / [GE]\d\d /.test(message)),
    [],
  );
});
