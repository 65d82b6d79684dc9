import t from "tap";
import { utcText } from "../../dist/host/model/time.js";
import { fields, nmea, octets, padded, rawx, ubx, WEEK, WEEK_S } from "../support/frames.js";
import { Reception, receive } from "../support/reception.js";

const START = WEEK * WEEK_S;

/** One signal through a row of epochs, a second apart unless `at` says otherwise. */
function track(...states) {
  return receive(states.map((state, index) => rawx(state.at ?? index, [state]))).epochs.map(
    ({ signals }) => signals["G01 1C"],
  );
}
const losses = (...states) => track(...states).map(({ lost }) => lost);

t.test("RXM-RAWX is handed on with its last byte", async (t) => {
  const { epochs } = new Reception().push(rawx(99.998, [{ gnss: 6, sv: 28, sig: 2, channel: -7, stdev: 15 }]));
  t.equal(epochs[0].time, START + 99.998, "a tag off the second is kept");
  const signal = { channel: -7, code: 2.2e7, phase: 1.1e8, doppler: -500, cn0: 45, lost: 0, sigma: 0.06 };
  t.same(epochs[0].signals, { "R28 2C": signal }, "a slot past 24 and a high cpStdev withhold nothing");
});

t.test("every signal of the F9P, F9T and X20P has its RINEX name", async (t) => {
  const names = (gnss, sv = 1) =>
    receive([
      rawx(
        0,
        Array.from({ length: 20 }, (_, sig) => ({ gnss, sv, sig })),
      ),
    ]).epochs[0].names;
  const named = (satellite, signals) => signals.split(" ").map((signal) => `${satellite} ${signal}`);
  t.same(names(0), named("G01", "1C 2L 2S 5I 5Q"));
  t.same(names(1, 123), named("S23", "1C"));
  t.same(names(2), named("E01", "1C 1B 5I 5Q 7I 7Q 6B 6C 6A"));
  t.same(names(3, 60), named("C60", "2I 2I 7I 7I 6I 1P 1D 5P 5D 6I"));
  t.same(names(5), named("J01", "1C 1Z 2S 2L 5I 5Q 1E"));
  t.same(names(6), named("R01", "1C 2C"));
  t.same(names(7), named("I01", "5A"));
});

t.test("a signal keeps its own lock and channel when the message's order changes", async (t) => {
  const gps = { lockMs: 9000 };
  const glonass = { gnss: 6, channel: 3, lockMs: 2000 };
  const later = ({ lockMs, ...ids }) => ({ ...ids, lockMs: lockMs + 1000 });
  const { epochs } = receive([
    rawx(0, [gps, glonass]),
    rawx(1, [later(glonass), { sv: 0 }, later(gps)]),
    rawx(2, [{ gnss: 6, channel: -2, lockMs: 500 }]),
  ]);
  const seen = epochs.map(({ signals }) =>
    Object.entries(signals).map(([name, { channel, lost }]) => `${name} ${channel} ${lost}`),
  );
  t.same(seen, [["G01 1C NaN 0", "R01 1C 3 0"], ["R01 1C 3 0", "G01 1C NaN 0"], ["R01 1C -2 1"]]);
});

t.test("losses of lock", async (t) => {
  t.same(
    losses({ lockMs: 5000 }, { lockMs: 6000 }, { lockMs: 900 }, { lockMs: 1900 }),
    [0, 0, 1, 0],
    "a lock time that falls",
  );
  t.same(losses({}, {}, { at: 500 }), [0, 0, 0], "one that stays at its limit");
  t.same(losses({ lockMs: 2000 }, { lockMs: 9000, at: 30 }), [0, 1], "one that is shorter than the gap");
  t.same(losses({ lockMs: 0 }, { lockMs: 0 }), [0, 1]);
  t.same(losses({}, { status: 15 }, { status: 15 }, {}), [0, 1, 0, 1], "a half cycle that is subtracted");
  const pending = track({}, { lockMs: 0, status: 1 }, { lockMs: 1000, status: 3 }, { lockMs: 2000 }, { lockMs: 3000 });
  t.same(
    pending.map(({ lost }) => lost),
    [0, 0, 0, 1, 0],
    "stay pending until the next valid phase",
  );
  t.same(
    pending.map(({ phase }) => Number.isNaN(phase)),
    [false, true, true, false, false],
    "which needs its half cycle",
  );
});

