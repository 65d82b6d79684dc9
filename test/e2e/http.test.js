import { spawn } from "node:child_process";
import { once } from "node:events";
import t from "tap";
import { Frame } from "../../dist/host/web/frames.js";
import { serve } from "../support/broker.js";
import { needsPrograms, ROOT, scratch } from "../support/environment.js";
import { epochSupply, startRun } from "../support/station.js";
import { until } from "../support/until.js";

const addressIn = async (read) => (await until(() => /http:\/\/127\.0\.0\.1:\d+\//.exec(read())))[0];
const textAt = async (url) => (await fetch(url)).text();

t.test("run --http serves its curves and its health on loopback, whatever --records says", async (t) => {
  const sockets = [];
  const port = await serve(t, (socket) => sockets.push(socket));
  const run = startRun(t, `tcp://127.0.0.1:${port}`, scratch(t), ["--http", "0", "--records", "arc"]);
  const url = await addressIn(() => run.stderr);
  t.match(await textAt(`${url}metrics`), /^tecsonde_healthy 0$/m);
  (await until(() => sockets[0])).write(epochSupply({ intervalMs: 30_000, systems: ["G", "E"] }).take(60));
  await run.reaches(({ receiver }) => receiver.epochs === 60);
  t.match(await textAt(`${url}metrics`), /^tecsonde_epochs_total 60$/m);
  const last = [...Frame.allIn(await (await fetch(`${url}curves`)).arrayBuffer())].at(-1);
  const vtec = Array.from({ length: last.rows }, (_, row) => last.get(row, 0));
  t.ok(vtec.filter((value) => value > 5 && value < 80).length > 10, String(vtec));
  t.equal(await run.stop(), 0);
  t.notMatch(run.stdout, '"type":"tec"');
});

t.test("the demonstration on a terminal gives its page's address", needsPrograms("script"), async (t) => {
  const env = { ...process.env, TERM: "xterm", NODE_OPTIONS: "" };
  const demo = spawn("script", ["-qec", `"${process.execPath}" scripts/demo.js`, "/dev/null"], { cwd: ROOT, env });
  t.teardown(() => demo.kill());
  let screen = "";
  demo.stdout.on("data", (bytes) => {
    screen += bytes;
  });
  t.match(await textAt(`${await addressIn(() => screen)}state`), '"station":"demo"');
  demo.stdin.write("q");
  t.same(await once(demo, "exit"), [0, null]);
});
