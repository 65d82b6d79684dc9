// Real flares, an earthquake and a faulty receiver. The data is credited in docs/slips.md.
import t from "tap";
import { replay } from "../../../dist/host/index.js";
import { dataPath, needsData } from "../../support/environment.js";

async function recordsOf(folder, names, records) {
  const all = [];
  for await (const record of replay(
    names.map((name) => dataPath(folder, name)),
    { records },
  ))
    all.push(record);
  return all;
}
const between = (records, from, to) => records.filter(({ time }) => time >= from && time <= to);
const arcsOf = (records) => new Set(records.map(({ sat, arc }) => `${sat} ${arc}`)).size;
const satellitesOf = (records) => new Set(records.map(({ sat }) => sat)).size;

t.test("the flare of 2003-10-28 keeps its arcs at KOUR", needsData, async (t) => {
  const day = await recordsOf("events/2003-halloween", ["kour3010.03o.gz", "brdc3010.03n.gz"], ["tec"]);
  const flare = between(day, "2003-10-28T11:01", "2003-10-28T11:06");
  const g09 = flare.filter(({ sat }) => sat === "G09");
  // The flare's radio burst does break the weaker signals.
  const high = flare.filter(({ el }) => el > 39);
  t.same([satellitesOf(high), arcsOf(high)], [4, 4]);
  t.equal(arcsOf(g09), 1);
  t.ok(g09.at(-1).stec - g09[0].stec > 17, `${g09.at(-1).stec - g09[0].stec} TECU`);
});

t.test("the Tohoku earthquake's pulse keeps its arcs", needsData, async (t) => {
  const day = await recordsOf("events/2011-tohoku", ["02140700.11o.gz", "brdc0700.11n.gz"], ["tec"]);
  const pulse = between(day, "2011-03-11T05:52", "2011-03-11T06:20");
  t.ok(satellitesOf(pulse) >= 6);
  t.equal(arcsOf(pulse), satellitesOf(pulse));
});

t.test("BSHM's slipping B3 brings a warning, and no irregularities", needsData, async (t) => {
  const names = ["BSHM00ISR_R_20200010000_01D_30S_MO.crx.gz", "WUM0MGXFIN_20200010000_01D_15M_ORB.SP3.gz"];
  const day = await recordsOf("days/2020-001", names, ["tec", "event"]);
  const beidou = day.filter(({ sat, el, roti }) => sat?.[0] === "C" && el > 20 && roti !== undefined);
  t.ok(beidou.length > 20000, `${beidou.length} values`);
  t.ok(beidou.filter(({ roti }) => roti > 0.5).length <= 10);
  t.match(
    day.filter(({ kind }) => kind === "slips"),
    [{ message: /6I keeps slipping/ }],
  );
});