t.test("what a receiver does not know yet is left out", async (t) => {
  const unusable = [
    { gnss: 6, sv: 255 },
    { gnss: 4 },
    { gnss: 9 },
    { sv: 0 },
    { status: 0 },
    { code: Infinity, phase: NaN },
  ];
  const { times, epochs } = receive([
    rawx(1, [{}], { week: 0 }),
    rawx(2, []),
    rawx(3, unusable),
    rawx(NaN),
    rawx(4, [...unusable, {}]),
  ]);
  t.same(times, [START + 4]);
  t.same(epochs[0].names, ["G01 1C"]);
  const cold = { leapSeconds: 16, leapKnown: false };
  t.same(receive([rawx(1, [{}], cold), rawx(2), rawx(3)]).leapSeconds, [18], "a default count of leap seconds");
});

t.test("time runs on across the end of the week", async (t) => {
  const { times, epochs } = receive([rawx(WEEK_S - 1), rawx(0, [{}], { week: WEEK + 1 })]);
  t.same(times, [START + WEEK_S - 1, START + WEEK_S]);
  t.equal(epochs[1].signals["G01 1C"].lost, 0);
});

t.test("RXM-RAW from 2008 is from 2008", async (t) => {
  const signal = fields(["Double", 1.1e8], ["Double", 2.1e7], ["Float", 5], octets(12, 7, 44, 1));
  const [epoch] = receive([ubx(0x0210, fields(["Int32", 86414000], ["UInt16", 1481], octets(1, 0), signal))]).epochs;
  t.equal(utcText(epoch.time), "2008-05-26T00:00:00.000Z");
  t.has(epoch.signals["G12 1C"], { code: 2.1e7, phase: 1.1e8, cn0: 44, lost: 1 });
});

t.test("NAV-PVT gives the position of a good fix, ahead of GGA's", async (t) => {
  const solution = (fixType, flags) => {
    const payload = Buffer.alloc(92);
    payload.set([fixType, flags], 20);
    payload.writeInt32LE(90e7, 24);
    payload.writeInt32LE(63000, 32);
    return ubx(0x0107, payload);
  };
  const gga = nmea("GNGGA,0,5200.00,N,00424.00,E,1,9,1,0,M,0,M,,");
  const { positions } = receive([rawx(1), solution(0, 0), solution(2, 1), solution(3, 0), solution(5, 1), gga]);
  t.same(
    positions.map(({ positionM, origin }) => [...positionM.map(Math.round), origin]),
    [[0, 6378200, 0, "fix"]],
  );
});

t.test("MON-VER names the receiver", async (t) => {
  const texts = [
    padded("EXT CORE 1.00", 30),
    padded("00190000", 10),
    padded("FWVER=HPG 1.32", 30),
    padded("MOD=ZED-F9P", 30),
  ];
  t.same(receive([ubx(0x0a04, fields(...texts))]).receivers, [{ model: "u-blox ZED-F9P", firmware: "HPG 1.32" }]);
  const [older, newer] = [texts, texts.with(2, padded("FWVER=HPG 1.51", 30))].map((all) => ubx(0x0a04, fields(...all)));
  t.same(
    receive([older, older, newer]).receivers.map(({ firmware }) => firmware),
    ["HPG 1.32", "HPG 1.32", "HPG 1.51"],
  );
  t.same(
    receive([ubx(0x0a04, octets()), ubx(0x0215, octets()), ubx(0x0213, octets())]).receivers,
    [],
    "polls are empty",
  );
});
