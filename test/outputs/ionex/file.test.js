import { mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { calendarSeconds } from "../../../dist/host/model/time.js";
import { IonexFile } from "../../../dist/host/outputs/ionex/file.js";
import { scratch } from "../../support/environment.js";

const MIDNIGHT = calendarSeconds(2025, 3, 21);
const axis = { firstDeg: 10, stepDeg: 2, count: 2 };
const DESCRIPTION = { region: { latitudes: axis, longitudes: axis }, intervalS: 600, stations: 2 };

/** Adds the maps that lie these numbers of intervals after midnight, and saves. Returns the events. */
function write(path, steps, { keepsEarlier = false, before = () => {} } = {}) {
  const events = [];
  const file = new IonexFile(path, DESCRIPTION, keepsEarlier, (kind) => events.push(kind));
  before();
  const values = Float32Array.of(12.34, Number.NaN, -0.5, 1e6);
  for (const step of steps) file.add({ gpsTime: MIDNIGHT + 600 * step, vtec: values, sigma: values });
  file.save();
  return events;
}

const mapsIn = (folder) =>
  Object.fromEntries(
    readdirSync(folder).map((name) => [
      name,
      readFileSync(join(folder, name), "latin1").split("END OF TEC MAP").length - 1,
    ]),
  );

t.test("values keep their columns, and a gap makes the interval variable", async (t) => {
  const path = join(scratch(t), "maps");
  write(path, [1, 2, 5]);
  t.match(readFileSync(path, "latin1"), /\n {5}0 +INTERVAL.*\n {2}123 9999\n[^\n]*\n {3}-5 9999\n/s);
});

t.test("a day that ends at midnight leaves the next day's file alone", async (t) => {
  const folder = scratch(t);
  write(join(folder, "{date}"), [1, 2, 3, 4]);
  write(join(folder, "{date}"), [-1, 0]);
  t.same(mapsIn(folder), { "2025-03-20": 2, "2025-03-21": 4 });
});

t.test("a live hub keeps what it mapped before a restart, or before time went back", async (t) => {
  const folder = scratch(t);
  write(join(folder, "maps"), [1, 2, 3], { keepsEarlier: true });
  write(join(folder, "maps"), [5, 6, 1], { keepsEarlier: true });
  t.same(mapsIn(folder), { "maps.1": 3, "maps.2": 2, maps: 1 });
});

t.test("one file holds a bounded number of maps, and a failed write is reported", async (t) => {
  const folder = join(scratch(t), "maps");
  mkdirSync(folder);
  t.same(
    write(
      join(folder, "all"),
      Array.from({ length: 2100 }, (_, step) => step),
    ),
    ["advice"],
  );
  t.same(mapsIn(folder), { all: 2017 });
  t.same(write(join(folder, "all"), [1], { before: () => rmSync(folder, { recursive: true }) }), ["disk error"]);
});
