import { existsSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { askStation } from "../../dist/host/state/ask.js";
import { StateFolder } from "../../dist/host/state/folder.js";
import { scratch } from "../support/environment.js";
import { openStation, simulatedEpochs } from "../support/live-station.js";
import { complete } from "../support/station.js";

const epochs = simulatedEpochs({ durationS: 700, systems: ["G", "E"] });
const reset = (t, state) => complete(t, ["reset", "--state", state]);
const has = (state, ...names) => names.map((name) => existsSync(join(state, name)));
const FILES = ["state.json", "state.previous.json", "state.before-reset.json"];

t.test("a running station forgets its calibration, also on the disk, and goes on", async (t) => {
  const { station, state, play, messagesOf } = await openStation(t, epochs);
  const before = await play(600);
  await station.memory.save();
  t.equal(statSync(join(state, "control.sock")).mode & 0o777, 0o600);
  t.match(await reset(t, state), { status: 0, stdout: /running station roof has forgotten/ });
  t.same(has(state, ...FILES), [true, false, true]);
  t.same(JSON.parse(readFileSync(join(state, "state.json"), "utf8")).data.calibration.states, []);
  t.match(messagesOf("calibration reset"), [/a reset was asked for/]);
  const after = await play(65);
  t.match(after, { healthy: true, position: { origin: before.position.origin } });
  t.equal(after.receiver.model, before.receiver.model);
  t.ok(after.calibration.sigma > before.calibration.sigma);
});

t.test("a stopped station starts cold after it", async (t) => {
  const { state, play, stop } = await openStation(t, epochs);
  await play(70);
  await stop();
  const stored = readFileSync(join(state, "state.json"), "utf8");
  t.same(has(state, ...FILES), [true, true, false]);
  t.match(await reset(t, state), { status: 0, stdout: /next start will be cold/ });
  t.same(has(state, ...FILES, "status.sock"), [true, false, true, false]);
  t.equal(readFileSync(join(state, "state.before-reset.json"), "utf8"), stored);
  const [before, after] = [stored, readFileSync(join(state, "state.json"), "utf8")].map(
    (text) => JSON.parse(text).data,
  );
  t.same([after.calibration.states, after.usual], [[], undefined]);
  t.same(after.calibration.arcCounts, before.calibration.arcCounts, "no arc number comes again");
  t.ok(before.calibration.arcCountTime > 0 && after.calibration.arcCountTime === before.calibration.arcCountTime);
  t.match(await reset(t, state), { status: 1, stderr: /no running station and no calibration in/ });
});

t.test("a state of a newer format, or one that another command holds, is left alone", async (t) => {
  const state = scratch(t);
  writeFileSync(join(state, "state.json"), JSON.stringify({ format: "tecsonde-state", version: 99 }));
  t.match(await reset(t, state), { status: 2, stderr: /from a newer tecsonde/ });
  const holder = await StateFolder.open(state, t.fail);
  t.match(await reset(t, state), { status: 1, stderr: /in use by another/ });
  holder.close();
  t.same(has(state, ...FILES), [true, false, false]);
});

t.test("a station that cannot write in its folder still answers status, and makes its sockets later", async (t) => {
  const state = scratch(t);
  // Root writes where a folder's mode forbids it, so a folder in the socket's place stands for a read-only disk.
  mkdirSync(join(state, "status.sock"));
  const { station, play, messagesOf } = await openStation(t, epochs, { state });
  await play(5);
  const asked = await complete(t, ["status", "--json", "--state", state]);
  t.match(JSON.parse(asked.stdout), { station: "roof", warnings: [/cannot write in the state folder/] });
  t.match(await reset(t, state), { status: 1, stderr: /takes no commands/ });
  for (const removed of [join(state, "status.sock"), state]) {
    await station.memory.save();
    rmSync(removed, { recursive: true });
    await station.folder.repair();
    t.same(has(state, "status.sock", "control.sock"), [true, true]);
    t.match(await askStation([state]), { station: "roof", warnings: { length: 0 } });
  }
  t.equal(messagesOf("disk error", "disk ok").length, 2);
});
