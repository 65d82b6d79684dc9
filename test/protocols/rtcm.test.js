import t from "tap";
import { LIGHT_SPEED, msm, rawx, rtcm, systemParameters, WEEK, WEEK_S } from "../support/frames.js";
import { Reception, receive } from "../support/reception.js";

const START = WEEK * WEEK_S;
const DAY_S = 86400;
const NOON = 3.5 * DAY_S;
const DATED = { near: START + DAY_S };

const gps = (second, options) => msm(1077, second * 1000, options);
const secondsOf = ({ times }) => times.map((time) => time - START);
const near = (t, found, wanted) => t.ok(Math.abs(found - wanted) < 1e-5, `${found} is ${wanted}`);
const position = (station, xM) => rtcm(1005, [12, station], [10, 0], [38, xM * 1e4], [2, 0], [38, 0], [2, 0], [38, 0]);

/** The day of the week and the time of day in Moscow. */
function glonassTag(second) {
  const moscow = (second - 18 + 3 * 3600) % WEEK_S;
  return Math.floor(moscow / DAY_S) * 2 ** 27 + (moscow % DAY_S) * 1000;
}

/** A circular orbit, and nothing else. */
const orbit = (toeBits, toe) => [
  [128, 0],
  [16, 0],
  [32, 5153 * 2 ** 19],
  [toeBits, toe],
  [168, 0],
];
const gpsEphemeris = (week, toeS, id = 1) =>
  rtcm(1019, [6, id], [10, week], [28, 0], [16, toeS / 16], [40, 0], ...orbit(16, toeS / 16), [16, 0]);
const galileoEphemeris = (week, toeS, id = 1) =>
  rtcm(1045, [6, id], [12, week - 1024], [32, 0], [14, toeS / 60], [42, 0], ...orbit(14, toeS / 60), [20, 0]);
const glonassEphemeris = (channel) => rtcm(1020, [6, 1], [5, channel + 7], [49, 0], [27, 25510 * 2 ** 11], [261, 0]);

function legacy(second, phaseSteps, options = {}) {
  const first = [
    [6, 1],
    [1, 0],
    [24, options.code ?? 5000],
    [20, phaseSteps],
    [7, 127],
    [8, 72],
    [8, 180],
  ];
  const other = [
    [2, 3],
    [14, 150],
    [20, 4000],
    [7, 127],
    [8, 160],
  ];
  return rtcm(1004, [12, 1], [30, second * 1000], [1, options.more ?? 0], [5, 1], [4, 0], ...first, ...other);
}

t.test("MSM4 to MSM7 give the same measurement", async (t) => {
  const all = [1074, 1075, 1076, 1077].map((type) => receive([msm(type, 0)], DATED).epochs[0].signals["G01 2C"]);
  for (const { code, phase } of all) {
    near(t, code, ((72.5 + 2 ** -20) * LIGHT_SPEED) / 1000);
    near(t, phase, (72.5 + 2 ** -19) * 1227.6e3);
  }
  t.same(
    all.map(({ cn0 }) => cn0),
    [40, 40, 40.5, 40.5],
  );
  t.same([all[0].doppler, all[2].doppler], [NaN, NaN]);
  for (const { doppler } of [all[1], all[3]]) near(t, doppler, (99.75 * 1227.6e6) / LIGHT_SPEED);
  t.same(receive([gps(0, { half: 1 })], DATED).epochs[0].signals["G01 1C"].phase, NaN, "a half cycle is withheld");
  const locks = receive(
    [9, 9, 4, 6].map((lock, second) => msm(1074, second * 1000, { lock })),
    DATED,
  );
  t.same(
    locks.epochs.map(({ signals }) => signals["G01 1C"].lost),
    [0, 0, 1, 0],
  );
});

t.test("the newer signals and the last satellites of each system have their names and frequencies", async (t) => {
  const cases = [
    [1077, 32, { 23: ["G32 5Q", 1176.45], 31: ["G32 1L", 1575.42] }],
    [1087, 27, { 2: ["R27 1C", 1602], 9: ["R27 2P", 1246] }],
    [1097, 36, { 8: ["E36 6C", 1278.75], 19: ["E36 8Q", 1191.795] }],
    [1107, 39, { 22: ["S58 5I", 1176.45] }],
    [1117, 10, { 10: ["J10 6L", 1278.75], 24: ["J10 5X", 1176.45] }],
    [1127, 63, { 23: ["C63 5P", 1176.45], 26: ["C63 7P", 1207.14], 27: ["C63 7Z", 1207.14], 31: ["C63 1P", 1575.42] }],
    [1137, 14, { 22: ["I14 5A", 1176.45] }],
  ];
  for (const [type, id, byId] of cases) {
    const frame = msm(type, 0, { satellites: [id], signals: Object.keys(byId) });
    const { signals } = receive([frame], DATED).epochs[0];
    for (const [name, megahertz] of Object.values(byId))
      near(t, signals[name].phase, (72.5 + 2 ** -19) * megahertz * 1e3);
  }
});

