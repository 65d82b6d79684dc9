import t from "tap";
import { dayFileName } from "../../dist/host/batch/folder.js";
import { OrbitIndex } from "../../dist/host/batch/orbit-index.js";
import { StationPlan } from "../../dist/host/batch/plan.js";
import { groupByStation } from "../../dist/host/batch/stations.js";

const DAY = 86400;
const HERE = [6378137, 0, 0];
const file = (name, marker, day = 0, positionM = HERE) => ({
  name,
  path: name,
  size: 1,
  start: day * DAY,
  marker,
  positionM,
});

t.test("files are grouped by marker, by site, and without a marker by name or folder", async (t) => {
  const stations = groupByStation([
    file("b", "BRUX00BEL", 2),
    file("a", "brux", 1),
    file("c", "BRUX", 3, [6378137, 9000, 0]),
    file("/data/zimm0100.24o", "Unknown"),
    file("/data/roof_2024-01-10.ubx"),
    file("/data/roof/archive/2024/20240111.raw.gz", undefined, 1),
    file("/data/P433_2025-03-20.ubx"),
    file("/data/P434/log_20250320.ubx"),
    file("algo0010.20o", "ALGO CACS-GSD 883160"),
    file("d", "../a b"),
    file("e", "__/a/b"),
  ]);
  t.same(
    stations.map(({ stem, files }) => [stem, files.length]),
    [
      ["___a_b", 1],
      ["ALGO", 1],
      ["BRUX-2", 1],
      ["P433", 1],
      ["P434", 1],
      ["___a_b-2", 1],
      ["brux", 2],
      ["roof", 2],
      ["zimm", 1],
    ],
  );
});

t.test("a day gets its own orbits, the station's first", async (t) => {
  const orbits = (name, day, more) => ({
    name,
    size: 1,
    start: day * DAY - 16,
    end: (day + 1) * DAY,
    precise: false,
    system: 0,
    ...more,
  });
  const foreign = Array.from({ length: 20 }, (_, index) => orbits(`s${index}`, 5, { size: 10 + index }));
  const index = new OrbitIndex([
    orbits("x/brdc4", 4),
    orbits("x/roof5", 5),
    orbits("igs5", 5, { precise: true }),
    ...foreign,
    orbits("glonass", 5, { system: 1 }),
  ]);
  t.same(
    index.of("ROOF", 4).map(({ name }) => name),
    ["x/brdc4"],
  );
  t.same(
    index.of("ROOF", 5).map(({ name }) => name),
    ["igs5", "x/roof5", "s19", "s18", "s17", "glonass"],
  );
  t.same(index.of("ROOF", 3), []);
});

t.test("missing days become streams of at most 32, with three days around them", async (t) => {
  const [station] = groupByStation(Array.from({ length: 50 }, (_, day) => file(`f${day}`, "ROOF", day)));
  const plan = new StationPlan(station, new OrbitIndex([]), "");
  const spans = (isMissing) => {
    const ledger = {
      daysOf: (day) => [day],
      isOnDisk: (day) => !isMissing(day),
      fingerprintOf: (day) => plan.fingerprint(day, [day]),
    };
    return plan.streams(ledger).map(({ files, days }) => [files[0].name, days[0], days.at(-1), files.at(-1).name]);
  };
  t.same(
    spans(() => true),
    [
      ["f0", 0, 31, "f34"],
      ["f29", 32, 49, "f49"],
    ],
  );
  t.same(
    spans((day) => day === 10 || day === 49),
    [
      ["f7", 10, 10, "f13"],
      ["f46", 49, 49, "f49"],
    ],
  );
  t.same(
    spans(() => false),
    [],
  );
});

t.test("a long file is read for the day of the next, and its arrival makes that day stale", async (t) => {
  const planOf = (...days) =>
    new StationPlan(groupByStation(days.map((day) => file(`f${day}`, "ROOF", day)))[0], new OrbitIndex([]), "");
  const nothingDone = { daysOf: () => [], fingerprintOf: () => undefined };
  t.same(
    planOf(0, 7)
      .streams(nothingDone)
      .map(({ files }) => files.map(({ name }) => name)),
    [["f0"], ["f0", "f7"]],
  );
  t.not(planOf(0, 7).fingerprint(7, [7]), planOf(7).fingerprint(7, [7]));
  t.equal(planOf(0, 7).fingerprint(0, [0]), planOf(0).fingerprint(0, [0]));
});

t.test("a .Cmn file has GPS-TEC's name", async (t) => {
  t.equal(
    dayFileName("BOGI", (Date.UTC(2022, 5, 4) - Date.UTC(1980, 0, 6)) / DAY / 1000, "cmn"),
    "bogi155-2022-06-04.Cmn",
  );
});
