import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import t from "tap";
import { makeOfUsbId } from "../../../dist/host/protocols/registry.js";
import { RTCM } from "../../../dist/host/protocols/rtcm/index.js";
import { explainOpenFailure } from "../../../dist/host/sources/serial-line.js";
import { openSource } from "../../../dist/host/station/link/open-source.js";
import { dataPath, needsData, needsPrograms, scratch } from "../../support/environment.js";
import { FakeSeptentrio, FakeUblox, ubx } from "../../support/fake-receivers.js";
import { PseudoTerminal } from "../../support/pseudo-terminal.js";
import { listenTo } from "../../support/source-log.js";
import { addUsbPort } from "../../support/usb-ports.js";

// These tests mostly wait.
t.jobs = 12;
const socat = needsPrograms("socat");
const plug = (t) => new PseudoTerminal(t).plug();
const L5_OVERRIDE = 0x10320001;
const QZSS_L1CB = 0x10310039;
const L5_SIGNALS = [0x10310004, 0x10310009, 0x10310028, 0x10310017];
const isDone = (receiver) => receiver.ram.get(receiver.keys.pvt) === 1;
const has = (texts, pattern) => texts.some((text) => pattern.test(text));

/** Frames that all differ, so that a lost or repeated byte shows. */
function numberedFrames(count) {
  return Buffer.concat(Array.from({ length: count }, (_, n) => ubx(0x01, 0x22, Buffer.alloc(400, `${n},`))));
}

async function writeInChunks(terminal, bytes) {
  for (let at = 0, size = 1; at < bytes.length; at += size) {
    size = 1 + ((size * 7919 + 13) % 3000);
    await terminal.write(bytes.subarray(at, at + size));
  }
}

t.test("a u-blox is found at its baud rate and configured in RAM", socat, async (t) => {
  const keys = [...L5_SIGNALS, L5_OVERRIDE, QZSS_L1CB].map((key) => [key, 0]);
  const receiver = new FakeUblox(await plug(t), { baud: 460800, keys }).keepSending(t, 300);
  const log = listenTo(t, { source: receiver.terminal.path, rateHz: 5 });
  await log.until(() => isDone(receiver) && log.bytes.includes("ZED-F9P"));
  t.match(log.found, [/tty at 460800 baud/]);
  t.same(log.warnings, []);
  t.ok(receiver.commands.every(({ layers }) => layers === 1));
  for (const key of [...L5_SIGNALS, L5_OVERRIDE, QZSS_L1CB, receiver.keys.rawx, receiver.keys.sfrbx])
    t.equal(receiver.ram.get(key), 1);
  t.equal(receiver.ram.get(0x30210001), 200);
  t.notOk(log.bytes.includes(Buffer.from("$GNGGA").map((byte) => byte ^ 0x5d)), "noise from other rates is withheld");
});

t.test("signals that are on are not set again, and an F9P's lack of L5 is no fault", socat, async (t) => {
  const receiver = new FakeUblox(await plug(t)).keepSending(t);
  const log = listenTo(t, { source: receiver.terminal.path });
  await log.until(() => isDone(receiver));
  t.notOk(receiver.commands.some(({ items }) => items.some(([key]) => key >>> 16 === 0x1031)));
  t.same(log.warnings, []);
  t.equal(receiver.ram.get(receiver.keys.nmea), 1);
});

t.test("a u-blox on UART2, silent from the factory, is reached", socat, async (t) => {
  const receiver = new FakeUblox(await plug(t), { port: "UART2" }).keepSending(t);
  const log = listenTo(t, { source: receiver.terminal.path, silenceMs: 1500 });
  await t.resolves(log.until(() => receiver.isMeasuring));
});

t.test("a reset that leaves NMEA flowing is noticed", socat, async (t) => {
  const receiver = new FakeUblox(await plug(t)).keepSending(t);
  const log = listenTo(t, { source: receiver.terminal.path, silenceMs: 4000 });
  await log.until(() => isDone(receiver));
  receiver.reset();
  await log.until(() => isDone(receiver));
  t.ok(has(log.warnings, /measurements; configuring it again/));
  t.same(log.lost, []);
});

t.test("a reset to another baud rate is noticed", socat, async (t) => {
  const receiver = new FakeUblox(await plug(t), { baud: 115200 }).keepSending(t, 300);
  const log = listenTo(t, { source: receiver.terminal.path, silenceMs: 1500 });
  await log.until(() => isDone(receiver));
  receiver.options.baud = 38400;
  receiver.reset();
  await log.until(() => isDone(receiver));
  t.match(log.found[1], /38400 baud/);
});

