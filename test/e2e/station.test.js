// A station left alone: the built command on a pseudo-terminal, with real Mosquitto.
import { readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import t from "tap";
import { freePort, startLink, startMosquitto, subscribe } from "../support/broker.js";
import { needsPrograms, scratch } from "../support/environment.js";
import { PseudoTerminal } from "../support/pseudo-terminal.js";
import { complete, epochSupply, startRun } from "../support/station.js";
import { until } from "../support/until.js";

t.jobs = 3;
const needsPeers = needsPrograms("mosquitto", "socat");

/** A receiver's cable, a state folder, and a way to start the station on them. */
async function site(t, ...args) {
  const terminal = await new PseudoTerminal(t).plug();
  const state = join(scratch(t), "state");
  const supply = epochSupply();
  const start = () => startRun(t, terminal.path, state, args);
  /** Sends more epochs, and waits until the station has them. */
  const feed = async (run, count) => {
    const before = (await run.reaches(() => true)).receiver.epochs;
    await terminal.write(supply.take(count));
    return run.reaches(({ receiver }) => receiver.epochs === before + count);
  };
  return { terminal, state, supply, start, feed };
}

/** The records that are not among those heard. */
function missing(records, heard) {
  const arrived = new Set([...heard.on("tec"), ...heard.on("zenith")].flat().map((record) => JSON.stringify(record)));
  return records.filter((record) => !arrived.has(JSON.stringify(record)));
}

t.test("no gap through two outages, an unplugging and kill -9", needsPeers, async (t) => {
  const broker = await startMosquitto(t);
  const heard = await subscribe(t, broker.url);
  const link = await startLink(t, broker.port);
  const { terminal, state, supply, start, feed } = await site(t, "--mqtt", link.url);
  const first = start();
  await feed(first, 40);

  await broker.stop();
  await feed(first, 40);
  t.match(await first.reaches(({ broker }) => broker.backlogBytes > 0), { healthy: true, warnings: [/broker/] });
  await broker.start();
  await first.reaches(({ broker }) => broker.connected && broker.backlogBytes === 0);

  await terminal.unplug();
  t.match(await first.reaches(({ healthy }) => !healthy), { problem: /no receiver/ });
  await terminal.plug();
  await feed(first, 20);

  link.cut();
  await feed(first, 10);
  await sleep(5000);
  await first.stop("SIGKILL");
  const capture = join(scratch(t), "roof.ubx");
  writeFileSync(capture, supply.all());
  const expected = (await complete(t, ["replay", capture, "--station", "roof"])).records();
  t.same(first.records(), expected);
  t.ok(missing(expected, heard).length > 200, "the kill came with records unsent");
  t.match(await complete(t, ["status", "--state", state]), { status: 1, stderr: /did not stop cleanly/ });

  const second = start();
  await feed(second, 10);
  link.mend();
  await second.reaches(({ broker }) => broker.connected && broker.backlogBytes === 0);
  t.equal(await second.stop(), 0);
  await until(() => missing([...expected, ...second.records()], heard).length === 0, "every record");
  t.equal(new Set(heard.on("tec").map(([{ time }]) => time)).size, 120);
  t.ok(heard.on("event").some(([{ kind }]) => kind === "receiver lost"));
  t.same(readdirSync(join(state, "spool")), []);
});

t.test("status turns within 15 s of silence, and the will follows kill -9", needsPeers, async (t) => {
  const broker = await startMosquitto(t);
  const heard = await subscribe(t, broker.url, "tecsonde/roof/status");
  const { state, start, feed } = await site(t, "--mqtt", broker.url);
  const run = start();
  t.match(await run.reaches(() => true), { healthy: false }, "no records, no health");
  await feed(run, 60);
  const [text, json] = await Promise.all(
    [[], ["--json"]].map((more) => complete(t, ["status", "--state", state, ...more])),
  );
  t.match(text, { status: 0, stdout: /^\[HEALTHY\] roof/ });
  t.match(JSON.parse(json.stdout), { healthy: true, receiver: { rateHz: 1, epochs: 60 }, satellites: [{ sat: /^G/ }] });
  await until(() => heard.on("status").at(-1)?.healthy);

  const silent = await run.reaches(({ healthy }) => !healthy);
  t.ok(silent.receiver.dataAgeS < 14, `after ${silent.receiver.dataAgeS} s`);
  t.match(await complete(t, ["status", "--state", state]), { status: 1, stdout: /NOT HEALTHY/ });
  await until(() => heard.on("status").at(-1).healthy === false);

  await run.stop("SIGKILL");
  await until(() => heard.on("status").at(-1).state === "offline");
  const late = await subscribe(t, broker.url, "tecsonde/roof/status");
  t.same(await until(() => late.on("status")[0]), { state: "offline" });
});

t.test("SIGTERM saves everything, and files cut short lose only their tails", needsPeers, async (t) => {
  const broker = await startMosquitto(t);
  const heard = await subscribe(t, broker.url);
  const link = await startLink(t, broker.port);
  link.cut();
  const { terminal, state, start, feed } = await site(t, "--mqtt", link.url);
  const runs = [];
  for (const signal of ["SIGTERM", "SIGINT"]) {
    const run = start();
    await feed(run, 50);
    const asked = performance.now();
    t.equal(await run.stop(signal), 0);
    t.ok(performance.now() - asked < 5000);
    runs.push(run);
  }
  const lastSpoolFile = join(state, "spool", readdirSync(join(state, "spool")).at(-1));
  for (const path of [lastSpoolFile, join(state, "state.json")]) truncateSync(path, statSync(path).size - 40);

  link.mend();
  const third = start();
  const status = await third.reaches(({ broker }) => broker.connected && broker.backlogBytes === 0);
  t.match(
    status.events.filter(({ kind }) => kind === "damage"),
    [{ message: /last good copy/ }, { message: /spool/ }],
  );
  t.match(await complete(t, ["run", terminal.path, "--state", state]), { status: 1, stderr: /in use by another/ });
  t.equal(await third.stop(), 0);
  await until(() => heard.on("status").at(-1)?.state === "offline");
  t.same(missing(runs[0].records(), heard), []);
  const lost = missing(runs[1].records(), heard);
  t.ok(lost.length > 0 && lost.length < runs[1].records().length);
  t.same(lost, runs[1].records().slice(-lost.length));
});

t.test("a full spool says how much it dropped, on the broker too", needsPeers, async (t) => {
  const broker = await startMosquitto(t);
  const heard = await subscribe(t, broker.url);
  const link = await startLink(t, broker.port);
  link.cut();
  const { start, feed } = await site(t, "--mqtt", link.url, "--spool-limit", "150kB");
  const run = start();
  const { broker: full } = await feed(run, 300);
  t.ok(full.backlogBytes <= 150_000 && full.droppedRecords > 0);
  link.mend();
  const { broker: after } = await run.reaches(({ broker }) => broker.connected && broker.backlogBytes === 0);
  await run.stop();
  await until(() => heard.on("status").at(-1)?.state === "offline");
  const lost = missing(run.records(), heard);
  t.same(lost, run.records().slice(0, lost.length), "the oldest went");
  t.ok(after.droppedRecords >= lost.length && after.droppedRecords < lost.length + 20, "the rest are events");
  t.match(
    heard
      .on("event")
      .flat()
      .findLast(({ kind }) => kind === "spool full"),
    { message: /oldest \d+ records/ },
  );
});

t.test("a state of a newer format stops the start and is left as it is", needsPeers, async (t) => {
  const state = scratch(t);
  const newer = JSON.stringify({ format: "tecsonde-state", version: 99 });
  writeFileSync(join(state, "state.json"), newer);
  const run = startRun(t, `tcp://127.0.0.1:${await freePort()}`, state);
  t.equal(await run.ended, 2);
  t.match(run.stderr, /format 99, from a newer tecsonde/);
  t.equal(readFileSync(join(state, "state.json"), "utf8"), newer);
});
