// `run` against `replay`, and against readers, disks and supervisors that misbehave.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { gunzipSync } from "node:zlib";
import fc from "fast-check";
import t from "tap";
import { Pipeline } from "../../dist/host/pipeline/pipeline.js";
import { ReceiverDecoder } from "../../dist/host/protocols/decoder.js";
import { MqttSource } from "../../dist/host/sources/mqtt.js";
import { freePort, serve, startAedes, subscribe } from "../support/broker.js";
import { dataPath, needsData, needsPrograms, scratch } from "../support/environment.js";
import { PseudoTerminal } from "../support/pseudo-terminal.js";
import { simulatedBytes } from "../support/simulation.js";
import { complete, epochSupply, launch, startRun } from "../support/station.js";
import { until } from "../support/until.js";

t.jobs = 3;

/** A receiver's IP port. `send` waits for the station to connect. */
async function ipPort(t) {
  let client;
  const port = await serve(t, (socket) => {
    client = socket;
  });
  return { url: `tcp://127.0.0.1:${port}`, send: async (bytes) => (await until(() => client)).write(bytes) };
}

function archived(state, kind) {
  const folder = join(state, "archive");
  const names = readdirSync(folder).filter((name) => name.endsWith(`.${kind}.gz`));
  return names.sort().map((name) => join(folder, name));
}

const unpacked = (paths) => Buffer.concat(paths.map((path) => gunzipSync(readFileSync(path))));

for (const name of ["f9p_static_35s_allgnss.ubx", "x5-hangzhou-2026.sbf"]) {
  const skip = needsData.skip || needsPrograms("socat").skip;
  t.test(`${name} in random chunks on a serial port gives the records of replay`, { skip }, async (t) => {
    const path = dataPath("captures", name);
    const bytes = readFileSync(path);
    const options = ["--records", "tec,zenith,arc"];
    const terminal = await new PseudoTerminal(t).plug();
    const run = startRun(t, terminal.path, scratch(t), options);
    const sizes = fc.sample(fc.integer({ min: 1, max: 3000 }), { seed: 2, numRuns: 997 });
    for (let at = 0, index = 0; at < bytes.length; index++) {
      const chunk = bytes.subarray(at, at + sizes[index % sizes.length]);
      await terminal.write(chunk);
      at += chunk.length;
    }
    await run.reaches(({ receiver }) => receiver.bytes === bytes.length);
    t.equal(await run.stop(), 0);
    const replay = await complete(t, ["replay", path, "--station", "roof", ...options]);
    t.ok(replay.records().length > 500);
    t.ok(run.stdout === replay.stdout);
  });
}

t.test("replaying the raw archive gives the live records, after a cold start and a warm one", async (t) => {
  const state = scratch(t);
  const supply = epochSupply({ receiver: "septentrio", systems: ["G", "E"] });
  let earlier = 0;
  for (const start of ["cold", "warm"]) {
    const port = await ipPort(t);
    const run = startRun(t, port.url, state, ["--archive-rotation", "1m"]);
    const bytes = supply.take(200);
    for (let at = 0; at < bytes.length; at += 20_000) {
      await port.send(bytes.subarray(at, at + 20_000));
      await run.reaches(({ receiver }) => receiver.bytes >= Math.min(at + 20_000, bytes.length));
    }
    await run.stop();
    const files = archived(state, "raw").slice(earlier);
    earlier += files.length;
    t.ok(files.length >= 4 && unpacked(files).equals(bytes));
    const copy = scratch(t);
    if (start === "warm") writeFileSync(join(copy, "state.json"), unpacked(archived(state, "state.json")));
    const replay = await complete(t, ["replay", ...files, "--station", "roof", "--state", copy]);
    t.ok(run.stdout !== "" && replay.stdout === run.stdout, start);
    t.ok(String(unpacked(archived(state, "jsonl"))).endsWith(run.stdout));
  }
  t.match(archived(state, "jsonl")[1], /20250320T030000Z-000\.jsonl\.gz$/);
});

