import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { serve, startMosquitto, subscribe } from "../support/broker.js";
import { needsPrograms, parseLines, scratch, tecsonde } from "../support/environment.js";
import { sitesAround, writeList, writeNetwork } from "../support/network.js";
import { PseudoTerminal } from "../support/pseudo-terminal.js";
import { epochSupply, launch } from "../support/station.js";
import { until } from "../support/until.js";

const SITES = sitesAround(36, 140);
const SHARED = { intervalMs: 30_000, systems: ["G", "E"], navigation: "changes" };
const timeOf = (epoch) => new Date(Date.parse("2025-03-20T02:59:42Z") + epoch * 30_000).toISOString();

/** A simulated receiver on a TCP port. */
async function receiver(t, site) {
  const supply = epochSupply({ ...SHARED, ...site });
  const self = { ...site, supply };
  const port = await serve(t, (socket) => {
    self.socket = socket.resume();
  });
  return Object.assign(self, { url: `tcp://127.0.0.1:${port}` });
}

/** All bytes are made before any is sent, so that a busy machine makes no station late. */
function send(receivers, epochs) {
  const chunks = receivers.map(({ supply }) => supply.take(epochs));
  for (const [index, { socket }] of receivers.entries()) socket.write(chunks[index]);
}

t.test(
  "three stations, Mosquitto and a live hub give what the same data gives from files",
  needsPrograms("mosquitto"),
  async (t) => {
    const folder = scratch(t);
    const broker = await startMosquitto(t);
    const heard = await subscribe(t, broker.url);
    const receivers = await Promise.all(SITES.map((site) => receiver(t, site)));
    for (const { station, url } of receivers) {
      const args = ["run", url, "--station", station, "--state", join(folder, station), "--no-archive"];
      launch(t, [...args, "--mqtt", broker.url, "--mqtt-raw"], { stdio: "ignore" });
    }
    const topics = writeList(folder, SITES, ({ station }) => `${broker.url}/tecsonde/${station}/raw`, "live.csv");
    const hub = launch(t, ["network", topics, "--wait", 120, "--mqtt", broker.url, "--state", join(folder, "hub")]);
    const online = () =>
      new Set(heard.messages.filter(({ topic }) => topic.endsWith("/status")).map(({ topic }) => topic));
    await until(() => online().size === 4 && receivers.every(({ socket }) => socket));
    await until(() => hub.stderr.match(/: connected to/g)?.length === 3);

    for (let round = 0; round < 15; round++) {
      send(receivers, 4);
      await until(() => hub.records().at(-1)?.time >= timeOf(4 * round + 2));
    }
    for (const { station, supply } of receivers) writeFileSync(join(folder, `${station}.bin`), supply.all());
    const expected = parseLines(tecsonde(["network", writeList(folder, SITES)]).stdout);
    await until(
      () =>
        heard.on("dd").flat().length >= expected.length &&
        heard.on("status").some(({ base, healthy }) => base && healthy),
    );
    t.equal(await hub.stop(), 0);

    t.ok(expected.filter(({ fix }) => fix === "full").length > 500);
    t.same(hub.records(), expected);
    t.same(heard.on("dd").flat(), expected);
    t.notMatch(hub.stderr, /warning/);
    t.match(JSON.parse(readFileSync(join(folder, "hub/tomography.json"))), { version: 1 });
    const status = () =>
      JSON.parse(heard.messages.findLast(({ topic }) => topic === "tecsonde/hub-MID/status").payload);
    await until(() => status().state === "offline");
  },
);

t.test("a station that falls silent and returns holds nobody up for long", async (t) => {
  const folder = scratch(t);
  const receivers = await Promise.all(SITES.map((site) => receiver(t, site)));
  const [mid, north, east] = receivers;
  const ionex = join(folder, "maps.ionex");
  const hub = launch(t, [
    "network",
    writeList(folder, receivers, ({ url }) => url),
    "--wait",
    1,
    "--records",
    "dd,event",
    "--ionex",
    ionex,
  ]);
  await until(() => receivers.every(({ socket }) => socket));
  const stationsAt = (epoch) => [
    ...new Set(
      hub
        .records()
        .filter(({ type, time }) => type === "dd" && time === timeOf(epoch))
        .map(({ station }) => station),
    ),
  ];

  send(receivers, 3);
  await until(() => stationsAt(2).length > 0);
  east.socket.destroy();
  east.socket = undefined;
  send([mid, north], 20);
  await until(() => stationsAt(22).length > 0);
  t.same(stationsAt(22), ["NORTH"]);

  await until(() => east.socket);
  send([east], 20);
  await until(() => hub.records().some(({ kind, station }) => kind === "station late" && station === "EAST"));
  send([east, north, mid], 3);
  await until(() => stationsAt(25).length === 2);
  t.ok(hub.records().some(({ kind, station }) => kind === "receiver lost" && station === "EAST"));
  await until(() => existsSync(ionex));
  t.equal(await hub.stop(), 0);
});

t.test("a serial port, an NTRIP caster and a file give what three files give", needsPrograms("socat"), async (t) => {
  const folder = scratch(t);
  const expected = parseLines(
    tecsonde(["network", writeNetwork(folder, SITES, { ...SHARED, durationS: 1800 })]).stdout,
  );
  const bytesOf = (station) => readFileSync(join(folder, `${station}.bin`));
  const terminal = await new PseudoTerminal(t).plug();
  const port = await serve(t, (socket) => {
    socket.once("data", () => socket.write(Buffer.concat([Buffer.from("ICY 200 OK\r\n"), bytesOf("NORTH")])));
  });
  const sources = { MID: terminal.path, NORTH: `ntrip://me:secret@127.0.0.1:${port}/NORTH`, EAST: "EAST.bin" };
  const hub = launch(t, [
    "network",
    writeList(folder, SITES, ({ station }) => sources[station]),
    "--no-configure",
    "--wait",
    120,
  ]);
  await terminal.write(bytesOf("MID"));
  await until(() => hub.records().length >= expected.length);
  t.equal(await hub.stop(), 0);
  t.same(hub.records(), expected);
  t.notMatch(hub.stderr, "secret");
});
