import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { startAedes, subscribe } from "../support/broker.js";
import { dataPath, needsData, parseLines, scratch, tecsonde } from "../support/environment.js";
import { sitesAround, writeList, writeNetwork } from "../support/network.js";
import { simulatedBytes } from "../support/simulation.js";
import { complete, launch } from "../support/station.js";
import { until } from "../support/until.js";

const folder = scratch(t);
const SHARED = { durationS: 1800, intervalMs: 30_000, systems: ["G", "E"], navigation: "changes" };
const [MID, NORTH, EAST] = sitesAround(36, 140);
const VAN = { station: "VAN", position: { latitudeDeg: 36.2, longitudeDeg: 140.2, heightM: 50 }, moveM: 200 };
const SITES = [NORTH, MID, { ...EAST, intervalMs: 5000 }, VAN];
const list = writeNetwork(folder, SITES, SHARED);

const network = (...args) => tecsonde(["network", ...args]);
const distinct = (records, field) => [...new Set(records.map((record) => record[field]))];
const plain = network(list);
const records = parseLines(plain.stdout);

/** The list, with one station's data replaced. */
function listWith({ station }, bytes, sites = SITES) {
  writeFileSync(join(folder, "other.bin"), bytes);
  return writeList(
    folder,
    sites,
    (site) => (site.station === station ? "other.bin" : `${site.station}.bin`),
    "other.csv",
  );
}

t.test("receivers of different makes, rates and time tags are fixed against the most central", async (t) => {
  t.same([plain.status, plain.stderr], [0, ""]);
  t.same(distinct(records, "type"), ["dd", "position"]);
  const last = records.filter(({ time }) => time === records.at(-1).time);
  const fixed = last.filter(({ type, fix }) => type === "dd" && fix === "full");
  t.same([distinct(fixed, "base"), distinct(fixed, "station")], [["MID"], ["NORTH", "EAST"]]);
  t.ok(fixed.length >= 16);
  t.match(last.at(-1), { type: "position", station: "VAN", fix: "full", time: "2025-03-20T03:29:12.000Z" });
});

t.test("--interval thins the records and changes none", async (t) => {
  const thinned = records.filter(({ time }) => (Date.parse(time) + 18_000) % 300_000 === 0);
  t.same(parseLines(network(list, "--interval", 300).stdout), thinned);
});

t.test("--base, --mask, --records and the other formats", async (t) => {
  const [header, ...rows] = network(list, "--base", "north", "--mask", 40, "--records", "correction", "--format", "csv")
    .stdout.trim()
    .split("\n")
    .map((line) => line.split(","));
  const column = (name) => rows.map((row) => row[header.indexOf(name)]);
  t.same(
    ["type", "station", "base"].map((name) => [...new Set(column(name))]),
    [["correction"], ["VAN"], ["NORTH"]],
  );
  t.ok(Math.min(...column("el")) >= 40);
  const points = network(list, "--records", "dd,map", "--format", "influx").stdout.trim().split("\n");
  t.match(points, [/^dd,station=NORTH,base=MID,sat=/]);
  t.equal(new Set(points.map((line) => line.replace(/ .* /, " "))).size, points.length, "no point overwrites another");
});

t.test("one station's orbits serve all, and without any the cause is named", async (t) => {
  const silent = scratch(t);
  const noOrbits = network(writeNetwork(silent, [MID, NORTH], { ...SHARED, navigation: "none" }));
  t.match(noOrbits, { status: 1, stderr: /no result.*there are no orbits.*--nav/ });
  writeFileSync(join(silent, "NORTH.bin"), readFileSync(join(folder, "NORTH.bin")));
  t.match(parseLines(network(join(silent, "stations.csv")).stdout).at(-1), { type: "dd" });
});

t.test("orbits that run out in the middle of the data are named", async (t) => {
  const later = scratch(t);
  const sites = [MID, NORTH];
  const longer = writeNetwork(later, sites, {
    ...SHARED,
    durationS: 60,
    start: new Date("2025-03-21T03:00:00Z"),
    navigation: "none",
  });
  for (const name of ["MID.bin", "NORTH.bin"]) {
    writeFileSync(join(later, name), Buffer.concat([folder, later].map((day) => readFileSync(join(day, name)))));
  }
  t.match(network(longer), { status: 0, stderr: /the orbits are of another day.*measurements for 2025-03-21/ });
});

t.test("coordinates that the data contradicts are named", async (t) => {
  const raised = { ...EAST, position: { ...EAST.position, heightM: 130 } };
  const { stdout, stderr, status } = network(
    writeList(folder, [NORTH, MID, raised], undefined, "raised.csv"),
    "--records",
    "event",
  );
  t.equal(status, 0);
  t.match(stderr, /EAST: the data contradicts its coordinates.* (29|30)\.\d+ m lower/);
  t.match(parseLines(stdout), [{ type: "event", station: "EAST", kind: "coordinates" }]);
});