t.test("a silent Septentrio that takes corrections is woken and configured", socat, async (t) => {
  const receiver = new FakeSeptentrio(await plug(t), { port: "COM2", baud: 460800, blocked: true }).keepSending(t, 300);
  const log = listenTo(t, { source: receiver.terminal.path, rateHz: 2 });
  await log.until(() => has(receiver.commands, /^exeSBFOnce, COM2/) && log.bytes.includes(receiver.emptyEpoch()));
  t.match(log.found, ["at 460800 baud (Septentrio)"]);
  t.match(receiver.streams.get("Stream10"), { port: "COM2", interval: "msec500" });
  t.match(receiver.signals, "GPSL5");
  t.ok(has(receiver.commands, /^setSatelliteTracking, .*\+BEIDOU/));
  t.ok(has(receiver.commands, /^setSmoothingInterval, all, 0$/));
  t.notOk(has(receiver.commands, /^setHealthMask/));
  t.notOk(has(receiver.commands, /CopyConfig|eccf/), "nothing is saved");
  t.same(log.warnings, []);
});

t.test("a Septentrio with older firmware gets GPS L5 through its health mask", socat, async (t) => {
  const receiver = new FakeSeptentrio(await plug(t), { healthCommand: "setHealthMask" }).keepSending(t);
  const log = listenTo(t, { source: receiver.terminal.path });
  await log.until(() => has(receiver.commands, /^exeSBFOnce/));
  t.ok(receiver.commands.includes("setHealthMask, Tracking, off"));
  t.same(log.warnings, []);
});

t.test("RTCM counts as measurements where the decoder reads it", async (t) => {
  const types = [1004, 1005, 1012, 1071, 1074, 1080, 1127, 1230];
  t.same(
    types.filter((type) => RTCM.roleOf(type) === "measurement"),
    [1004, 1012, 1074, 1127],
  );
});

t.test("USB ids name the make, but not for other products under the same vendor id", async (t) => {
  t.same(
    ["1546:01a9", "152a:85c0", "152a:8231", "152a:8750"].map((id) => makeOfUsbId(id)?.name),
    ["u-blox", "Septentrio", "Septentrio", undefined],
  );
});

t.test("a Septentrio's refusal is quoted; after a reset it is configured again", socat, async (t) => {
  const refuse = { setDataInOut: "Not authorized!" };
  const receiver = new FakeSeptentrio(await plug(t), { refuse }).keepSending(t);
  const log = listenTo(t, { source: receiver.terminal.path, silenceMs: 1500 });
  await log.until(() => has(receiver.commands, /^exeSBFOnce/));
  t.match(log.warnings, [/refused "setDataInOut, COM1, , \+SBF": DataInOut: Not authorized!.*setDefaultAccessLevel/]);
  receiver.streams.clear();
  await log.until(() => receiver.isMeasuring);
  t.match(log.lost, [/fallen silent/]);
  t.equal(receiver.commands.filter((line) => line.startsWith("setSignalTracking")).length, 1, "tracking restarts once");
});

t.test("a missing device is waited for, at the start and after unplugging", socat, async (t) => {
  const terminal = new PseudoTerminal(t);
  const receiver = new FakeUblox(terminal).keepSending(t);
  const log = listenTo(t, { source: terminal.path });
  for (const round of [1, 2]) {
    await log.until(() => /does not exist/.test(log.lost.at(-1)) && log.lost.length >= round);
    receiver.reset();
    await terminal.plug();
    await log.until(() => isDone(receiver));
    await terminal.unplug();
  }
  t.equal(log.found.length, 2);
  t.match(log.lost[1], /unplugged/);
});

t.test("a receiver is found by its USB id, among other devices", socat, async (t) => {
  const systemRoot = scratch(t);
  addUsbPort(systemRoot, "ttyACM0", "1546:1102", { socket: "1-1" });
  addUsbPort(systemRoot, "ttyUSB0", "0403:6001", { socket: "1-2" });
  const log = listenTo(t, { systemRoot });
  await log.until(() => log.lost.length > 0);
  t.match(log.lost, [/no u-blox or Septentrio receiver is on USB.*ttyUSB0/]);
  const path = addUsbPort(systemRoot, "ttyACM1", "1546:01a9", { socket: "1-3" });
  const receiver = new FakeUblox(await new PseudoTerminal(t, path).plug(), { port: "USB" });
  await log.until(() => isDone(receiver));
  t.same(log.found, [`${path} (u-blox)`]);
  t.equal(receiver.ram.get(0x209102a5), 0, "the UART is left alone");
});

