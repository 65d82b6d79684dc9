// `run` as a whole process: its load at 1 and 10 Hz and with its page open, its latency at 20 Hz, and its memory through a week without a broker.
// Needs Linux, socat and Mosquitto.
//
//   node scripts/bench/station.js [load] [fast] [page] [latency] [week] [--seconds 120] [--days 7]
import { once } from "node:events";
import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { simulate } from "../../dist/host/simulator/simulate.js";
import { freePort, serve, startMosquitto } from "../../test/support/broker.js";
import { needsPrograms, scratch } from "../../test/support/environment.js";
import { PseudoTerminal } from "../../test/support/pseudo-terminal.js";
import { epochSupply, startRun } from "../../test/support/station.js";
import { until } from "../../test/support/until.js";
import { report } from "./support/report.js";
import { cpuS, memoryMb, withScope } from "./support/running.js";

const DAY_S = 86400;
const MEMORY_BAR = { most: 120 };
/** Start-up and the first compilations are not what a station does all year. */
const SETTLING_S = 30;
const PAGE_POLL_MS = 2000;
const NO_LINES = { stdio: ["ignore", "ignore", "pipe"] };

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { seconds: { type: "string", default: "120" }, days: { type: "string", default: "7" } },
});

/** A station with an archive, and by default a broker, on a pseudo-terminal, and a way to send it epochs in real time. */
async function liveStation(scope, rateHz, { withBroker = true, args = [], scintillation, ...options } = {}) {
  const mqtt = withBroker ? ["--mqtt", (await startMosquitto(scope)).url] : [];
  const terminal = await new PseudoTerminal(scope).plug();
  const run = startRun(scope, terminal.path, scratch(scope), [...mqtt, ...args], options);
  await run.reaches(({ broker }) => !withBroker || broker.connected);
  const supply = epochSupply({ intervalMs: 1000 / rateHz, scintillation });
  const play = async (seconds, onSent = () => {}) => {
    const start = performance.now();
    for (let index = 1; index <= seconds * rateHz; index++) {
      const bytes = supply.take(1);
      await sleep(start + (index * 1000) / rateHz - performance.now());
      const sentAt = performance.now();
      void terminal.write(bytes);
      await onSent(sentAt);
    }
  };
  await play(SETTLING_S);
  return { run, play };
}

async function reportLoad(name, { run, play }, mostPercent) {
  const seconds = Number(values.seconds);
  const before = cpuS(run);
  await play(seconds);
  report(`${name}: share of a core`, (100 * (cpuS(run) - before)) / seconds, "%", { most: mostPercent });
  report("  peak resident memory", memoryMb(run, "VmHWM"), "MB", MEMORY_BAR);
}

async function load(scope) {
  await reportLoad("run at 1 Hz with MQTT and archive", await liveStation(scope, 1, NO_LINES), 1);
}

/** Every epoch's records are published and archived, and then as a station would: every second, and thinned. */
async function fast(scope) {
  const scintillation = { s4: 0.2, sigmaPhiRad: 0.1, afterS: 0, lengthS: DAY_S };
  for (const more of [[], ["--interval", "1", "--archive-interval", "1"]]) {
    const args = ["--records", "tec,zenith,scint,alert,health", ...more];
    const station = await liveStation(scope, 10, { ...NO_LINES, args, scintillation });
    await reportLoad(["run at 10 Hz with scintillation, MQTT and archive", ...more].join(" "), station, 3);
    await station.run.stop();
  }
}

/** Asks as an open page does, for curves more often than it would. */
async function page(scope) {
  const port = await freePort();
  const ask = async (path) => (await fetch(`http://127.0.0.1:${port}/${path}`)).arrayBuffer();
  const timer = setInterval(() => Promise.all(["state", "curves"].map(ask)).catch(() => {}), PAGE_POLL_MS);
  scope.teardown(() => clearInterval(timer));
  const station = await liveStation(scope, 1, { ...NO_LINES, args: ["--http", port] });
  await ask("");
  await reportLoad("run at 1 Hz with MQTT, archive and the page open", station, 1.5);
}

async function latencyOf(scope, withBroker) {
  const { run, play } = await liveStation(scope, 20, { withBroker });
  await sleep(200);
  run.child.stdout.removeAllListeners("data");
  const delaysMs = [];
  await play(Number(values.seconds), async (sentAt) => {
    // An epoch's lines leave in one write.
    await once(run.child.stdout, "data");
    delaysMs.push(performance.now() - sentAt);
  });
  delaysMs.sort((a, b) => a - b);
  const percentile = (share) => delaysMs[Math.floor(share * delaysMs.length)];
  report(
    `bytes to lines at 20 Hz, through socat, ${withBroker ? "with" : "without"} MQTT: median`,
    percentile(0.5),
    "ms",
  );
  report("  99th percentile", percentile(0.99), "ms", { most: 5 });
  await run.stop();
}

async function latency(scope) {
  await latencyOf(scope, false);
  await latencyOf(scope, true);
}

async function week(scope) {
  const days = Number(values.days);
  const state = scratch(scope);
  const sockets = [];
  const port = await serve(scope, (socket) => sockets.push(socket));
  const options = ["--mqtt", `mqtt://127.0.0.1:${await freePort()}`, "--spool-limit", "200MB"];
  const run = startRun(scope, `tcp://127.0.0.1:${port}`, state, options, NO_LINES);
  const socket = await until(() => sockets[0]);
  const samples = Array.from({ length: Math.ceil(days) }, () => []);
  for (const { elapsedS, bytes } of simulate({ durationS: days * DAY_S })) {
    if (!socket.write(bytes)) await once(socket, "drain");
    const today = samples[Math.floor(elapsedS / DAY_S)];
    if ((elapsedS % DAY_S) / 600 < today.length + 1) continue;
    today.push(memoryMb(run, "VmRSS"));
    removeOldArchive(join(state, "archive"));
  }
  await run.reaches(({ receiver }) => receiver.epochs === days * DAY_S);
  const medians = samples.map((day) => day.sort((a, b) => a - b)[day.length >> 1]);
  report(`${days} days at 1 Hz with the broker down: peak resident memory`, memoryMb(run, "VmHWM"), "MB", MEMORY_BAR);
  console.log(`  median of each day: ${medians.map((median) => median.toFixed(1)).join(", ")} MB`);
  if (days > 2) report("  growth from the second day to the last", medians.at(-1) - medians[1], "MB", { most: 5 });
}

/** A week of it would take gigabytes. */
function removeOldArchive(folder) {
  if (!existsSync(folder)) return;
  for (const name of readdirSync(folder).sort().slice(0, -8)) rmSync(join(folder, name));
}

const BENCHMARKS = { load, fast, page, latency, week };
const { skip } = needsPrograms("socat", "mosquitto");
if (skip) console.log(`station: skipped, ${skip}`);
for (const name of skip ? [] : positionals.length > 0 ? positionals : Object.keys(BENCHMARKS)) {
  await withScope(BENCHMARKS[name]);
}
