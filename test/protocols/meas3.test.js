import { readFileSync } from "node:fs";
import t from "tap";
import { dataPath, needsData } from "../support/environment.js";
import {
  fields,
  LIGHT_SPEED,
  lowBitsFirst,
  meas3,
  measEpoch,
  measExtra,
  octets,
  sbf,
  WEEK_S,
} from "../support/frames.js";
import { framesOf, receive } from "../support/reception.js";

const [L1_M, L2_M] = [1575.42e6, 1227.6e6].map((hertz) => LIGHT_SPEED / hertz);
const near = (t, found, wanted) => t.ok(Math.abs(found - wanted) < 1e-5, `${found} is ${wanted}`);
const secondsOf = ({ times }) => times.map((time) => time % WEEK_S);

/** One byte of satellites, with only the first; and "as in the reference epoch". */
const [FIRST, SAME] = [octets(1, 1), octets(0)];
/** 22,000 km, 1.5 cycles and 44 dB-Hz. */
// biome-ignore format: a sub-block a line
const shortMaster = ({ lock = 1, slaves = 0 } = {}) => lowBitsFirst([1, 1], [18, 131072 + 1500], [1, 0], [3, lock], [5, 20], [4, slaves], [32, 3e9]);
const shortSlave = lowBitsFirst([1, 1], [16, 32768 - 250], [15, 13000], [3, 1], [5, 10]);
const deltaMaster = lowBitsFirst([2, 2], [2, 2], [14, 8192 + 100], [14, 8192 - 20]);
const deltaSlave = lowBitsFirst([2, 2], [12, 2048 + 7], [2, 0], [8, 128 + 3]);
const rate = fields(["UInt16", 1000]);
const reference = meas3(30, [FIRST, shortMaster({ slaves: 1 }), rate, shortSlave], { hasRates: true });

t.test("short sub-blocks, and deltas from them", async (t) => {
  const { epochs } = receive([reference, meas3(32, [SAME, deltaMaster, deltaSlave], { hasRates: true })]);
  const [[l1, l2], [laterL1, laterL2]] = epochs.map(({ signals }) => [signals["G01 1C"], signals["G01 2L"]]);
  t.same([l1.code, l2.code, l1.cn0, l2.cn0, laterL1.cn0, laterL2.cn0], [22e6, 22e6 + 3, 44, 34, 45, 32]);
  near(t, l1.phase, 22e6 / L1_M + 1.5);
  near(t, l2.phase, (22e6 + 3) / L2_M + (1.5 * L2_M) / L1_M - 0.25);
  near(t, laterL1.code - l1.code, 128.1);
  near(t, laterL1.phase - l1.phase, 128.1 / L1_M - 0.02);
  near(t, laterL2.phase - l2.phase, (128.1 - 0.02 * L1_M) / L2_M + 0.003);
  near(t, laterL2.code - l2.code, (laterL2.phase - l2.phase) * L2_M + 0.007);
});

t.test("long sub-blocks, a long delta, excluded and unknown signals", async (t) => {
  // L1 C/A and L2C are excluded, so index 0 is L5, 2 is L2 P(Y), and 9 is nothing known.
  const header = octets(0x81, 2, 0b11);
  const master = lowBitsFirst(
    [2, 0],
    [4, 5],
    [22, 2097152 + 2000],
    [4, 9],
    [32, 7],
    [6, 30],
    [9, 0b101],
    [1, 1],
    [8, 1],
  );
  const slave = lowBitsFirst([2, 0], [22, 0], [4, 1], [4, 3], [16, 65536 - 500], [8, 21]);
  const delta = lowBitsFirst([4, 0b1110], [4, 25536 >> 13], [13, 25536], [3, 7], [16, 32768 + 9000]);
  const { epochs, dropped } = receive([
    meas3(30, [header, master, slave, slave]),
    meas3(31, [SAME, delta, slave, slave]),
  ]);
  const [l5, laterL5] = epochs.map(({ signals }) => signals["G02 5Q"]);
  near(t, l5.code, (5 * 2 ** 32 + 7) / 1000);
  near(t, l5.phase, (l5.code * 1176.45e6) / LIGHT_SPEED + 2);
  near(t, laterL5.phase - l5.phase, (-40 * 1176.45e6) / LIGHT_SPEED + 9);
  near(t, epochs[0].signals["G02 2W"].code, l5.code - 0.5);
  t.same(
    [l5.cn0, laterL5.cn0, epochs[0].signals["G02 2W"].cn0, epochs[0].signals["G02 2W"].phase],
    [40, 43, 21, Number.NaN],
  );
  t.same(dropped, { "unknown signal: GPS Meas3 signal 9": 2 });
});

