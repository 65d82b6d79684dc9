// Small made-up inputs after public bug reports of other GNSS software. Each once gave wrong numbers or a wrong cause.
import { fileURLToPath } from "node:url";
import t from "tap";
import { replay } from "../../dist/host/index.js";
import { parseLines, tecsonde } from "../support/environment.js";

const input = (path) => fileURLToPath(new URL(`inputs/${path}`, import.meta.url));
const ORBITS = input("orbits.nav");

async function run(name, files = ["a.obs"], options = {}) {
  const [records, messages] = [[], []];
  const paths = files.map((file) => input(`${name}/${file}`));
  const settings = { nav: [ORBITS], records: ["tec"], onEvent: (_, message) => messages.push(message), ...options };
  for await (const record of replay(paths, settings)) records.push(record);
  const at = (sat, clock) => records.find((record) => record.sat === sat && record.time.includes(`T${clock}`));
  return { records, messages, at, arcs: new Set(records.map(({ sat, arc }) => sat + arc)).size };
}

const near = (t, found, wanted, margin = 0.02) => t.ok(Math.abs(found - wanted) <= margin, `${found} is ${wanted}`);

for (const name of ["epoch-count-one-column-early", "rinex3-two-letter-types", "scale-factor-la"]) {
  t.test(`${name} reads as a clean file`, async (t) => {
    const { records, messages, at } = await run(name);
    t.strictSame([records.length, messages], [36, []]);
    for (const field of ["codeTec", "phaseTec"]) near(t, at("G08", "12:02:12")[field], 49.32);
  });
}

t.test("a code is paired with its band's phase of another attribute", async (t) => {
  const { records, at } = await run("code-and-phase-attributes");
  t.strictSame([records.length, records[0].signals], [36, "1W-2W"]);
  near(t, at("G08", "11:59:42").codeTec, 40.22);
});

t.test("input that gives no TEC is refused with its true cause", async (t) => {
  await t.rejects(run("codeless-l2"), /a band has phase but no code, on GPS 2W/);
  await t.rejects(run("navic-only"), /a.obs: NavIC is not processed/);
  await t.rejects(run("phone-half-cycle-flag"), /a.obs: the phases are there, but all are flagged as half-cycle/);
  await t.rejects(run("doris-file", ["a.rnx"]), /DORIS is not GNSS/);
});

t.test("a copied signal gives no record", async (t) => {
  const { records, messages } = await run("copied-signal", ["a.obs"], { nav: [] });
  t.strictSame([records.length, [...new Set(records.map(({ sat }) => sat))]], [12, ["E12"]]);
  near(t, records.at(-1).levelledTec, 26.6, 1.5);
  t.match(messages[0], /second signal only repeats the first on E11 \(Galileo 6C\)/);
});

t.test("codes that are corrected already get no bias and no group delay", async (t) => {
  const { at, messages } = await run("dcbs-applied", ["a.obs", "b.bia"]);
  t.match(messages, [/codes of GPS are already corrected/]);
  for (const [sat, tec] of Object.entries({ G08: 39.9, G16: 21.8, G21: 20.5 })) {
    near(t, at(sat, "12:02:12").stec, tec, 5);
  }
  const [withOrbits, withOthers] = [await run("dcbs-applied"), await run("navic-sbas-dropped")];
  t.not(withOrbits.at("G08", "12:02:12").stec, withOthers.at("G08", "12:02:12").stec, "the same codes, uncorrected");
});

t.test("inspect --json has a line for each file, also for one of no use", async (t) => {
  const paths = ["m.inx", "missing", "a.obs"].map((name) => input(`inspect-json-no-line/${name}`));
  const reports = parseLines(tecsonde(["inspect", "--json", ...paths]).stdout);
  t.match(reports, [
    { file: paths[0], verdict: { readable: false, message: /without code biases/ } },
    { file: paths[1], verdict: { readable: false, message: /no such file/ } },
    { file: paths[2], verdict: { tec: true }, account: [{ reason: "record without direction", count: 72 }] },
  ]);
});

t.test("no stamp comes twice across a leap second", async (t) => {
  const { records, messages, arcs } = await run("leap-second", ["a"], { nav: [] });
  t.strictSame([records.map(({ time }) => time.slice(17, 19)), arcs], [["58", "59", "00", "01", "02"], 1]);
  t.match(messages.at(-1), /left out 1 epoch: .*leap second/);
});

t.test("an orbit filed under another satellite is skipped", async (t) => {
  const { at, messages } = await run("mislabelled-orbit", ["a.obs", "a.nav"], { nav: [] });
  near(t, at("G08", "12:02:12").el, 22.79);
  t.match(messages, [/skipped a broadcast orbit .* G08 for 2020-06-25 12:00/]);
});

t.test("systems that are not processed are named once", async (t) => {
  const { records, messages } = await run("navic-sbas-dropped");
  t.strictSame([records.length, messages], [36, ["SBAS and NavIC are not processed, which leaves out S23, I02"]]);
});

t.test("overlapping files give each epoch once", async (t) => {
  const { records, arcs, messages } = await run("overlapping-files", ["a", "b"]);
  t.strictSame([records.length, arcs, messages.length], [72, 6, 1]);
  t.match(messages[0], /left out 3 epochs: the files overlap/);
  t.equal((await run("overlapping-files", ["b", "a", "b"])).records.length, 72, "in any order");
});

t.test("a phase that runs against its code is turned round", async (t) => {
  const { at, arcs, messages } = await run("phase-sign-inverted");
  t.match([arcs, messages], [6, [/phase runs against the code/]]);
  near(t, at("G08", "11:59:42").phaseTec, 49.67);
  near(t, at("G08", "12:00:12").phaseTec, 49.61);
});

t.test("BeiDou tags in GPS time give no record after the data's end", async (t) => {
  const { records } = await run("rtcm-beidou-in-gps-time", ["a.rtcm3"], { date: new Date("2020-06-25") });
  const times = records.filter(({ sat }) => sat[0] === "C").map(({ time }) => time.slice(11, 19));
  t.strictSame([times.length, times[0], times.at(-1)], [12, "11:59:42", "11:59:47"]);
});

t.test("two sites without a marker name are two stations", async (t) => {
  const { at, messages } = await run("same-marker-two-sites", ["a.obs", "b.obs"]);
  t.match(messages[0], /590 km from the one before, so it is another site/);
  t.match([at("G08", "12:02:12"), at("G08", "12:05:12")], [{ station: /^a$/ }, { station: /^b$/, arc: 2 }]);
  near(t, at("G08", "12:05:12").levelledTec, 76.4, 0.1);
  near(t, at("G08", "12:05:12").roti, 0, 0.05);
});

t.test("a receiver in orbit is named as such", async (t) => {
  const { records, messages } = await run("spaceborne");
  t.strictSame([messages.length, records.some(({ el }) => el !== undefined)], [1, false]);
  t.match(messages[0], /a receiver in orbit is not supported/);
  t.notMatch(messages[0], /--position|--nav/);
});
