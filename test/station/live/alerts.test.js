// Scintillation at a live station: its alert, its topics and its thinned archive.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { render } from "../../../dist/host/console/view.js";
import { startAedes, subscribe } from "../../support/broker.js";
import { parseLines, tecsonde } from "../../support/environment.js";
import { openStation, simulatedEpochs } from "../../support/live-station.js";
import { until } from "../../support/until.js";

const scintillation = { s4: 0.7, sigmaPhiRad: 0.6, afterS: 420, lengthS: 300 };
const epochs = simulatedEpochs({ durationS: 720, intervalMs: 100, systems: ["G", "E"], scintillation });

t.test("an alert reaches the log, the broker and the console unasked, and the archive keeps its minutes", async (t) => {
  const { url } = await startAedes(t);
  const heard = await subscribe(t, url);
  const thinning = { archive: true, archiveIntervalS: 5, archiveAlertMarginS: 300, archiveMinFreeBytes: 0 };
  const flags = { records: "tec,scint,health", intervalS: 30, mqttUrl: url, backlogRate: 0, ...thinning };
  const { state, play, stop, records, messagesOf } = await openStation(t, epochs, flags, 10);
  const status = await play(720);
  t.match(status, { healthy: true, alerts: [{ kind: "scintillation" }] });
  t.match(render(status, { width: 80, colour: false })[1], /^\[ALERT\] \w+ scintillation since 03:\d\d UTC/);
  t.match(messagesOf("alert"), [/scintillation/i]);
  await until(() => ["alert", "scint", "health"].every((topic) => heard.on(topic).length > 0));
  await stop();
  const live = records();
  t.notOk(live.some(({ type }) => type === "alert"));

  const folder = join(state, "archive");
  const raw = readdirSync(folder).filter((name) => name.endsWith(".raw.gz"));
  const replay = tecsonde(["replay", ...raw.map((name) => join(folder, name)), "--records", "tec,scint,event"]);
  const replayed = parseLines(replay.stdout);
  t.notOk(replayed.some(({ kind }) => kind === "damage"));
  const tec = new Map(replayed.filter(({ type }) => type === "tec").map((row) => [row.time + row.sat, row]));
  const times = [...new Set([...tec.values()].map(({ time }) => Date.parse(time)))];
  t.same([times[2] - times[1], times.at(-1) - times.at(-2)], [5000, 100]);
  const pairs = live.filter(({ type }) => type === "tec").map((row) => [row, tec.get(row.time + row.sat)]);
  t.ok(pairs.length > 300 && pairs.every(([row, again]) => row.codeTec === again?.codeTec && row.arc === again.arc));
  const lastMinute = (rows) => rows.filter(({ type, s4 }) => type === "scint" && s4 > 0.3).slice(-5);
  const indices = (rows) => lastMinute(rows).map(({ time, sat, s4 }) => [time, sat, s4.toFixed(1)]);
  t.equal(indices(live).length, 5);
  t.same(indices(replayed), indices(live));
});