t.test("a disk that takes no byte is reported, and publishing goes on", async (t) => {
  const { url } = await startAedes(t);
  const heard = await subscribe(t, url);
  const port = await ipPort(t);
  // The runner's preloaded module would make SIGXFSZ fatal, which Node by itself ignores.
  const prefix = ["sh", "-c", 'unset NODE_OPTIONS; ulimit -f 0 && exec "$@"', "sh"];
  const run = startRun(t, port.url, scratch(t), ["--mqtt", url], { prefix });
  const supply = epochSupply();
  await port.send(supply.take(100));
  t.match(await run.reaches(({ disk }) => disk.problem), { healthy: true, warnings: [/cannot write/] });
  await port.send(supply.take(100));
  await until(() => new Set(heard.on("tec").map(([{ time }]) => time)).size === 200, "every epoch");
  t.ok(heard.on("event").some((events) => events.some(({ kind }) => kind === "disk error")));
  t.equal(await run.stop(), 0);
});

t.test("a reader that stalls loses lines, and holds up neither the station nor its stop", async (t) => {
  const port = await ipPort(t);
  const run = startRun(t, port.url, scratch(t), ["--no-archive"]);
  run.child.stdout.pause();
  await port.send(simulatedBytes({ durationS: 2400 }));
  const status = await run.reaches(({ receiver }) => receiver.epochs === 2400);
  t.match(status, { healthy: true, warnings: [/reader does not keep up/] });
  run.child.kill();
  await until(() => run.child.exitCode !== null);
  t.equal(run.child.exitCode, 0);
  run.child.stdout.destroy();
});

t.test("a reader that leaves ends the station quietly, unless it has a broker", async (t) => {
  const { url } = await startAedes(t);
  for (const args of [[], ["--mqtt", url]]) {
    const port = await ipPort(t);
    const state = scratch(t);
    const run = startRun(t, port.url, state, args);
    run.child.stdout.destroy();
    await port.send(simulatedBytes({ durationS: 70 }));
    if (args.length > 0) {
      await until(() => /still go to the broker/.test(run.stderr));
      run.child.kill("SIGHUP");
      await run.reaches(({ healthy }) => healthy);
      run.child.kill();
    }
    t.equal(await run.ended, 0);
    t.ok(existsSync(join(state, "state.json")));
  }
});

t.test("systemd hears that the station is ready, and then its watchdog is fed", async (t) => {
  const folder = scratch(t);
  const said = join(folder, "said");
  writeFileSync(join(folder, "systemd-notify"), `#!/bin/sh\necho "$@" >> ${said}\n`, { mode: 0o755 });
  const env = {
    ...process.env,
    PATH: folder + delimiter + process.env.PATH,
    NOTIFY_SOCKET: said,
    WATCHDOG_USEC: "3000000",
  };
  startRun(t, `tcp://127.0.0.1:${await freePort()}`, scratch(t), [], { env });
  const lines = () => (existsSync(said) ? readFileSync(said, "utf8").trim().split("\n") : []);
  await until(() => lines().length >= 3);
  t.ok(lines().includes("READY=1"));
  t.match(lines().at(-1), /^WATCHDOG=1 STATUS=no receiver/);
});

