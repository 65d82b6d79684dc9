import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { brokerAddress } from "../../../dist/host/broker/address.js";
import { MqttSink } from "../../../dist/host/outputs/mqtt/sink.js";
import { NO_ROWS } from "../../../dist/host/records/batch.js";
import { MqttSource } from "../../../dist/host/sources/mqtt.js";
import {
  freePort,
  makeCertificates,
  serve,
  startAedes,
  startLink,
  startMosquitto,
  subscribe,
} from "../../support/broker.js";
import { needsPrograms, scratch } from "../../support/environment.js";
import { until } from "../../support/until.js";

t.jobs = 4;
const needsMosquitto = needsPrograms("mosquitto", "mosquitto_passwd", "openssl");

function openSink(t, mqttUrl, options) {
  const events = [];
  const sink = new MqttSink({
    mqttUrl,
    mqttPrefix: "tecsonde",
    spoolLimitBytes: 1e9,
    records: ["dd", "position"],
    report: (kind, message) => events.push({ kind, message }),
    ...options,
  });
  t.teardown(() => sink.close());
  return Object.assign(sink, { events });
}

const batch = (...others) => ({ gpsTime: 1.4e9, time: "", station: "", tec: NO_ROWS, others });
/** `n1` numbers the record, and `base` pads it. */
const dd = (n1, station = "ZEGV") => ({ type: "dd", station, n1, base: randomBytes(500).toString("hex") });

async function publishOne(t, url, options) {
  const sink = openSink(t, url, options);
  sink.write(batch(dd(1)));
  await sink.drain();
}

t.test("each station and type of a batch is one array at QoS 1, under a safe name", async (t) => {
  const { url } = await startAedes(t);
  const heard = await subscribe(t, url);
  const spoolFolder = join(scratch(t), "spool");
  const sink = openSink(t, url, { spoolFolder });
  await sink.drain();
  const records = [dd(1), dd(2, "a/b+#\0"), dd(3), { type: "position", station: "ZEGV" }];
  sink.write(batch(...records, { type: "event", station: "ZEGV" }));
  await sink.drain();
  await until(() => heard.messages.length === 3);
  t.same(
    heard.messages.map(({ topic, qos, payload }) => [topic, qos, JSON.parse(payload)]),
    [
      ["tecsonde/ZEGV/dd", 1, [records[0], records[2]]],
      ["tecsonde/a_b___/dd", 1, [records[1]]],
      ["tecsonde/ZEGV/position", 1, [records[3]]],
    ],
  );
  t.notOk(existsSync(spoolFolder), "a healthy broker costs no write to the disk");
});

t.test("the link drops again and again during the resend", needsMosquitto, async (t) => {
  const broker = await startMosquitto(t);
  const heard = await subscribe(t, broker.url);
  const link = await startLink(t, broker.port);
  link.cut();
  const spoolFolder = scratch(t);
  const before = openSink(t, link.url, { spoolFolder });
  for (let number = 0; number < 600; number++) before.write(batch(dd(number)));
  await before.close();
  link.mend();
  link.onBytes = (count) => {
    if (count < 200_000) return;
    link.cut();
    link.mend();
  };
  await openSink(t, link.url, { spoolFolder }).drain();
  const numbers = () => [...new Set(heard.on("dd").map(([record]) => record.n1))];
  await until(() => numbers().length === 600);
  t.ok(numbers().every((number, index) => number === index));
  t.ok(link.connections >= 3);
  t.same(readdirSync(spoolFolder), []);
});

t.test("a refused connection is tried again", async (t) => {
  let attempts = 0;
  const { url } = await startAedes(t, {
    authenticate: (_client, _user, _password, done) => done(null, ++attempts > 2),
  });
  const sink = openSink(t, url, { liveAs: "roof" });
  await until(() => sink.status.connected);
  t.match(sink.events, [{ kind: "broker lost", message: /refused the login/ }, { kind: "broker found" }]);
  t.equal(sink.events.length, 2);
});

