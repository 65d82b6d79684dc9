import { existsSync, mkdirSync, readFileSync, rmSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { StateFile } from "../../dist/host/state/file.js";
import { StateFolder } from "../../dist/host/state/folder.js";
import { askOwner } from "../../dist/host/state/socket.js";
import { scratch } from "../support/environment.js";

function open(folder, version = 1) {
  const events = [];
  const file = new StateFile(folder, "state", version, (kind, message) => events.push({ kind, message }));
  let data;
  file.load((loaded) => {
    data = loaded;
  });
  return { file, events, data };
}

async function savedTwice(t) {
  const folder = scratch(t);
  const { file } = open(folder);
  await file.save({ biases: [1] });
  // Of those that wait together, only the newest is written.
  await Promise.all([file.save({ biases: [9] }), file.save({ biases: [2], 7: -0, name: "Tromsø" })]);
  return { folder, path: file.path, bytes: readFileSync(file.path) };
}

t.test("a state file cut at any byte falls back to the last good copy, and says so", async (t) => {
  const { folder, path, bytes } = await savedTwice(t);
  t.match(open(folder), { data: { biases: [2] }, events: { length: 0 } });
  const outcomes = new Set();
  for (let length = 0; length < bytes.length - 1; length++) {
    writeFileSync(path, bytes.subarray(0, length));
    const { data, events } = open(folder);
    outcomes.add(`${data.biases} ${events[0].message}`);
  }
  t.same([...outcomes], [`1 cannot use ${path}: it is cut short or damaged; using the last good copy`]);
});

t.test("a changed digit is caught, and a damaged file never becomes the last good copy", async (t) => {
  const { folder, path, bytes } = await savedTwice(t);
  writeFileSync(path, String(bytes).replace("[2]", "[3]"));
  const { file, events } = open(folder);
  t.match(events, [{ kind: "damage", message: /checksum/ }]);
  await file.save({ biases: [4] });
  rmSync(path);
  t.same(open(folder).data, { biases: [1] });
});

t.test("a file that an editor has indented and given a byte-order mark is still good", async (t) => {
  const { folder, path, bytes } = await savedTwice(t);
  writeFileSync(path, `\uFEFF${JSON.stringify(JSON.parse(bytes), null, 2).replaceAll("\n", "\r\n")}`);
  t.same(open(folder).data.biases, [2]);
});

t.test("a newer format is refused", async (t) => {
  const folder = scratch(t);
  await open(folder, 2).file.save({});
  t.throws(() => open(folder), { name: "UsageError", message: /format 2, from a newer tecsonde/ });
});

t.test("a failed write is reported once and keeps the old state", async (t) => {
  const { folder, path } = await savedTwice(t);
  const { file, events } = open(folder);
  mkdirSync(`${path}.new`);
  t.same([await file.save({}), await file.save({})], [false, false]);
  t.same(open(folder).data.biases, [2]);
  rmSync(`${path}.new`, { recursive: true });
  t.ok(await file.save({}));
  t.same(
    events.map(({ kind }) => kind),
    ["disk error", "disk ok"],
  );
});

t.test("one holder at a time, by whatever path, however long", async (t) => {
  const top = scratch(t);
  const path = join(top, "deep".repeat(50));
  const attempts = await Promise.allSettled([1, 2, 3].map(() => StateFolder.open(path, t.fail)));
  const holders = attempts.filter(({ value }) => value).map(({ value }) => value);
  t.equal(holders.length, 1);
  symlinkSync(path, join(top, "alias"));
  await t.rejects(StateFolder.open(join(top, "alias"), t.fail), /in use by another tecsonde/);
  holders[0].answer = () => ({ healthy: true });
  t.equal(await askOwner(path, 30_000), '{"healthy":true}\n');
  t.equal(statSync(join(path, "status.sock")).mode & 0o777, 0o660);
  holders[0].close();
  t.notOk(existsSync(join(path, "status.sock")));
  (await StateFolder.open(path, t.fail)).close();
});

t.test("a folder that cannot be made is wrong usage", async (t) => {
  const path = join(scratch(t), "file");
  writeFileSync(path, "");
  await t.rejects(StateFolder.open(path, t.fail), { name: "UsageError", message: /a file is in the place/ });
  await t.rejects(StateFolder.open("/proc/no/state", t.fail), { name: "UsageError" });
});
