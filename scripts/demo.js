// `npm start`: a station on a simulated receiver. A terminal shows the console view and serves the page until q
// is pressed; anything else gets the TEC lines of two epochs.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { log } from "../dist/host/cli/log.js";
import { stopSignal } from "../dist/host/cli/signals.js";
import { isTerminal, Screen } from "../dist/host/console/screen.js";
import { loadSettings } from "../dist/host/settings/load.js";
import { simulate } from "../dist/host/simulator/simulate.js";
import { Station } from "../dist/host/station/live/station.js";
import { startWeb } from "../dist/host/web/server.js";

/** If it is taken, any free one will do. */
const PORT = 8080;
const SPEED = 60;
const FRAME_S = 0.25;
const DAY_S = 86400;

const stop = stopSignal();
const state = mkdtempSync(join(tmpdir(), "tecsonde-demo-"));
process.on("exit", () => rmSync(state, { recursive: true, force: true }));

/** The demonstration hands the station its bytes itself. */
async function startStation(description, settings, outputs) {
  return Station.start({
    settings: { ...(await loadSettings({ names: [] })), state, station: "demo", archive: false, ...settings },
    source: { start: (listener) => listener.onFound(description), close: async () => {} },
    ...outputs,
    onEvent: () => {},
  });
}

async function showConsole() {
  const serve = (port) => startWeb({ host: "127.0.0.1", port, status: () => station.monitor.status() });
  const viewer = await serve(PORT).catch(() => serve(0));
  const station = await startStation(`a simulator at ${SPEED}x`, {}, { viewer });
  const message = `simulated; q quits; the page is at ${viewer.url}`;
  const screen = new Screen(() => stop.abort());
  for (const { elapsedS, bytes } of simulate({ durationS: 7 * DAY_S }, { eachEpoch: true })) {
    station.onBytes(bytes);
    if (elapsedS % (SPEED * FRAME_S) !== 0) continue;
    const status = station.monitor.status();
    // As the newest event, it never scrolls away.
    screen.show({ ...status, events: [...status.events, { ageS: status.uptimeS, kind: "advice", message }] });
    await sleep(FRAME_S * 1000);
    if (stop.signal.aborted) break;
  }
  screen.close();
  await Promise.all([station.stop(), viewer.close()]);
}

async function printLines() {
  log.info("a simulated receiver, 10 and 20 minutes after a cold start; on a terminal this is a live view");
  const lines = { output: process.stdout, onClosed: () => {} };
  const station = await startStation("a simulator", { intervalS: 600 }, { lines });
  for (const { bytes } of simulate({ start: new Date("2025-03-20T02:59:43Z"), durationS: 1200 }))
    station.onBytes(bytes);
  await station.stop();
}

await (isTerminal() ? showConsole() : printLines());
log.info("next: npx tecsonde run (a receiver), or npx tecsonde replay FILE");