t.test("status is retained, follows a new name, and ends as offline", needsMosquitto, async (t) => {
  const { url } = await startMosquitto(t);
  const heard = await subscribe(t, url);
  const sink = openSink(t, url, { liveAs: "raspberrypi" });
  await until(() => heard.on("raspberrypi/status").length > 0);
  sink.rename("DELF");
  sink.setHealth({ healthy: true });
  await until(() => heard.on("DELF/status").length > 0);
  t.same(heard.on("DELF/status").at(-1), { state: "online", healthy: true });
  await sink.close();
  const late = await subscribe(t, url);
  await until(() => late.messages.length > 0);
  t.same(
    late.messages.map(({ topic, payload, retain }) => [topic, String(payload), retain]),
    [["tecsonde/DELF/status", '{"state":"offline"}', true]],
  );
});

t.test("passwords, access rules and the broker's window", needsMosquitto, async (t) => {
  const folder = scratch(t);
  const mqttPassword = "p@ss/w:rd#";
  execFileSync("mosquitto_passwd", ["-b", "-c", join(folder, "passwords"), "roof", mqttPassword]);
  writeFileSync(join(folder, "rules"), "user roof\ntopic write tecsonde/ZEGV/#\n");
  const { url } = await startMosquitto(t, [
    `password_file ${folder}/passwords`,
    `acl_file ${folder}/rules`,
    "max_inflight_messages 1",
  ]);
  await t.resolves(publishOne(t, url.replace("//", `//roof:${encodeURIComponent(mqttPassword)}@`)));
  await t.rejects(publishOne(t, url.replace("//", "//roof:wrong@")), {
    message: `cannot publish to ${url}: it refused the login; check the user name and password`,
  });
  const spoolFolder = join(folder, "spool");
  const sink = openSink(t, url, { mqttUsername: "roof", mqttPassword, spoolFolder });
  for (let number = 0; number < 50; number++) sink.write(batch(dd(number)));
  await t.resolves(sink.drain());
  sink.write(batch(dd(1, "DELF")));
  await t.rejects(sink.drain(), /refuses messages on tecsonde\/DELF\/dd \(Not authorized\)/);
  await sink.close();
  t.equal(readdirSync(spoolFolder).length, 1, "what was refused is kept");
});

t.test("a broker that retains nothing still gets records and status", needsMosquitto, async (t) => {
  const { url } = await startMosquitto(t, ["retain_available false"]);
  const heard = await subscribe(t, url);
  const sink = openSink(t, url, { liveAs: "roof" });
  sink.write(batch(dd(1)));
  await sink.drain();
  await until(() => heard.on("dd").length > 0 && heard.on("status").length > 0);
  t.same(heard.on("status"), [{ state: "online" }]);
  t.same(sink.events, []);
});

t.test("a message past the broker's largest packet is refused, and holds up no other", needsMosquitto, async (t) => {
  const { url } = await startMosquitto(t, ["max_packet_size 2000"]);
  const heard = await subscribe(t, url);
  const sink = openSink(t, url, { liveAs: "roof" });
  for (const records of [[dd(1)], [dd(2), dd(3)], [dd(4)]]) sink.write(batch(...records));
  await until(() => heard.on("dd").length >= 2 && sink.problem);
  t.same(
    heard
      .on("dd")
      .flat()
      .map(({ n1 }) => n1),
    [1, 4],
  );
  t.match(sink.problem, /refuses messages on tecsonde\/ZEGV\/dd.*Maximum Packet Size 2000/);
  t.ok(sink.connected);
});

