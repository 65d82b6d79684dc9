// What `run` makes of receivers as they come from the factory.
import t from "tap";
import { makes } from "../../../dist/host/protocols/registry.js";
import { forecastOverload } from "../../../dist/host/station/link/capacity.js";
import { needsPrograms, scratch } from "../../support/environment.js";
import { FakeSeptentrio, FakeUblox, PORTS } from "../../support/fake-receivers.js";
import { PseudoTerminal } from "../../support/pseudo-terminal.js";
import { receive } from "../../support/reception.js";
import { listenTo } from "../../support/source-log.js";
import { addUsbPort } from "../../support/usb-ports.js";

// These tests mostly wait.
t.jobs = 16;
const socat = needsPrograms("socat");
const signalsOn = (receiver, items) => items.filter((item) => receiver.ram.get(0x10310000 + item) === 1);
const settings = (receiver, ...names) => names.map((name) => receiver.ram.get(receiver.keys[name]));

async function configured(t, receiverOptions, options = {}, path = undefined) {
  const receiver = new FakeUblox(await new PseudoTerminal(t, path).plug(), receiverOptions).keepSending(t, 400);
  const log = listenTo(t, { source: receiver.terminal.path, make: "ublox", ...options });
  await log.until(() => receiver.ram.get(receiver.keys.pvt) === 1 && log.bytes.includes(receiver.emptyEpoch()));
  return { receiver, log };
}

t.test("a factory u-blox behind a bridge that is a ttyACM gets a faster UART, and measures", socat, async (t) => {
  const systemRoot = scratch(t);
  const path = addUsbPort(systemRoot, "ttyACM0", "1a86:55d2");
  const { receiver, log } = await configured(t, { baud: 38400 }, { systemRoot, make: undefined }, path);
  await log.until(() => log.found.length === 2);
  t.match(log.found, [/at 38400 baud/, /at 115200 baud \(u-blox\)/]);
  t.same(settings(receiver, "baud", "nmea", "rawx"), [115200, 1, 1]);
  t.equal(receiver.ram.get(PORTS.UART2.baud), 38400);
  t.ok(
    receiver.commands.every(({ layers }) => layers === 1),
    "in RAM only",
  );
  t.same([log.warnings, log.lost, receive([log.bytes]).notices], [[], [], []], "and no noise is passed on");
});

t.test("on UART2 that port's rate is raised, and UART1's is put back", socat, async (t) => {
  const { receiver, log } = await configured(t, { port: "UART2", baud: 38400 });
  t.same([receiver.baud, receiver.ram.get(PORTS.UART1.baud), receiver.ram.get(PORTS.UART1.rawx)], [115200, 38400, 0]);
  t.same(log.warnings, []);
});

t.test("where the rate cannot be raised, NMEA makes room, and the advice has room for it", socat, async (t) => {
  const { receiver, log } = await configured(t, { baud: 38400, refuse: [PORTS.UART1.baud, PORTS.UART2.baud] });
  await log.until(() => log.warnings.length > 0);
  t.match(log.warnings, [/38400 baud carries 3840 bytes a second.* 115200 baud or more/]);
  t.same(settings(receiver, "baud", "nmea"), [38400, 0]);
});

t.test("a given --baud stays, and NMEA goes where only the measurements fit", socat, async (t) => {
  const { receiver, log } = await configured(t, { baud: 57600 }, { baud: 57600 });
  t.same([...settings(receiver, "baud", "nmea"), log.warnings], [57600, 0, []]);
});

t.test("the load of a UART", async (t) => {
  const { ublox, septentrio } = makes();
  t.match(forecastOverload(ublox, 1, 57600, 1), /5760 bytes a second.* about 6700.* 115200 baud/);
  t.equal(forecastOverload(ublox, 1, 57600, 0), undefined);
  t.match(
    forecastOverload(ublox, 5, 230400, 5),
    /about 27500.* 460800 baud/,
    "unconfigured, NMEA comes with every epoch",
  );
  t.match(forecastOverload(septentrio, 20, 115200, 0), /Use USB or lower --rate/);
  t.equal(forecastOverload(septentrio, 1, 115200, 1), undefined);
});

t.test("a UART2 that takes no commands is named as a cause", socat, async (t) => {
  const options = { port: "UART2", deaf: true, keys: [[PORTS.UART2.nmea, 1]] };
  const { terminal } = new FakeUblox(await new PseudoTerminal(t).plug(), options).keepSending(t);
  const talking = listenTo(t, { source: terminal.path });
  const silent = listenTo(t, { source: (await new PseudoTerminal(t).plug()).path, baud: 38400 });
  await talking.until(() => talking.warnings.length > 0 && silent.lost.length > 0);
  t.match([talking.warnings, silent.lost], [[/no answer.*HPG 1.13 .* UART2/], [/is silent.*HPG 1.13 .* UART2/]]);
});