t.test("a hub that joins late has the orbits that the receiver sent only at the start", needsData, async (t) => {
  const { url } = await startAedes(t);
  const heard = await subscribe(t, url);
  const port = await ipPort(t);
  const run = startRun(t, port.url, scratch(t), ["--mqtt", url, "--mqtt-raw"]);
  const bytes = readFileSync(dataPath("captures", "x5-hangzhou-2026.sbf"));
  // Three epochs are too few to put an ephemeris together from its pieces.
  const joinAt = bytes.length - 30_000;
  await port.send(bytes.subarray(0, joinAt));
  await run.reaches(({ receiver }) => receiver.bytes === joinAt);
  await until(() => heard.messages.some(({ topic }) => topic === "tecsonde/roof/raw/orbits"));

  const hub = new Pipeline({}, { write: () => {} });
  const decoder = new ReceiverDecoder(hub);
  const source = new MqttSource(`${url}/tecsonde/roof/raw`);
  t.teardown(() => source.close());
  await new Promise((onFound) => source.start({ onFound, onBytes: (bytes) => decoder.push(bytes), onLost: () => {} }));
  await port.send(bytes.subarray(joinAt));
  const { satellites, time } = await run.reaches(({ receiver }) => receiver.bytes === bytes.length);
  await until(() => hub.snapshot().time === time);
  const codeTecs = (list) => list.filter(({ sat }) => sat[0] === "E").map(({ sat, codeTec }) => `${sat} ${codeTec}`);
  t.ok(codeTecs(satellites).length > 4);
  t.same(
    codeTecs(satellites).filter((entry) => !codeTecs(hub.snapshot().satellites).includes(entry)),
    [],
  );
  t.type(hub.orbits.nearestTime(hub.gpsTime), "number");
});

t.test("replay --mqtt backfills in order and leaves the status alone", async (t) => {
  const { url } = await startAedes(t);
  const heard = await subscribe(t, url);
  const capture = join(scratch(t), "roof.ubx");
  writeFileSync(capture, simulatedBytes({ durationS: 300 }));
  const replay = await complete(t, ["replay", capture, "--mqtt", url, "--records", "tec", "--station", "roof"]);
  t.equal(replay.status, 0);
  await until(() => heard.messages.length >= 300);
  t.ok(JSON.stringify(heard.on("tec").flat()) === JSON.stringify(replay.records()));
  t.same([...new Set(heard.messages.map(({ topic }) => topic))], ["tecsonde/roof/tec"]);
});

t.test("replay --mqtt says so when the broker is unreachable or refuses", async (t) => {
  const { port } = await startAedes(t, { authenticate: (_client, _user, _password, done) => done(null, false) });
  const capture = join(scratch(t), "roof.ubx");
  writeFileSync(capture, simulatedBytes({ durationS: 5 }));
  const replay = (address) => complete(t, ["replay", capture, "--mqtt", `mqtt://roof:s3cret@127.0.0.1:${address}`]);
  const [refused, unreachable] = await Promise.all([replay(port), replay(await freePort())]);
  t.match(refused, { status: 1, stderr: /error: cannot publish to .*refused the login/ });
  t.match(unreachable, { status: 1, stderr: /error: cannot publish to .*nothing listens there/ });
  t.notMatch(refused.stderr + unreachable.stderr, /s3cret/);
});

t.test("--http serves on loopback, and the lines still follow --records", async (t) => {
  const port = await ipPort(t);
  const run = startRun(t, port.url, scratch(t), ["--http", "0", "--records", "zenith"]);
  const [url] = await until(() => /http:\/\/127\.0\.0\.1:\d+\//.exec(run.stderr));
  await port.send(simulatedBytes({ durationS: 70 }));
  await run.reaches(({ healthy, receiver }) => healthy && receiver.epochs === 70);
  t.match(await (await fetch(`${url}metrics`)).text(), /^tecsonde_healthy.* 1$/m);
  await run.stop();
  t.same([...new Set(run.records().map(({ type }) => type))], ["zenith"]);
});

t.test("status --watch outlasts the station's absence", async (t) => {
  const state = scratch(t);
  const watch = launch(t, ["status", "--watch", "--json", "--state", state]);
  t.match(await until(() => watch.records()[0]), { healthy: false, problem: /no station is running/ });
  const port = await ipPort(t);
  startRun(t, port.url, state);
  await port.send(simulatedBytes({ durationS: 70 }));
  await until(() => watch.records().at(-1).healthy);
  t.equal(await watch.stop("SIGINT"), 0);
});