t.test("TLS with a private authority and a client certificate, also over WebSockets", needsMosquitto, async (t) => {
  const file = makeCertificates(t);
  const [tls, wss, ws] = [await freePort(), await freePort(), await freePort()];
  const secured = [`cafile ${file("ca.pem")}`, `certfile ${file("server.pem")}`, `keyfile ${file("server.key")}`];
  await startMosquitto(t, [
    ...[`listener ${tls} 127.0.0.1`, ...secured, "require_certificate true"],
    ...[`listener ${wss} 127.0.0.1`, "socket_domain ipv4", "protocol websockets", ...secured],
    ...[`listener ${ws} 127.0.0.1`, "socket_domain ipv4", "protocol websockets"],
  ]);
  const mqttCa = file("ca.pem");
  const all = { mqttCa, mqttCert: file("client.pem"), mqttKey: file("client.key") };
  await t.resolves(publishOne(t, `mqtts://localhost:${tls}`, all));
  await t.resolves(publishOne(t, `wss://localhost:${wss}/mqtt`, all));
  await t.resolves(publishOne(t, `ws://127.0.0.1:${ws}`));
  await t.rejects(publishOne(t, `mqtts://localhost:${tls}`), /not signed by a known authority/);
  await t.rejects(publishOne(t, `mqtts://127.0.0.1:${tls}`, all), /for another host name/);
  const bare = openSink(t, `mqtts://localhost:${tls}`, { mqttCa });
  t.match(await until(() => bare.status.problem), /client certificate/);
  t.throws(() => brokerAddress("mqtts://localhost", { ...all, mqttKey: file("ca.key") }), /must match/);
  t.throws(() => brokerAddress("mqtt://localhost", all), /has no TLS/);
});

t.test("what is no broker is named as such", async (t) => {
  const web = await serve(t, (socket) => socket.on("data", () => socket.end("HTTP/1.1 404 Not Found\r\n\r\n")));
  for (const [url, cause] of [
    [`mqtt://127.0.0.1:${await freePort()}`, /nothing listens there/],
    [`mqtt://127.0.0.1:${web}`, /not MQTT/],
    [`mqtts://127.0.0.1:${web}`, /does not speak TLS/],
    [`ws://127.0.0.1:${web}`, /404/],
  ]) {
    const sink = openSink(t, url);
    t.match(await until(() => sink.status.problem), cause);
  }
});

t.test("addresses", async (t) => {
  t.match(brokerAddress("mqtt://me:100%@[::1]"), {
    description: "mqtt://[::1]:1883",
    options: { host: "::1", username: "me", password: "100%" },
  });
  t.match(brokerAddress("wss://localhost/mqtt?key=secret"), {
    description: /^wss:\/\/localhost:443$/,
    options: { path: "/mqtt?key=secret" },
  });
  t.throws(() => brokerAddress("mqtt://me:12/34@localhost"), /write \/ as %2F/);
  t.throws(() => brokerAddress("mqtt://localhost", { mqttPassword: "secret" }), /no user name/);
  for (const url of ["mqtt://localhost", "mqtt://localhost/tecsonde/+/raw"]) {
    t.throws(() => new MqttSource(url), { name: "UsageError", message: /one station's topic/ });
  }
});

t.test("a late subscriber to raw gets the orbits after its first frames, and comes back after a loss", async (t) => {
  const broker = await startAedes(t);
  const heard = await subscribe(t, broker.url);
  const sink = openSink(t, broker.url, { liveAs: "Ny Ålesund" });
  sink.setRawOrbits(Buffer.from("orbits"));
  await until(() => heard.messages.some(({ topic }) => topic.endsWith("/raw/orbits")));
  const link = await startLink(t, broker.port);
  const source = new MqttSource(`${link.url}/tecsonde/Ny Ålesund/raw`);
  t.teardown(() => source.close());
  const said = [];
  source.start({
    onBytes: (bytes) => said.push(String(bytes)),
    onFound: () => said.push("found"),
    onLost: () => said.push("lost"),
  });
  await until(() => said.length === 1);
  sink.writeRaw(Buffer.from("one"));
  sink.writeRaw(Buffer.from("two"));
  await until(() => said.length === 4);
  link.cut();
  link.mend();
  await until(() => said.length === 6);
  t.same(said, ["found", "one", "orbits", "two", "lost", "found"]);
});
