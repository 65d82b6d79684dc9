// `run --http` at 1 Hz with its page open in Chromium, after it has gathered a day of curves. Needs Linux and Chromium.
//
//   node scripts/bench/page.js [SECONDS]
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { simulate } from "../../dist/host/simulator/simulate.js";
import { serve } from "../../test/support/broker.js";
import { startBrowser } from "../../test/support/browser.js";
import { needsPrograms, scratch } from "../../test/support/environment.js";
import { epochSupply, startRun } from "../../test/support/station.js";
import { until } from "../../test/support/until.js";
import { report } from "./support/report.js";
import { cpuS, memoryMb, withScope } from "./support/running.js";

const DAY_S = 86400;
const START_MS = Date.UTC(2025, 2, 20);
/** Start-up and the first compilations are not what a station does all year. */
const SETTLING_S = 30;
const SCRAPE_INTERVAL_S = 15;
const seconds = Number(process.argv[2] ?? 120);

async function measure(scope) {
  const sockets = [];
  const port = await serve(scope, (socket) => sockets.push(socket));
  const options = { stdio: ["ignore", "ignore", "pipe"] };
  const run = startRun(scope, `tcp://127.0.0.1:${port}`, scratch(scope), ["--http", "0"], options);
  const [url] = await until(() => /http:\S+/.exec(run.stderr));
  const socket = await until(() => sockets[0]);
  for (const { bytes } of simulate({ start: new Date(START_MS), durationS: DAY_S, intervalMs: 30_000 }))
    if (!socket.write(bytes)) await once(socket, "drain");
  await run.reaches(({ receiver }) => receiver.epochs >= DAY_S / 30);
  const page = await (await startBrowser(scope))(url);
  await page.locator("#vtec canvas").waitFor();
  const supply = epochSupply({ start: new Date(START_MS + DAY_S * 1000) });
  const play = async (count) => {
    const start = performance.now();
    for (let second = 0; second < count; second++) {
      socket.write(supply.take(1));
      if (second % SCRAPE_INTERVAL_S === 0) await (await fetch(`${url}metrics`)).text();
      await sleep(start + (second + 1) * 1000 - performance.now());
    }
  };
  await play(SETTLING_S);
  const before = cpuS(run);
  await play(seconds);
  report("run at 1 Hz with the page open: share of a core", (100 * (cpuS(run) - before)) / seconds, "%", { most: 1.5 });
  report("  peak resident memory", memoryMb(run, "VmHWM"), "MB", { most: 120 });
  report("  a day of curves", (await (await fetch(`${url}curves`)).arrayBuffer()).byteLength / 1e6, "MB");
}

const { skip } = needsPrograms("chromium");
if (skip) console.log(`page: skipped, ${skip}`);
else await withScope(measure);
