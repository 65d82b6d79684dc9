import t from "tap";
import { fields, LIGHT_SPEED, measEpoch, measExtra, octets, padded, sbf, WEEK, WEEK_S } from "../support/frames.js";
import { Reception, receive } from "../support/reception.js";

const START = WEEK * WEEK_S;
const AUXILIARY = 1 << 5;
const NO_CARRIER = -128 * 65536;

const signalsOf = (satellites, options) => receive([measEpoch(1, satellites, options)]).epochs[0].signals;
const losses = (frames) => receive(frames).epochs.map(({ signals }) => signals["G01 1C"].lost);
const near = (t, found, wanted) => t.ok(Math.abs(found - wanted) < 1e-6, `${found} is ${wanted}`);

t.test("MeasEpoch's first and further signals", async (t) => {
  const signals = signalsOf([{ others: [{ type: 2, codeOffset: -70000, carrier: -1500 }] }]);
  near(t, signals["G01 1C"].phase, (22e6 * 1575.42e6) / LIGHT_SPEED + 0.25);
  near(t, signals["G01 2W"].code, 22e6 - 70);
  near(t, signals["G01 2W"].phase, ((22e6 - 70) * 1227.6e6) / LIGHT_SPEED - 1.5);
  near(t, signals["G01 2W"].doppler, (1000 * 60) / 77);
  t.same([signals["G01 1C"].cn0, signals["G01 2W"].cn0], [45, 30], "P(Y) has no offset of 10 dB");
});

t.test("GLONASS takes its channel from the block, also past slot 24", async (t) => {
  const signals = signalsOf([
    {
      svid: 64,
      type: 8,
      info: (8 - 5) << 3,
      carrier: 0,
      others: [{ type: 11, codeOffset: 0, carrier: 0 }, { type: 12 }],
    },
  ]);
  t.same(Object.keys(signals), ["R26 1C", "R26 2C", "R26 3Q"]);
  t.equal(signals["R26 2C"].channel, -5);
  near(t, signals["R26 2C"].phase, (22e6 * (1246e6 - 5 * 437500)) / LIGHT_SPEED);
});

t.test("signals are named by number, extension and flag", async (t) => {
  const satellites = [
    { svid: 223, type: 28, others: [{ type: 31, info: 2 << 3 }] },
    { svid: 81, type: 21, others: [{ type: 19 }] },
  ];
  t.same(Object.keys(signalsOf(satellites)), ["C41 2I", "C41 7D", "E11 7Q", "E11 6C"]);
  t.ok(signalsOf(satellites, { flags: 0x40 })["E11 6B"]);
});

t.test("L-band beams, a second antenna and unknown slots are left out", async (t) => {
  const others = [{ type: AUXILIARY }, { type: AUXILIARY | 3 }];
  const satellites = [
    { svid: 110, type: 23 },
    { svid: 62, type: 8 },
    { svid: 2, type: AUXILIARY },
    { svid: 3, type: 17 },
    { others },
  ];
  t.same(receive([measEpoch(1, satellites)]).epochs[0].names, ["G01 1C"]);
});

t.test("do-not-use values are unknown, not numbers", async (t) => {
  const others = [
    { type: 1, carrier: NO_CARRIER, lockS: 255 },
    { type: 2, codeOffset: -4 * 65536 },
    { type: 3, info: 4 },
  ];
  const signals = signalsOf([
    { doppler: -(2 ** 31), cn0: 255, others },
    { svid: 2, codeMm: 0, others },
  ]);
  t.same(Object.keys(signals), ["G01 1C", "G01 1W", "G01 2L"]);
  t.same([signals["G01 1C"].doppler, signals["G01 1C"].cn0], [NaN, NaN]);
  t.has(signals["G01 1W"], { code: 22000002, phase: NaN }, "C1W comes without L1W");
  t.same(signals["G01 2L"].phase, NaN, "a half cycle");
  t.same(receive([measEpoch(1, [{}], { week: 65535 }), measEpoch(4294967.295)]).epochs, [], "and so are times");
});

