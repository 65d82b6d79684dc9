import { linkSync, readdirSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { ArchiveFolder } from "../../../dist/host/outputs/archive/folder.js";
import { fakeClock } from "../../support/clock.js";
import { scratch } from "../../support/environment.js";

const MB = 1e6;
const nameOf = (day) => `200801${10 + day}T000000Z-000.raw.gz`;

/** Ten files of 100 MB, which take no real room, on a disk whose free space the test sets. */
function disk(t, freeMb, floorMb = 200) {
  const clock = fakeClock(t);
  const folder = scratch(t);
  for (const name of ["0-notes.txt", ...Array.from({ length: 10 }, (_, day) => nameOf(day))]) {
    writeFileSync(join(folder, name), "");
    truncateSync(join(folder, name), 100 * MB);
  }
  const files = () => readdirSync(folder).filter((name) => name !== "FORMAT");
  const usedMb = () => files().reduce((sum, name) => sum + statSync(join(folder, name)).size / MB, 0);
  const state = {
    folder,
    freeMb,
    events: [],
    days: () => files().filter((name) => name.endsWith(".gz")).length,
    files,
  };
  const report = (kind, message) => state.events.push({ kind, message });
  const options = { folder, archiveMinFreeBytes: 500 * MB, archiveFloorBytes: floorMb * MB, report };
  const archive = new ArchiveFolder(options, () => (state.freeMb + 1100 - usedMb()) * MB);
  /** Tries a write every 4 s, and returns whether the last was allowed. */
  state.pass = (seconds, beforeEach = () => {}) => {
    let isAllowed;
    for (let passed = 0; passed < seconds; passed += 4) {
      clock.nowMs += 4000;
      beforeEach();
      try {
        archive.prepare();
        archive.wrote(10_000);
        isAllowed = true;
      } catch (error) {
        if (!/--archive-min-free/.test(error.message)) throw error;
        isAllowed = false;
      }
    }
    return isAllowed;
  };
  return state;
}

t.test("the archive's own growth costs the oldest file at once, and says so", async (t) => {
  const state = disk(t, 499);
  t.ok(state.pass(8));
  t.same(state.files().slice(0, 2), ["0-notes.txt", nameOf(1)]);
  t.same(state.events, [
    { kind: "archive pruned", message: `removed the oldest archive file ${nameOf(0)} (100 MB), to keep 500 MB free` },
  ]);
});

t.test("another program that fills the disk for half a minute costs no file", async (t) => {
  const state = disk(t, 0);
  t.notOk(state.pass(30));
  state.freeMb = 600;
  t.ok(state.pass(4));
  state.freeMb = 0;
  t.notOk(state.pass(590), "the wait begins anew");
  t.same([state.days(), state.events], [10, []]);
});

t.test("a program that eats whatever is freed gets one file, not all", async (t) => {
  const state = disk(t, 500);
  state.pass(300, () => {
    state.freeMb -= 10;
  });
  t.equal(state.days(), 9);
});

t.test("a shortage that lasts is made up with as few files as will do, and writing goes on meanwhile", async (t) => {
  const state = disk(t, 290);
  t.same([state.pass(596), state.days()], [true, 10]);
  t.same([state.pass(8), state.days()], [true, 7]);
  t.match(state.events, [{ message: `files ${nameOf(0)} to ${nameOf(2)} (300 MB)` }]);
});

t.test("nothing is removed where the floor puts the target out of reach", async (t) => {
  const state = disk(t, 290, 800);
  t.same([state.pass(3600), state.days(), state.events], [false, 10, []]);
  state.freeMb = 300;
  t.same([state.pass(604), state.days()], [true, 8]);
});

t.test("a file that a backup links to frees nothing, and the open one is never removed", async (t) => {
  const state = disk(t, 0, 0);
  const backup = scratch(t);
  for (let day = 0; day < 5; day++) linkSync(join(state.folder, nameOf(day)), join(backup, nameOf(day)));
  t.same([state.pass(700), state.days()], [false, 10]);
});
