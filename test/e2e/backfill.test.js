// A backfill through real Mosquitto to a subscriber that is slower than it.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import mqtt from "mqtt";
import t from "tap";
import { Pace } from "../../dist/host/outputs/mqtt/pace.js";
import { startMosquitto } from "../support/broker.js";
import { fakeClock } from "../support/clock.js";
import { needsPrograms, scratch } from "../support/environment.js";
import { simulatedBytes } from "../support/simulation.js";
import { complete } from "../support/station.js";
import { until } from "../support/until.js";

t.jobs = 3;
const needsMosquitto = needsPrograms("mosquitto");
const capture = join(scratch(t), "roof.ubx");
writeFileSync(capture, simulatedBytes({ durationS: 800, systems: ["G"] }));

async function backfill(t, url, ...args) {
  const replay = await complete(t, ["replay", capture, "--mqtt", url, "--station", "roof", ...args]);
  return { ...replay, sent: Number(/the broker took (\d+) messages/.exec(replay.stderr)[1]) };
}

/** The slowest subscriber: it acknowledges nothing until `drain`, which resolves to the count that it then gets. */
async function stalledSubscriber(t, url) {
  const client = await mqtt.connectAsync(url, { clientId: "slow", clean: false });
  t.teardown(() => client.endAsync(true));
  const gate = {};
  const opened = new Promise((resolve) => {
    gate.open = resolve;
  });
  const topics = [];
  client.handleMessage = ({ topic }, done) => opened.then(() => topics.push(topic)).then(() => done());
  await client.subscribeAsync("#", { qos: 1 });
  return async (expected) => {
    gate.open();
    await until(() => topics.length >= expected);
    await client.publishAsync("end", "", { qos: 1 });
    await until(() => topics.at(-1) === "end");
    return topics.length - 1;
  };
}

t.test("with boards/mosquitto.conf a slow subscriber gets every message", needsMosquitto, async (t) => {
  const { url } = await startMosquitto(t);
  const drain = await stalledSubscriber(t, url);
  const { status, sent } = await backfill(t, url, "--backlog-rate", 0);
  t.ok(status === 0 && sent > 1500);
  t.equal(await drain(sent), sent);
});

t.test("Mosquitto as installed drops some, and the backfill claims no delivery", needsMosquitto, async (t) => {
  const { url } = await startMosquitto(t, [], { asInstalled: true });
  const drain = await stalledSubscriber(t, url);
  const { stderr, sent } = await backfill(t, url, "--backlog-rate", 0);
  t.ok((await drain(1000)) < sent);
  t.match(stderr, /does not say whether subscribers got them.*boards\/mosquitto.conf/);
});

t.test("a paced backfill completes, and says that nobody listened", needsMosquitto, async (t) => {
  const { url } = await startMosquitto(t);
  const { status, stderr, sent } = await backfill(t, url, "--records", "tec");
  t.same([status, sent], [0, 800]);
  t.match(stderr, /had no subscriber for 800 of them/);
});

t.test("the pace allows a burst of 500, and then its rate", async (t) => {
  const clock = fakeClock(t);
  const pace = new Pace(200);
  const taken = (atMs) => {
    clock.nowMs = atMs;
    return Array.from({ length: 1000 }).filter(() => pace.take()).length;
  };
  t.same([0, 0, 1000, 1050, 60_000].map(taken), [500, 0, 200, 10, 500]);
});
