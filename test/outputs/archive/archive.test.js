import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import t from "tap";
import { calendarSeconds, utcToGps } from "../../../dist/host/model/time.js";
import { Archive } from "../../../dist/host/outputs/archive/archive.js";
import { scratch } from "../../support/environment.js";

const NOON = utcToGps(calendarSeconds(2008, 5, 26, 12));

function open(folder, options) {
  const events = [];
  const report = (kind, message) => events.push({ kind, message });
  const archive = new Archive({ folder, archiveRotationS: 3600, archiveMinFreeBytes: 0, report, ...options });
  const epoch = (time, name) => {
    archive.writeRaw(Buffer.from(name));
    archive.advance(time);
    archive.writeLines(Buffer.from(`${name}\n`));
  };
  return { archive, events, epoch };
}

function contents(folder) {
  const names = readdirSync(folder).filter((name) => name.endsWith(".gz"));
  return Object.fromEntries(names.map((name) => [name, String(gunzipSync(readFileSync(join(folder, name))))]));
}

t.test("files are named by GNSS time and turn over on the hour", async (t) => {
  const folder = scratch(t);
  const { archive, epoch } = open(folder, { startingState: "warm" });
  archive.writeRaw(Buffer.from("early "));
  epoch(NOON - 2.004, "a");
  epoch(NOON - 1.004, "b");
  epoch(NOON - 0.004, "c");
  epoch(NOON + 0.996, "d");
  await archive.close();
  t.strictSame(contents(folder), {
    "20080526T115958Z-000.state.json.gz": "warm",
    "20080526T115958Z-000.raw.gz": "early abc",
    "20080526T115958Z-000.jsonl.gz": "a\nb\n",
    "20080526T120000Z-000.raw.gz": "d",
    "20080526T120000Z-000.jsonl.gz": "c\nd\n",
  });
  t.equal(readFileSync(join(folder, "FORMAT"), "utf8"), "tecsonde-archive 1\n");
});

t.test("runs with the same time, or with none, overwrite nothing", async (t) => {
  const folder = scratch(t);
  for (const name of ["a", "b"]) {
    const dated = open(folder);
    dated.epoch(NOON, name);
    await dated.archive.close();
    const undated = open(folder).archive;
    undated.writeRaw(Buffer.from(name));
    await undated.close();
  }
  t.has(contents(folder), {
    "20080526T120000Z-000.raw.gz": "a",
    "20080526T120000Z-001.raw.gz": "b",
    "00000000T000000Z-000.raw.gz": "a",
    "00000000T000000Z-001.raw.gz": "b",
  });
});

t.test("a disk that stays too full pauses the archive, and costs none of it", async (t) => {
  const folder = scratch(t);
  const old = ["20080101T000000Z-000.raw.gz", "20080102T000000Z-000.raw.gz"];
  for (const name of old) writeFileSync(join(folder, name), "old");
  const { archive, epoch, events } = open(folder, { archiveMinFreeBytes: 1e18 });
  epoch(NOON, "a");
  await archive.close();
  t.same(readdirSync(folder), old);
  t.match(events, [{ kind: "disk full", message: /--archive-min-free/ }]);
});

t.test("a disk that fails is reported once, and used again when it is back", async (t) => {
  const folder = join(scratch(t), "archive");
  writeFileSync(folder, "in the way");
  const { archive, epoch, events } = open(folder);
  for (const second of [0, 1, 2]) {
    if (second === 2) rmSync(folder);
    epoch(NOON + second, String(second));
    await archive.close();
  }
  t.same(
    events.map(({ kind }) => kind),
    ["disk error", "disk ok"],
  );
  t.has(contents(folder), { "20080526T120002Z-000.raw.gz": "2" });
});

t.test("an archive of a newer format is left alone", async (t) => {
  const folder = join(scratch(t), "archive");
  mkdirSync(folder);
  writeFileSync(join(folder, "FORMAT"), "tecsonde-archive 2\n");
  const { archive, epoch, events } = open(folder);
  epoch(NOON, "a");
  await archive.close();
  t.same(readdirSync(folder), ["FORMAT"]);
  t.match(events, [{ message: /format 2, from a newer tecsonde/ }]);
});
