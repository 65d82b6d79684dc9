import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { request } from "node:http";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import t from "tap";
import { Frame } from "../../dist/host/web/frames.js";
import { MOST_CONNECTIONS } from "../../dist/host/web/server.js";
import { needsPrograms } from "../support/environment.js";
import { START } from "../support/figures.js";
import { until } from "../support/until.js";
import { batchAt, healthyStatus, serveStatus } from "../support/web.js";

async function ask({ url }, path, options = {}) {
  const [response] = await once(request(url, { path, agent: false, ...options }).end(), "response");
  return { code: response.statusCode, body: await text(response) };
}

t.test("it serves its own paths, to read only, and to this computer's names only", async (t) => {
  const web = await serveStatus(t);
  t.match(await ask(web, "/"), { code: 200, body: /default-src 'none'.*Leon Sorokin.*Permission is hereby granted/s });
  for (const method of ["POST", "PUT", "DELETE"]) t.match(await ask(web, "/state", { method }), { code: 405 });
  t.match(await ask(web, "/../package.json"), { code: 404 });
  t.match(await ask(web, "/state", { headers: { host: "localhost:8080" } }), { code: 200, body: /"ROOF"/ });
  t.match(await ask(web, "/state", { headers: { host: "localhost.example:8080" } }), { code: 403 });
  await t.rejects(
    serveStatus(t, {}, web.port),
    /cannot serve the page at 127.0.0.1:\d+: another program has that port/,
  );
});

t.test("a fault in one answer ends nothing", async (t) => {
  const web = await serveStatus(t, {});
  t.match(await ask(web, "/metrics"), { code: 500 });
  t.match(await ask(web, "/"), { code: 200 });
});

t.test("a page gets only the curves that it lacks", async (t) => {
  const web = await serveStatus(t);
  for (let s = 0; s < 3000; s += 30) web.write(batchAt(s, { G01: { vtec: 5 } }));
  const count = async (query) => [...Frame.allIn(await (await fetch(`${web.url}curves${query}`)).arrayBuffer())].length;
  t.same([await count(""), await count(`?after=${START + 2900}`), await count("?after=x")], [100, 3, 100]);
});

t.test("connections past the limit are refused, until others end", async (t) => {
  const web = await serveStatus(t);
  const sockets = Array.from({ length: MOST_CONNECTIONS }, () => connect(web.port, "127.0.0.1"));
  await Promise.all(sockets.map((socket) => once(socket, "connect")));
  await t.rejects(ask(web, "/state"));
  for (const socket of sockets) socket.destroy();
  t.match(await until(() => ask(web, "/state").catch(() => false)), { code: 200 });
});

t.test("metrics follow the status, and what is not known has none", async (t) => {
  const web = await serveStatus(t);
  const missing = async (...wanted) => {
    const lines = (await ask(web, "/metrics")).body.split("\n");
    return wanted.filter((line) => !lines.includes(`tecsonde_${line}`));
  };
  t.same(await missing("healthy 1", "zenith_tecu 23.45", 'antenna{state="ok"} 1', "epochs_total 600"), []);
  Object.assign(web.status, { healthy: false, zenith: undefined, alerts: [{ kind: "flare", level: "severe" }] });
  t.same(await missing("healthy 0", 'alert_level{kind="flare"} 2', 'alert_level{kind="disturbance"} 0'), []);
  t.notMatch((await ask(web, "/metrics")).body, /zenith|jamming/);
});

t.test("promtool accepts every metric", needsPrograms("promtool"), async (t) => {
  const health = {
    epochShare: 1,
    receiverTemperature: -5,
    boardTemperature: 50,
    antenna: "open",
    jamming: "none",
    spoofing: "none",
    underVoltage: "now",
  };
  const { body } = await ask(
    await serveStatus(t, { ...healthyStatus(), health, station: 'a"b\\\nTromsø' }),
    "/metrics",
  );
  t.match(body, "tecsonde_receiver_temperature_celsius -5");
  t.match(spawnSync("promtool", ["check", "metrics"], { input: body, encoding: "utf8" }), { status: 0, stderr: /^$/ });
});
