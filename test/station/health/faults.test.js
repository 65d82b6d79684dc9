// A whole station, given the faults that once left its status green.
import t from "tap";
import { openStation, simulatedEpochs, withFrames, withSignals } from "../../support/live-station.js";

const SFRBX = 0x0213;
const epochs = simulatedEpochs({ durationS: 420, systems: ["G", "E", "C"] });
const HEALTHY = /^healthy/;

/** Pseudo-random, and the same on every run. */
const chance = (index) => Math.abs(Math.sin(index) * 1e6) % 100;

const secondBandLost = (bytes) => withSignals(bytes, ({ sat, isFirst }) => isFirst || sat === 0);
const antennaCut = (bytes) => withSignals(bytes, () => false);

const FAULTS = {
  "the second band is lost on all satellites but one": [secondBandLost, /only 1 of \d+ satellites have a second freq/],
  "the second band is lost on most satellites": [
    (bytes) => withSignals(bytes, ({ sat, isFirst }) => isFirst || sat < 7),
    /only 7 of \d+ satellites have a second frequency/,
  ],
  "most of the sky is covered": [
    (bytes) => withSignals(bytes, ({ sat }) => sat < 7),
    /only \d satellites give TEC, of usually 2\d; the antenna may be covered/,
  ],
  "another program takes most epochs whole": [(bytes, index) => chance(index) < 30 && bytes, /epochs arrive; .*gpsd/],
  "another program takes pieces of most epochs": [
    (bytes, index) => (index % 4 === 0 ? bytes : Buffer.concat([bytes.subarray(0, 64), bytes.subarray(-900)])),
    /epochs arrive, and \d+ % of its bytes are damaged; .*gpsd/,
  ],
  "another program takes a piece of every epoch": [
    (bytes) => bytes.filter((_, at) => at % 128 < 64),
    /frames arrive in pieces; .*gpsd/,
  ],
  "the antenna is cut": [antennaCut, /no measurements; check the antenna/],
};

for (const [name, [fault, cause]] of Object.entries(FAULTS)) {
  t.test(`${name}, and then all is well again`, async (t) => {
    const { play, messagesOf } = await openStation(t, epochs);
    t.match(await play(130), { healthy: true, warnings: { length: 0 } });
    t.match(await play(70, fault), { healthy: false, problem: cause });
    t.match(await play(150), { healthy: true, warnings: { length: 0 } });
    const told = messagesOf("healthy", "unhealthy");
    t.match([told[0], told[1], told.at(-1)], [HEALTHY, cause, HEALTHY]);
    t.ok(told.length <= 4, told.join(" | "));
  });
}

t.test("a second band that is missing from the start is no usual amount", async (t) => {
  const { play, messagesOf } = await openStation(t, epochs);
  t.match(await play(130, secondBandLost), { healthy: false, problem: /second frequency/ });
  t.match(messagesOf("healthy", "unhealthy"), [/^not healthy: only 1 of/]);
});

t.test("causes that take turns are each told once", async (t) => {
  const { play, messagesOf } = await openStation(t, epochs);
  await play(60);
  await play(300, (bytes, index) => index % 40 < 20 && secondBandLost(bytes));
  const causes = messagesOf("unhealthy").map((message) => message.replace(/\d+/g, ""));
  t.same([causes.length > 1, causes], [true, [...new Set(causes)]]);
  t.equal(messagesOf("healthy").length, 1);
});

t.test("no orbits ever come", async (t) => {
  const { play, messagesOf } = await openStation(t, epochs);
  const noOrbits = (bytes) => withFrames(bytes, (type, payload) => type !== SFRBX && payload);
  t.match(await play(60, noOrbits), { healthy: false, problem: /waiting for orbits/ });
  t.same(messagesOf("healthy", "unhealthy"), []);
  t.match(await play(70, noOrbits), { healthy: false, problem: /orbits are missing/, calibratedSats: 0 });
  t.match(await play(90), { healthy: true });
  t.match(messagesOf("healthy", "unhealthy"), [/orbits are missing.*--nav/, HEALTHY]);
});

t.test("with the antenna cut nothing old is shown, and health records go on", async (t) => {
  const { station, play, records, messagesOf } = await openStation(t, epochs, { records: "health" });
  const before = await play(125);
  t.match(before, { zenith: { vtec: Number }, position: { lat: Number }, software: /^\d+\.\d+/ });
  t.ok(before.calibratedSats > 20);
  station.pipeline.onHealth({ antenna: "open", temperatureC: 41 });
  const { sats, satellites, zenith, calibration, problem } = await play(130, antennaCut);
  t.strictSame([sats, satellites, zenith, calibration], [0, [], undefined, undefined]);
  t.match(problem, /^the receiver reports that no antenna is connected/);
  t.match(records().at(-1), { epochShare: 0, antenna: "open", receiverTemperature: 41 });
  t.equal(new Set(records().map(({ time }) => time.slice(0, 16))).size, 4);
  station.pipeline.onHealth({ antenna: "ok" });
  t.match(await play(130), { healthy: true, warnings: { length: 0 }, health: { epochShare: 1 } });
  t.match(messagesOf("warning", "warning over"), [/no antenna/, /antenna fault is no longer/]);
});

t.test("a short dropout, a high mask and an antenna behind a splitter are no faults", async (t) => {
  const { station, play, messagesOf } = await openStation(t, epochs, { maskDeg: 65 });
  station.pipeline.onHealth({ antenna: "open" });
  await play(130);
  await play(8, antennaCut);
  t.match(await play(100), { healthy: true, warnings: { length: 0 } });
  t.same(messagesOf("unhealthy", "warning"), []);
});

t.test("fewer epochs than --rate asked for are a warning", async (t) => {
  const { play } = await openStation(t, epochs, { rateHz: 10 });
  t.match(await play(130), { healthy: true, warnings: [/at 1 Hz, not at the 10 Hz of --rate/] });
});

const skyCovered = FAULTS["most of the sky is covered"][0];

t.test("neither a bias that jumps nor a restart makes a covered sky usual", async (t) => {
  const { station, state, play, stop } = await openStation(t, epochs);
  await play(130);
  station.pipeline.event("calibration reset", "the bias of G10 jumped");
  t.match(await play(140, skyCovered), { healthy: false, problem: /of usually 2\d/ });
  await stop();
  await t.test("after a restart", async (t) => {
    const again = await openStation(t, epochs.slice(270), { state });
    t.match(await again.play(140, skyCovered), { healthy: false, problem: /of usually 2\d/ });
  });
});

t.test("two satellites are never healthy", async (t) => {
  const { play } = await openStation(t, epochs, { position: "36,140,100" });
  const status = await play(140, (bytes) => withSignals(bytes, ({ sat }) => sat < 2));
  t.match(status, { healthy: false, problem: /only 2 satellites are tracked/ });
});

t.test("a wrong --position is not healthy", async (t) => {
  const { play, messagesOf } = await openStation(t, epochs, { position: "36,-140,100" });
  t.match(await play(200), { healthy: false, problem: /contradict --position/ });
  t.equal(messagesOf("position").length, 1);
});

t.test("a steady loss of epochs stays a warning when it looks like a slower receiver", async (t) => {
  const { play } = await openStation(t, simulatedEpochs({ durationS: 1000, systems: ["G"] }), { configure: false });
  await play(130);
  t.match(await play(860, (bytes, index) => index % 5 === 0 && bytes), { warnings: [/at 0.2 Hz, and came at 1 Hz/] });
});