t.test("Meas3CN0HiRes and Meas3Doppler add to the epoch", async (t) => {
  const cn0 = sbf(4110, 30, octets(0, 0, 0x1b));
  const doppler = sbf(4111, 30, fields(octets(0, 0), lowBitsFirst([1, 1], [2, 1], [13, 500], [2, 0], [6, 20])));
  const [{ signals }] = receive([reference, cn0, doppler]).epochs;
  t.same([signals["G01 1C"].cn0, signals["G01 2L"].cn0], [44 + 3 / 16, 34 - 7 / 16]);
  near(t, signals["G01 1C"].doppler, -63.5 / L1_M);
  near(t, signals["G01 2L"].doppler, -63.52 / L2_M);
});

t.test("a lock indicator that falls is a loss, and 0 withholds the phase", async (t) => {
  const blocks = [1, 1, 7, 6, 0, 7].map((lock, second) => meas3(30 + second, [FIRST, shortMaster({ lock })]));
  const signals = receive(blocks).epochs.map((epoch) => epoch.signals["G01 1C"]);
  t.same(
    signals.map(({ phase, lost }) => (Number.isNaN(phase) ? "withheld" : lost)),
    [0, 0, 1, 0, "withheld", 1],
  );
});

t.test("a delta is never added to another reference than its own", async (t) => {
  const delta = (second) => meas3(second, [SAME, deltaMaster, deltaSlave]);
  const cut = meas3(60, [FIRST, shortMaster({ slaves: 3 }), shortSlave]);
  const reception = receive([delta(29), reference, delta(31), cut, delta(61), delta(91)]);
  t.same([secondsOf(reception), reception.dropped], [[30, 31], { "no reference": 3 }]);
  t.match(reception.notices, [/damage: Meas3 blocks whose contents do not fit/]);
});

t.test("an epoch in both kinds of block comes once, from MeasEpoch, in either order", async (t) => {
  const small = (second) => meas3(second, [FIRST, shortMaster()]);
  const large = (second) => [measEpoch(second, [{ cn0: 141 }]), measExtra(second, 0)];
  const auxiliary = meas3(32, [FIRST, shortMaster()], { antenna: 1 });
  const { epochs, dropped } = receive([...large(30), small(30), small(31), ...large(31), small(31.02), auxiliary]);
  t.same(
    epochs.map(({ signals }) => signals["G01 1C"].cn0),
    [45.25, 45.25, 44],
  );
  t.same(dropped, { "second antenna: Meas3Ranges blocks": 1 });
});

t.test("real logs give the same without MeasEpoch, from their first reference epoch", needsData, async (t) => {
  for (const [name, skipped] of [
    ["india-2020-11-02a-meas3.sbf", 6],
    ["india-2021-01-17-meas3.sbf", 4],
  ]) {
    const blocks = framesOf(readFileSync(dataPath("captures", name))).map(({ bytes }) => bytes);
    const both = receive(blocks).epochs.slice(skipped);
    const alone = receive(blocks.filter((block) => ![4027, 4000].includes(block.readUInt16LE(4) & 0x1fff)));
    const outline = ({ time, signals }) => [
      time,
      Object.keys(signals)
        .sort()
        .map((key) => [key, signals[key].lost, Number.isNaN(signals[key].phase)]),
    ];
    t.equal(JSON.stringify(alone.epochs.map(outline)), JSON.stringify(both.map(outline)));
    t.equal(alone.dropped["no reference"], skipped);
    const worst = (member) =>
      Math.max(
        ...both.flatMap(({ names, signals }, i) =>
          names.map((key) => Math.abs(signals[key][member] - alone.epochs[i].signals[key][member]) || 0),
        ),
      );
    t.ok(worst("code") < 0.001 && worst("phase") < 0.002 && worst("cn0") <= 0.5, name);
  }
});