t.test("a timing receiver's refusal of B1I and L5 keeps no system off, and is no fault", socat, async (t) => {
  const { receiver, log } = await configured(t, { model: "ZED-F9T", baud: 115200 }, { baud: 115200 });
  t.same(signalsOn(receiver, receiver.options.off), [0x22, 0x0e, 0x24, 0x12, 0x15, 0x25, 0x18, 0x1a]);
  t.same(settings(receiver, "rf", "sys", "status"), [5, undefined, 1], "nor is the lack of a health message");
  t.same(log.warnings, []);
});

t.test("an X20P gets all that its signal plan allows", socat, async (t) => {
  const { receiver, log } = await configured(t, { model: "ZED-X20P", baud: 115200 }, { baud: 115200 });
  t.same(signalsOn(receiver, receiver.options.off), [0x0b, 0x10, 0x25, 0x18, 0x1a]);
  t.same(
    [0x10320001, 0x1041000d].map((key) => receiver.ram.get(key)),
    [1, 1],
    "L5's health and the jamming monitor",
  );
  t.same(settings(receiver, "rf", "sys", "sig", "status"), [5, 5, 1, 0]);
  t.same(log.warnings, []);
});

t.test("a band that comes only for all systems at once is found", socat, async (t) => {
  const allows = (isOn) => isOn(0x04) === isOn(0x09) && !isOn(0x0a);
  const options = { on: [0x1f, 0x01, 0x21, 0x07], off: [0x04, 0x09, 0x0a], allows };
  const { receiver, log } = await configured(t, options, { baud: 115200 });
  t.same(signalsOn(receiver, options.off), [0x04, 0x09]);
  t.match(log.warnings, [/0x10320001/]);
});

t.test("refusals that matter are reported, and the rest is still set", socat, async (t) => {
  const options = { on: [0x1f, 0x01], off: [0x03], allows: (isOn) => !isOn(0x03), refuse: [0x30210001] };
  const { log } = await configured(t, options, { baud: 115200 });
  t.match(log.warnings, [/refused a second frequency/, /refused a rate of 1 Hz/]);
});

t.test("a u-blox measures at up to 25 Hz, with one solution a second", socat, async (t) => {
  const { receiver, log } = await configured(t, { baud: 38400 }, { rateHz: 50 });
  t.same([receiver.ram.get(0x30210001), receiver.ram.get(0x30210002), receiver.baud], [40, 25, 921600]);
  t.match(log.warnings, [/u-blox measures at 25 Hz at most/]);
});

t.test("a u-blox's unique id comes before its first epoch, and again every ten minutes", socat, async (t) => {
  const { receiver, log } = await configured(t, {}, { baud: 115200 });
  const serials = (bytes) => receive([bytes]).receivers.flatMap(({ serial }) => serial ?? []);
  t.same(serials(log.bytes.subarray(0, log.bytes.indexOf(receiver.emptyEpoch()))), ["e095650f2a"]);
  await receiver.send(Buffer.concat(Array(600).fill(receiver.emptyEpoch())));
  await t.resolves(log.until(() => serials(log.bytes).length === 2));
});

for (const [invalid, interval, blocks, warnings] of [
  [[], "msec20", /ReceiverSetup\+ReceiverStatus\+RFStatus$/, []],
  [["msec20", "msec40", "RFStatus"], "msec50", /ReceiverStatus$/, [/refused a rate of 50 Hz, and runs at 20 Hz/]],
]) {
  t.test(`a Septentrio that is asked for 50 Hz sends at ${interval}, with its health`, socat, async (t) => {
    const systemRoot = scratch(t);
    const terminal = await new PseudoTerminal(t, addUsbPort(systemRoot, "ttyACM0", "152a:85c0")).plug();
    const receiver = new FakeSeptentrio(terminal, { port: "USB1", invalid });
    const log = listenTo(t, { systemRoot, rateHz: 50 });
    await log.until(() => receiver.commands.some((line) => line.startsWith("exeSBFOnce")));
    t.match(receiver.streams.get("Stream10"), { blocks: /MeasEpoch\+MeasExtra/, interval });
    t.match(receiver.streams.get("Stream9"), { blocks, interval: "OnChange" });
    t.match([log.warnings.length, log.warnings], [warnings.length, warnings]);
  });
}
