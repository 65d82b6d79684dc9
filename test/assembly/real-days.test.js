// What only real stations can show. The data is credited in docs/accuracy.md.
import { readdirSync } from "node:fs";
import t from "tap";
import { replay } from "../../dist/host/index.js";
import { dataPath, needsData } from "../support/environment.js";
import { byKey, keyOf, rms, share } from "../support/pipeline.js";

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
const quantile = (values, fraction) => values.toSorted((a, b) => a - b)[Math.floor(fraction * (values.length - 1))];

t.test("two different receivers side by side agree within 1 TECU", needsData, async (t) => {
  const options = { records: ["tec"], intervalS: 120, maskDeg: 30 };
  const other = byKey(await recordsOf("AREQ", ["2020-001"], options));
  const shared = (await recordsOf("AREG", ["2020-001"], options)).filter(
    (record) => record.time >= "2020-01-01T06" && "stec" in record && other.has(keyOf(record)),
  );
  const difference = rms(shared.map((record) => record.stec - other.get(keyOf(record)).stec));
  t.ok(shared.length > 3000 && difference <= 1, `${difference.toFixed(2)} TECU over ${shared.length} values`);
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
        ? [record.roti - before.roti]
        : [];
    });
    t.ok(
      acrossSlips.length > 10 && share(acrossSlips, (rise) => rise < 0.5) > 0.99,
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
