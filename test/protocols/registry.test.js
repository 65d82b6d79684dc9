// A toy protocol, whole in this file, gets all that the real ones have by being listed in the registry.
import t from "tap";
import { UNDECIDED } from "../../dist/host/protocols/framing/frame.js";
import { makeOfUsbId, makes, PROTOCOLS } from "../../dist/host/protocols/registry.js";
import { measEpoch, msm, octets, rawx, WEEK, WEEK_S } from "../support/frames.js";
import { receive } from "../support/reception.js";

/** Two sync bytes, a type, a second of the week, a range in 100 km, and the sum of those three. */
const toy = (type, second, range) => octets(0xaa, 0x44, type, second, range, type + second + range);

PROTOCOLS.push({
  name: "TOY",
  title: "Toy 1",
  sync: [0xaa, 0x44],
  measure: (_view, _start, available) => (available < 6 ? UNDECIDED : 6),
  verify: (view, at) => [2, 3, 4].reduce((sum, i) => sum + view.getUint8(at + i), 0) % 256 === view.getUint8(at + 5),
  typeOf: (view, start) => view.getUint8(start + 2),
  typeName: (type) => ["Hello", "Range"][type],
  roleOf: (type) => (type === 1 ? "measurement" : "other"),
  createDecoder: (context) => ({
    decode({ type, bytes, start }) {
      const time = WEEK * WEEK_S + bytes[start + 3];
      if (type !== 1 || !context.admits("TOY", time)) return;
      const { epoch } = context.sink;
      epoch.begin(time);
      epoch.add(0, 35, bytes[start + 4] * 1e5, Number.NaN);
      context.finishEpoch("TOY", epoch);
    },
    tagS: ({ type, bytes, start }) => (type === 1 ? bytes[start + 3] : undefined),
    explainNoEpochs: (count) => ({ message: `${count(0)} greetings and no range` }),
  }),
  make: { id: "toy", name: "Toy", hasTextCommands: false, usbId: /^f00d:0001$/ },
});

t.test("its frames are found among the others, decoded, counted and checked", async (t) => {
  const damaged = toy(1, 3, 220).fill(0, 5);
  const { epochs, decoder, notices } = receive([toy(0, 0, 0), rawx(1), toy(1, 2, 210), damaged, rawx(4), octets(1)]);
  t.same(
    epochs.map(({ time, signals }) => [time % WEEK_S, signals["G01 1C"].code]),
    [1, 2, 4].map((second) => [second, second === 2 ? 2.1e7 : 2.2e7]),
  );
  t.same(decoder.statistics.frames.slice(1), [
    { protocol: "TOY", type: "Hello", count: 1 },
    { protocol: "TOY", type: "Range", count: 1 },
  ]);
  t.match(notices, [/6 bytes .* bad checksum/, /NMEA or Toy 1 frame/]);
  t.equal(receive([toy(0, 0, 0), toy(0, 1, 0)]).decoder.explainNoEpochs(), "2 greetings and no range");
});

t.test("its make is found on USB and greeted", async (t) => {
  t.equal(makeOfUsbId("f00d:0001").name, "Toy");
  t.same(Object.keys(makes()), ["septentrio", "ublox", "toy"]);
});

t.test("every protocol tells a measurement frame's time before it is decoded", async (t) => {
  const tags = [];
  const frames = [rawx(1.5), measEpoch(2), msm(1077, 3000), toy(1, 4, 200), toy(0, 5, 0)];
  receive(frames, { onFrame: (_bytes, _role, tagS) => tags.push(tagS) });
  t.strictSame(tags, [1.5, 2, 3, 4, undefined]);
});