t.test('"header" takes the coordinates from the file, and says what that costs', needsData, async (t) => {
  const day = (name) => dataPath("days/2020-001", name);
  const lines = ["AREG", "AREQ"].map(
    (name) => `${name},header,,,${day(`${name}00PER_R_20200010000_01D_30S_MO.crx.gz`)}`,
  );
  writeFileSync(join(folder, "headers.csv"), `name,x,y,z,source\n${lines.join("\n")}\n`);
  const orbits = ["--nav", day("brdc0010.20n")];
  const { status, stdout, stderr } = network(join(folder, "headers.csv"), ...orbits, "--interval", 3600, "--mask", 20);
  t.match({ status, stderr }, { status: 0, stderr: /AREG: the base's coordinates are a header's/ });
  t.notMatch(stderr, /contradicts/);
  const found = parseLines(stdout);
  t.ok(found.filter(({ type, fix }) => type === "dd" && fix === "full").length > 0.95 * found.length);
});

t.test("a file that states no position is refused, and is not taken for a rover", async (t) => {
  writeFileSync(join(folder, "unstated.csv"), readFileSync(list, "utf8").replace(/^EAST,.*,/m, "EAST,header,,,"));
  t.match(network(join(folder, "unstated.csv")), { status: 1, stderr: /line 4 \(EAST\).*states no usable position/ });
});

t.test("--no-tomography and --no-prediction reach the core", async (t) => {
  for (const flag of ["--no-tomography", "--no-prediction"]) {
    const { status, stdout } = network(list, flag);
    t.same([status, parseLines(stdout).length], [0, records.length]);
    t.not(stdout, plain.stdout, flag);
  }
});

t.test("an unusable station is named, and the others go on", async (t) => {
  const anotherDay = simulatedBytes({ ...SHARED, ...NORTH, durationS: 300, start: new Date("2025-03-25T00:00:00Z") });
  for (const [bytes, message] of [
    [anotherDay, /NORTH: no result: it has no epoch in common.*2025-03-25.*2025-03-20/],
    [Buffer.alloc(5000, 0xb5), /NORTH: no result: it has no measurements/],
  ]) {
    const { status, stdout, stderr } = network(listWith(NORTH, bytes));
    t.match({ status, stderr }, { status: 0, stderr: message });
    t.same(distinct(parseLines(stdout), "station"), ["EAST", "VAN"]);
  }
  t.match(network(listWith(MID, Buffer.alloc(5000, 0xb5))), {
    status: 1,
    stderr: /the base MID has no measurements.*--base/,
  });
});

t.test("wrong input and usage are refused with their cause", async (t) => {
  const references = writeList(folder, [MID, NORTH], undefined, "references.csv");
  const cases = [
    [
      [writeList(folder, SITES, ({ station }) => `${station}.gone`, "gone.csv")],
      1,
      /gone.csv line 2 \(NORTH\): cannot read/,
    ],
    [[references, "--records", "position"], 1, /a rover's, and the list has none/],
    [[join(folder, "MID.bin")], 2, /not a list of stations/],
    [[list, "--voxels", "0.1,5"], 2, /--voxels must be degrees/],
    [[list, "--layers", "740,60,1420"], 2, /--layers must be three rising heights/],
    [[list, "--no-tomography", "--records", "map"], 2, /maps come from the tomography/],
    [[list, "--map-interval", "7m"], 2, /divide a day/],
    [[list, "--ionex", join(folder, "no/such.ionex")], 2, /--ionex: cannot write/],
    [[list, "--ionex", list], 2, /--ionex: cannot write.*no IONEX/],
  ];
  for (const [args, status, stderr] of cases) t.match(network(...args), { status, stderr }, String(stderr));
});

t.test("--state starts the tomography from the previous run", async (t) => {
  const state = scratch(t);
  const next = writeNetwork(scratch(t), [MID, NORTH], {
    ...SHARED,
    durationS: 240,
    start: new Date("2025-03-20T03:29:42Z"),
  });
  const cells = (...args) =>
    parseLines(network(...args, "--records", "map", "--map-interval", "30m").stdout).filter(
      ({ cell }) => cell === "36N140E",
    );
  const [before] = cells(list, "--state", state);
  t.same(cells(next), [], "a cold start knows nothing at its first epoch");
  const [after] = cells(next, "--state", state);
  t.equal(after.time, before.time);
  t.ok(Math.abs(after.vtec - before.vtec) < 0.5, `${after.vtec} after ${before.vtec}`);
  t.match(network(next, "--state", state, "--voxels", "2,4"), { status: 0, stderr: /other --voxels or --layers/ });
});

t.test("--mqtt publishes every record under its station", async (t) => {
  const { url } = await startAedes(t);
  const { on, messages } = await subscribe(t, url);
  const { status } = await complete(t, ["network", list, "--mqtt", url]);
  t.equal(status, 0);
  await until(() => on("dd").flat().length + on("position").flat().length >= records.length);
  t.same(
    on("dd").flat(),
    records.filter(({ type }) => type === "dd"),
  );
  t.same(distinct(messages, "topic").sort(), ["tecsonde/EAST/dd", "tecsonde/NORTH/dd", "tecsonde/VAN/position"]);
});

t.test("SIGTERM in the middle of a pipe saves what there is, and says that it stopped early", async (t) => {
  const state = scratch(t);
  const piped = writeList(folder, SITES, ({ station }) => (station === "MID" ? "-" : `${station}.bin`), "piped.csv");
  const running = launch(t, ["network", piped, "--state", state]);
  running.child.stdin.write(readFileSync(join(folder, "MID.bin")));
  await until(() => running.records().length > 0);
  t.equal(await running.stop(), 1);
  t.match(running.stderr, /stopped before the end/);
  t.match(JSON.parse(readFileSync(join(state, "tomography.json"))), { format: "tecsonde-tomography", version: 1 });
});
