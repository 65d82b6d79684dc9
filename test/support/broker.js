// Brokers on loopback, a link to them that can fail, and a subscriber.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { userInfo } from "node:os";
import { join } from "node:path";
import mqtt from "mqtt";
import { ROOT, scratch } from "./environment.js";
import { until } from "./until.js";

const HOST = "127.0.0.1";

/** Serves until the test ends, and returns the port. */
export async function serve(t, onSocket) {
  const sockets = new Set();
  const server = createServer((socket) => {
    sockets.add(socket.on("error", () => {}).on("close", () => sockets.delete(socket)));
    onSocket(socket);
  }).listen(0, HOST);
  await once(server, "listening");
  t.teardown(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return server.address().port;
}

/** A port on which nothing listens. */
export async function freePort() {
  const server = createServer().listen(0, HOST);
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** An embedded MQTT 3.1.1 broker. */
export async function startAedes(t, options) {
  const aedes = await (await import("aedes")).Aedes.createBroker(options);
  const port = await serve(t, aedes.handle);
  t.teardown(() => aedes.close());
  return { aedes, port, url: `mqtt://${HOST}:${port}` };
}

function accepts(port) {
  return new Promise((resolve) => {
    const socket = connect(port, HOST, () => resolve(socket.destroy())).on("error", () => resolve(false));
  });
}

/**
 * Real Mosquitto, which keeps its sessions through `stop` and `start`. `lines` go at the end of its configuration.
 * It has the settings of boards/mosquitto.conf, unless `asInstalled`.
 */
export async function startMosquitto(t, lines = [], { asInstalled = false } = {}) {
  let child;
  const stop = async () => {
    if (child.exitCode === null && child.kill()) await once(child, "exit");
  };
  const folder = scratch(t);
  t.teardown(stop);
  const port = await freePort();
  const configuration = join(folder, "mosquitto.conf");
  const common = [
    `user ${userInfo().username}`,
    "persistence true",
    `persistence_location ${folder}/`,
    asInstalled ? "" : readFileSync(join(ROOT, "boards/mosquitto.conf"), "utf8"),
    "set_tcp_nodelay true",
    `listener ${port} ${HOST}`,
    "allow_anonymous true",
  ];
  writeFileSync(configuration, `${[...common, ...lines].join("\n")}\n`);
  const start = async () => {
    child = spawn("mosquitto", ["-c", configuration], { stdio: "ignore" });
    await until(() => accepts(port), "Mosquitto to listen");
  };
  await start();
  return { port, url: `mqtt://${HOST}:${port}`, start, stop };
}

/** A link to a broker's port. `cut` breaks it until `mend`; `onBytes` sees the count that a connection has sent. */
export async function startLink(t, brokerPort) {
  const sockets = new Set();
  const link = {
    up: true,
    connections: 0,
    onBytes: () => {},
    cut() {
      link.up = false;
      for (const socket of sockets) socket.destroy();
      sockets.clear();
    },
    mend() {
      link.up = true;
    },
  };
  const port = await serve(t, (near) => {
    if (!link.up) return near.destroy();
    link.connections++;
    const far = connect({ port: brokerPort, host: HOST, noDelay: true }).on("error", () => {});
    near.setNoDelay().pipe(far).pipe(near);
    near.on("data", () => link.onBytes(near.bytesRead)).on("close", () => far.end());
    far.on("close", () => near.end());
    sockets.add(near).add(far);
  });
  return Object.assign(link, { url: `mqtt://${HOST}:${port}` });
}

/** Collects what arrives on a topic filter. Its session outlasts a restart of Mosquitto. */
export async function subscribe(t, url, filter = "#", options = {}) {
  const client = await mqtt.connectAsync(url, {
    clientId: `test${Math.random()}`,
    clean: false,
    reconnectPeriod: 100,
    ...options,
  });
  t.teardown(() => client.endAsync(true));
  const messages = [];
  client.on("message", (topic, payload, { qos, retain }) => messages.push({ topic, payload, qos, retain }));
  await client.subscribeAsync(filter, { qos: 1 });
  /** The parsed payloads of the topics that end in `/leaf`. */
  const on = (leaf) =>
    messages
      .filter(({ topic, payload }) => topic.endsWith(`/${leaf}`) && payload.length > 0)
      .map(({ payload }) => JSON.parse(payload));
  return { messages, on };
}

/** A private authority with a certificate for localhost and one for a client. Returns the path of NAME.pem or NAME.key. */
export function makeCertificates(t) {
  const folder = scratch(t);
  const request = (name, ...more) => {
    const key = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:prime256v1", "-nodes", "-keyout", `${name}.key`];
    const args = ["req", "-x509", ...key, "-out", `${name}.pem`, "-subj", `/CN=${name}`, ...more];
    execFileSync("openssl", args, { cwd: folder, stdio: "ignore" });
  };
  request("ca");
  request("server", "-CA", "ca.pem", "-CAkey", "ca.key", "-addext", "subjectAltName=DNS:localhost");
  request("client", "-CA", "ca.pem", "-CAkey", "ca.key");
  return (name) => join(folder, name);
}