t.test("losses of lock", async (t) => {
  const lockTimes = (...list) => list.map((lockS, index) => measEpoch(index, [{ lockS }]));
  t.same(losses(lockTimes(7, 8, 0, 1)), [0, 0, 1, 0]);
  t.same(
    losses([0, 0.05, 0.1].map((second) => measEpoch(second, [{ lockS: 0 }]))),
    [0, 0, 0],
    "whole seconds at 20 Hz",
  );
  const counted = [255, 255, 0, 0].flatMap((count, second) => [measEpoch(second), measExtra(second, count)]);
  t.same(losses(counted), [0, 0, 1, 0], "MeasExtra counts those that the lock time misses");
  t.equal(receive(counted).epochs[0].signals["G01 1C"].sigma, 0.005);
  const sparse = [
    measEpoch(0),
    measEpoch(1),
    measExtra(1, 3),
    measEpoch(2),
    measEpoch(3),
    measExtra(3, 4),
    measEpoch(4),
  ];
  t.same(losses(sparse), [0, 0, 0, 0, 1], "a MeasExtra that comes too late counts for the next epoch");
});

t.test("an epoch is handed on with its last byte, though EndOfMeas never comes", async (t) => {
  const delivered = (blocksOf) => {
    const live = new Reception();
    return [0, 1, 2, 3, 4].map((second) => live.push(...blocksOf(second)).times.includes(START + second));
  };
  const extra = (second) => [measEpoch(second), measExtra(second, 0)];
  t.same(delivered(extra), [true, true, true, true, true]);
  t.same(
    delivered((second) => [measEpoch(second)]),
    [false, true, true, true, true],
    "the first waits for a MeasExtra",
  );
  t.same(
    delivered((second) => [measEpoch(second), ...(second < 2 ? [sbf(5922, second)] : [])]),
    Array(5).fill(true),
  );
  t.same(
    delivered((second) => (second < 2 ? extra(second) : [measEpoch(second)])),
    [true, true, false, true, true],
  );
  t.equal(receive([measEpoch(0)]).epochs.length, 1, "the end of the input ends an epoch");
});

t.test("PVT and ReceiverSetup", async (t) => {
  const solution = (id, mode, ...values) =>
    sbf(id, 1, fields(octets(mode, 0), ...values.map((value) => ["Double", value])));
  const { positions } = receive([
    solution(4007, 0, -2e10, -2e10, -2e10),
    solution(4007, 0x81, 0, 0, 0),
    solution(4006, 1, -2e10, -2e10, -2e10),
    solution(4007, 1, 0, 0, 3),
    solution(4006, 3, 0, 6378137, 0),
  ]);
  t.same(
    positions.map(({ positionM }) => positionM),
    [
      [6378140, 0, 0],
      [0, 6378137, 0],
    ],
  );
  const texts = [
    padded("", 2),
    padded("ROOF", 140),
    padded("301", 20),
    padded("PolaRx5", 20),
    padded("5.5", 40),
    padded("Unknown", 20),
  ];
  t.same(receive([sbf(5902, 1, fields(...texts))]).receivers, [
    { marker: "ROOF", serial: "301", model: "PolaRx5", firmware: "5.5" },
  ]);
});

t.test("GPSUtc's announced leap second counts from the end of its day", async (t) => {
  const utc = sbf(5894, 0, fields(Buffer.alloc(19), octets(18, WEEK % 256, 3, 19)));
  t.same(receive([measEpoch(3 * 86400), utc, measEpoch(3 * 86400 + 60), utc]).leapSeconds, [18, 19]);
});

t.test("smoothed codes are used, with one warning", async (t) => {
  const { epochs, notices } = receive([1, 2].map((second) => measEpoch(second, [{}], { flags: 2 })));
  t.equal(epochs.length, 2);
  t.equal(notices.length, 1);
  t.match(notices[0], /^advice: the receiver smooths.*setSmoothingInterval/);
});
