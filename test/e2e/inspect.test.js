import { gzipSync } from "node:zlib";
import t from "tap";
import { saved } from "../files/support.js";
import { dataPath, needsData, parseLines, tecsonde } from "../support/environment.js";
import { simulated } from "../support/simulation.js";
import * as files from "../support/text-files.js";

const reportsOf = (...args) => parseLines(tecsonde(["inspect", "--json", ...args]).stdout);

t.test("a capture's span, gaps, damage, signals and slips", async (t) => {
  const settings = { systems: ["G", "R"], durationS: 300, slipsPerHour: 5, outages: [{ afterS: 280, lengthS: 10 }] };
  const { bytes, truth } = simulated(settings);
  const path = saved(t, gzipSync(Buffer.concat([Buffer.alloc(100, 0xee), bytes])));
  const [report] = reportsOf(path);
  t.has(report, {
    kind: "capture",
    format: "UBX",
    packing: ["gzip"],
    span: { start: "2025-03-20T02:59:42.000Z", seconds: 299 },
    epochs: 290,
    intervalSeconds: 1,
    gaps: 1,
    longestGapSeconds: 11,
    skippedBytes: 100,
    verdict: { readable: true, tec: true, calibrated: true },
  });
  t.strictSame(
    report.systems.map(({ system, signals }) => `${system} ${signals.map(({ signal }) => signal)}`),
    ["GPS 1C,2L,5Q", "GLONASS 1C,2C"],
  );
  const slips = report.pairs.reduce((sum, pair) => sum + pair.slips, 0);
  t.ok(slips >= truth.filter(({ type }) => type === "slip").length / 2 && slips > 0);
  t.ok(report.pairs[0].mp1 > 0.02 && report.pairs[0].mp1 < 2 && report.pairs[0].mp2 > 0.02);

  const table = tecsonde(["inspect", "-"], { input: bytes });
  t.equal(table.status, 0);
  t.match(table.stdout, /^Epochs +290, every 1 s, 1 gap of up to 11 s\n.*^Damage +none$/ms);
  t.match(table.stdout, /\nTEC +yes: \d+ records, .* calibrated\n$/);
});

t.test("the verdict says what to change", async (t) => {
  const contents = [
    files.observationFile(),
    files.observationFile({ types: { G: ["C1C", "L1C", "S1C"] } }),
    files.navigationFile([files.navigationRecord("G01", files.KEPLER_NUMBERS)]),
    files.sp3File([{ E11: [15000, -20000, 9000, 1] }]),
    files.DCB_FILE,
  ];
  const run = tecsonde(["inspect", "--json", ...contents.map((content) => saved(t, content))]);
  t.equal(run.status, 0);
  t.match(parseLines(run.stdout), [
    { format: "RINEX 3.04", verdict: { tec: true, calibrated: false, message: /--nav/ } },
    { verdict: { tec: false, message: /single-frequency.*GPS 1C/ } },
    { orbits: [{ system: "GPS", satellites: 1, records: 1 }], verdict: { tec: false, message: /--nav/ } },
    { format: "SP3-d", orbits: [{ system: "Galileo" }] },
    { biases: [{ system: "GPS", satellites: 1, stations: 1, signals: ["1W-2W"] }], verdict: { message: /--bias/ } },
  ]);
});

t.test("a file that cannot be read fails the run, but not the other files", async (t) => {
  const paths = [saved(t, "<html>"), "missing.ubx", saved(t, files.observationFile({ marker: "A\x1b[2JB" }))];
  const { status, stdout, stderr } = tecsonde(["inspect", ...paths]);
  t.equal(status, 1);
  t.match(stderr, /it is a web page.*\n.*cannot read missing.ubx: there is no such file\n$/);
  t.match(stdout, /^Marker +A\uFFFD\[2JB$/m, "a header cannot steer the terminal");
});

t.test("a real station's day", needsData, async (t) => {
  const day = (name) => dataPath("days/2020-001", name);
  const [report] = reportsOf(day("BAKE00CAN_R_20200010000_01D_30S_MO.crx.gz"), "--nav", day("brdc0010.20n"));
  t.match(report, {
    format: /Hatanaka 3/,
    epochs: 2880,
    gaps: 0,
    damage: { length: 0 },
    verdict: { calibrated: true },
  });
  t.ok(Math.abs(report.position.latitudeDeg - 64.3178) < 1e-3);
});