t.test("a named receiver is followed to its new name", socat, async (t) => {
  const systemRoot = scratch(t);
  const usb = { serial: "3601234", number: "02" };
  const terminal = await new PseudoTerminal(t, addUsbPort(systemRoot, "ttyACM0", "152a:85c0", usb)).plug();
  const receiver = new FakeSeptentrio(terminal, { port: "USB1" });
  const log = listenTo(t, { source: terminal.path, systemRoot });
  await log.until(() => receiver.isMeasuring);
  await terminal.unplug();
  rmSync(join(systemRoot, "sys"), { recursive: true });
  receiver.reset();
  await terminal.plug(addUsbPort(systemRoot, "ttyACM2", "152a:85c0", { ...usb, socket: "1-4" }));
  await log.until(() => receiver.isMeasuring);
  t.match(log.found, [/ttyACM0 /, /ttyACM2 /]);
});

for (const options of [{}, { baud: 115200 }, { configure: false }]) {
  t.test(`a stream that answers nothing arrives whole with ${JSON.stringify(options)}`, socat, async (t) => {
    const terminal = await plug(t);
    let written = 0;
    terminal.onBytes = (bytes) => {
      written += bytes.length;
    };
    const stream = numberedFrames(500);
    await terminal.write(stream.subarray(0, 100));
    await sleep(200);
    const log = listenTo(t, { source: terminal.path, ...options });
    await writeInChunks(terminal, stream.subarray(100));
    await log.until(() => log.bytes.length >= stream.length);
    t.ok(log.bytes.equals(stream), "with what was sent before the port was opened");
    if (options.configure === false) return t.equal(written, 0);
    // On a busy machine the burst may pass for a full line, whose warning then comes first.
    await t.resolves(log.until(() => has(log.warnings, /gave no answer to CFG-VALSET/)));
  });
}

for (const baud of [38400, 115200]) {
  t.test(`what a terminal held before it was opened does not decide against ${baud} baud`, socat, async (t) => {
    const receiver = new FakeUblox(await plug(t), { baud });
    await receiver.terminal.write(receiver.idle());
    await sleep(200);
    const log = listenTo(t, { source: receiver.terminal.path });
    await log.until(() => isDone(receiver));
    t.match(log.found, [`at ${baud} baud`]);
    t.equal(log.bytes.indexOf("$GNGGA"), 0, "and is passed on");
  });
}

t.test("a frame that is split across a change of baud rate is kept", socat, async (t) => {
  const terminal = await plug(t);
  const stream = numberedFrames(3);
  const log = listenTo(t, { source: terminal.path });
  await log.until(() => terminal.baud() === 115200);
  await terminal.write(stream.subarray(0, 100));
  while (terminal.baud() === 115200) await sleep(200);
  await terminal.write(stream.subarray(100));
  await log.until(() => log.bytes.length >= stream.length);
  t.ok(log.bytes.equals(stream));
});

t.test("a stream that pauses in mid-frame, long enough for a reopening, arrives whole", socat, async (t) => {
  const terminal = await plug(t);
  const stream = numberedFrames(20);
  const log = listenTo(t, { source: terminal.path, baud: 115200, silenceMs: 500 });
  await terminal.write(stream.subarray(0, 1000));
  await log.until(() => log.lost.length > 0);
  await terminal.write(stream.subarray(1000));
  await log.until(() => log.bytes.length >= stream.length);
  t.ok(log.bytes.equals(stream));
});

t.test("real captures arrive whole", { skip: socat.skip || needsData.skip }, async (t) => {
  for (const name of ["f9p_static_35s_allgnss.ubx", "mosaich-leuven-2025.sbf", "davis-polarx5-msm7.rtcm3"]) {
    const capture = readFileSync(dataPath("captures", name));
    const terminal = await plug(t);
    const log = listenTo(t, { source: terminal.path });
    await writeInChunks(terminal, capture);
    await log.until(() => log.bytes.length >= capture.length);
    t.ok(log.bytes.equals(capture), name);
  }
});

t.test("a wrong --baud is named", socat, async (t) => {
  const receiver = new FakeUblox(await plug(t), { baud: 38400 }).keepSending(t, 500);
  const log = listenTo(t, { source: receiver.terminal.path, baud: 9600 });
  await log.until(() => log.lost.length > 0);
  t.match(log.lost, [/sends no UBX, SBF, RTCM or NMEA at 9600 baud; check .*--baud/]);
  t.equal(log.bytes.length, 0);
});

t.test("a port that is taken, forbidden or no port at all is explained", socat, async (t) => {
  const { terminal } = new FakeUblox(await plug(t)).keepSending(t);
  const first = listenTo(t, { source: terminal.path });
  await first.until(() => first.found.length > 0);
  const second = listenTo(t, { source: terminal.path });
  await second.until(() => second.lost.length > 0);
  t.match(second.lost, [/in use by another program/]);
  await first.source.close();
  await second.until(() => second.found.length > 0);

  t.match(
    explainOpenFailure("/dev/ttyACM0", new Error("Error: Permission denied, cannot open /dev/ttyACM0")),
    /dialout/,
  );
  t.throws(() => openSource({ source: scratch(t) }), { name: "UsageError", message: /tecsonde replay/ });
});