t.test("GLONASS's channel comes from MSM7 or from 1020, never from a table", async (t) => {
  const signalsOf = (frames) => receive(frames, DATED).epochs.map(({ signals }) => signals["R01 1C"]);
  near(t, signalsOf([msm(1087, glonassTag(5), { channel: -4 })])[0].phase, (72.5 + 2 ** -19) * 1599.75e3);
  const [before, after] = signalsOf([msm(1084, glonassTag(5)), glonassEphemeris(6), msm(1084, glonassTag(6))]);
  t.same([before.channel, before.phase, after.channel], [NaN, NaN, 6]);
});

t.test("an epoch spans messages and systems, and goes with its last", async (t) => {
  const more = { more: 1 };
  const live = new Reception(DATED).push(gps(50, more), msm(1087, glonassTag(50), more), msm(1127, 36000, more));
  t.same(live.epochs, []);
  live.push(msm(1127, 36000, { satellites: [40] }));
  t.same(live.epochs[0].names, ["G01 1C", "G01 2C", "R01 1C", "R01 2C", "C01 2I", "C01 6I", "C40 2I", "C40 6I"]);
  t.same(secondsOf(receive([gps(1, more), gps(2, more)], DATED)), [1, 2], "or with the next, if that is lost");

  const eachCloses = [1, 2, 3].flatMap((second) => [gps(second), msm(1097, second * 1000)]);
  t.same(
    new Reception(DATED).push(...eachCloses).epochs.map(({ names }) => names.length),
    [2, 4, 4],
    "a false last",
  );
  t.same(secondsOf(new Reception(DATED).push(gps(1), gps(1), gps(2))), [1, 2], "a repeat delays nothing");
});

t.test("legacy observations", async (t) => {
  const rolloverSteps = Math.round((1500 * LIGHT_SPEED) / 1575.42e6 / 0.0005);
  const [first, second] = receive([legacy(1, 280000), legacy(2, 280000 - rolloverSteps)], DATED).epochs;
  near(t, first.signals["G01 2W"].code, 0.072 * LIGHT_SPEED + 103);
  near(t, first.signals["G01 2W"].phase, ((0.072 * LIGHT_SPEED + 102) * 1227.6e6) / LIGHT_SPEED);
  t.ok(Math.abs(second.signals["G01 1C"].phase - first.signals["G01 1C"].phase) < 0.01, "1500 cycles are put back");
  const both = receive(
    [1, 2].flatMap((second) => [legacy(second, 0, { more: 1 }), gps(second)]),
    DATED,
  );
  t.same(
    both.epochs.map(({ names }) => names.join()),
    Array(2).fill("G01 1C,G01 2C"),
    "give way to MSM",
  );
});

t.test("a legacy L1 code that is marked invalid is only the base of L2's", async (t) => {
  const [{ names, signals }] = receive([legacy(0, 0, { code: 0x80000 })], DATED).epochs;
  t.same(names, ["G01 2W"]);
  near(t, signals["G01 2W"].code, (72 * LIGHT_SPEED) / 1000 + (0x80000 + 150) * 0.02);
});

t.test("an SBAS satellite in message 1019 is no GPS satellite", async (t) => {
  const frames = [gps(NOON), ...[32, 40].map((id) => gpsEphemeris(WEEK % 1024, NOON, id))];
  t.same(
    receive(frames, DATED).ephemerides.map(({ satellite }) => satellite),
    [31],
  );
});

t.test("the date comes from the stream or from the option, and no epoch is lost in waiting", async (t) => {
  const around = (clue, options) => receive([gps(NOON), clue, gps(NOON + 1)], options);
  t.same(secondsOf(around(systemParameters(START + NOON))), [NOON, NOON + 1], "1013");
  t.same(secondsOf(around(galileoEphemeris(WEEK, NOON - 600))), [NOON, NOON + 1], "an ephemeris");
  t.same(secondsOf(around(position(1, 6378137), DATED)), [NOON, NOON + 1], "the option");
  t.same(around(galileoEphemeris(WEEK - 3, DAY_S)).epochs, [], "not an old ephemeris");

  const ambiguous = around(gpsEphemeris(WEEK, NOON));
  t.same(secondsOf(ambiguous), [NOON, NOON + 1]);
  t.match(ambiguous.notices, [/modulo 1024.*--date/]);
  const earlier = around(gpsEphemeris(WEEK, NOON), { near: START + NOON - 1024 * WEEK_S });
  t.equal(earlier.ephemerides[0].toe, earlier.times[0], "the option picks the 1024 weeks");

  const corrected = around(systemParameters(START + NOON), { near: START + NOON - 5 * WEEK_S });
  t.equal(secondsOf(corrected)[1], NOON + 1, "the stream overrules the option");
  t.match(corrected.notices, [/says that it is from 2024-02-07, not 2024-01-03/]);
  t.match(new Reception().push(gps(0), gps(60), gps(120), gps(180)).notices, [/no date for two minutes/]);
});

t.test("after a long break the week is sought again", async (t) => {
  const before = [systemParameters(START + NOON), gps(NOON), gps(NOON + 1)];
  const after = [gps(DAY_S), gps(DAY_S + 1), gps(DAY_S + 2)];
  const later = 9 * WEEK_S + DAY_S;
  for (const clue of [systemParameters(START + later + 2), gpsEphemeris(WEEK + 9, DAY_S)]) {
    t.same(secondsOf(receive([...before, ...after, clue, gps(DAY_S + 3)])).slice(2, 4), [later, later + 1]);
  }
  const silent = new Reception().push(...before, ...after, gps(DAY_S + 4), gps(DAY_S + 200));
  t.same(secondsOf(silent).slice(2, 4), [DAY_S, DAY_S + 1], "for two minutes, and then the nearest is taken");
});

t.test("the end of the week", async (t) => {
  const seconds = Array.from({ length: 40 }, (_, index) => WEEK_S - 10 + index);
  const epoch = (second) => [
    gps(second % WEEK_S, { more: 1 }),
    msm(1087, glonassTag(second), { more: 1 }),
    msm(1127, ((second % WEEK_S) - 14) * 1000),
  ];
  const wrapped = receive(seconds.flatMap(epoch), { near: START + WEEK_S });
  t.same(secondsOf(wrapped), seconds);
  t.ok(
    wrapped.epochs.every(({ names }) => names.length === 6),
    "BeiDou's tags that wrap round in 30 bits are mended",
  );

  const sentLastWeek = [1, 2, 3, 4].map((id) => gpsEphemeris(WEEK - 1, 0, id));
  const sentThisWeek = [1, 2, 3, 4].map((id) => galileoEphemeris(WEEK, WEEK_S - 600, id));
  const early = receive([gps(5), ...sentLastWeek, ...sentThisWeek, gps(6), gpsEphemeris(WEEK - 2, 0, 9)], DATED);
  t.same(secondsOf(early), [5, 6], "an ephemeris's week does not move the clock");
  t.same(
    [...new Set(early.ephemerides.map(({ toe }) => toe - START))],
    [0, -600, -2 * WEEK_S],
    "and an old one stays old",
  );
});

t.test("one bad tag does not move the clock", async (t) => {
  for (const bad of [40, 300000, 3, WEEK_S + 5]) {
    const reception = receive([gps(10), gps(11), gps(bad), gps(12), gps(13)], DATED);
    t.same(secondsOf(reception), [10, 11, 12, 13]);
    t.match(reception.notices, [/damage: skipped RTCM 1077 .* time tags/]);
  }
  const gaps = [10, 11, 9000, 9001, 9002, 9100];
  t.same(
    secondsOf(
      receive(
        gaps.map((second) => gps(second)),
        DATED,
      ),
    ),
    gaps,
    "a gap costs no epoch",
  );
  t.same(
    secondsOf(new Reception(DATED).push(gps(0), gps(30), gps(60), gps(90))),
    [0, 30, 60, 90],
    "nor does a slow rate",
  );
});

t.test("the station", async (t) => {
  const text = (words) => [[8, words.length], ...[...Buffer.from(words)].map((byte) => [8, byte])];
  const descriptor = rtcm(
    1033,
    [12, 1],
    ...text("ANT"),
    [8, 0],
    ...text("7"),
    ...text("RX"),
    ...text("1.0"),
    ...text("42"),
  );
  const described = receive([position(1, 6378137), descriptor, gps(1)], DATED);
  t.same(described.positions, [{ positionM: [6378137, 0, 0], origin: "declared" }]);
  t.same(described.receivers, [{ antenna: "ANT", model: "RX", firmware: "1.0", serial: "42" }]);

  const changes = (...frames) => receive([position(1, 6378137), gps(1, { more: 1 }), ...frames], DATED).stationChanges;
  t.same(changes(gps(2, { station: 2 }), position(2, 6379137)), [1], "changes with its number, after its last epoch");
  t.same(changes(position(2, 6379137), gps(2, { station: 2 })), [1], "once");
  t.same(changes(position(1, 6379137), gps(2)), [1], "or with its position");
  t.same(changes(position(1, 6378139), gps(2)), [], "but not with a new survey");
  t.same(receive([rawx(1), position(7, 6378137), gps(1)]).positions, [], "a rover's base is not the rover");
});
