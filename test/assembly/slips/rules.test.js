// Worked values for the equations and rules of docs/slips.md.
import fc from "fast-check";
import t from "tap";
import { compileProbe } from "../../support/probe.js";

const probe = await compileProbe(["--enable", "simd", "--optimizeLevel", "0"], "slips-probe");

/** What a slip of L1 and L2 adds to the ionosphere-free, geometry-free and wide-lane combinations, in metres. */
const effectOf = (first, second) => [
  0.484437 * first - 0.377483 * second,
  0.190294 * first - 0.24421 * second,
  0.861918 * (first - second),
];
function weigh(jumpM, rangeSigmaM = 0.01, skySigmaM = 0.003) {
  const slipped = Boolean(probe.weigh(...jumpM, rangeSigmaM, skySigmaM));
  const [first, second, sure, mayHide] = probe.values;
  return { slipped, cycles: [first + 0, second + 0], sure: Boolean(sure), mayHide: Boolean(mayHide) };
}

t.test("slips that one combination cannot see are named by the others", async (t) => {
  for (const cycles of ["1,1", "9,7", "77,60", "3,4", "4,5", "7,9", "0,0.5", "-0.5,0", "1234,-7"]) {
    const given = cycles.split(",").map(Number);
    t.match(weigh(effectOf(...given)), { slipped: true, cycles: given }, cycles);
  }
});

t.test("under a calm sky every slip of whole cycles is found, and is sure", async () => {
  const cycles = fc.integer({ min: -200, max: 200 });
  const holds = (first, second) => {
    const { slipped, sure, cycles } = weigh(effectOf(first, second));
    return first === 0 && second === 0 ? !slipped : slipped && sure && String(cycles) === `${first},${second}`;
  };
  fc.assert(fc.property(cycles, cycles, holds), { seed: 1, numRuns: 2000 });
});

t.test("a step of the sky is no slip, whatever its size and however calm the sky was", async () => {
  const holds = (millimetres) => !weigh([0, millimetres / 1000, 0]).slipped;
  fc.assert(fc.property(fc.integer({ min: -5000, max: 5000 }), holds), { seed: 1, numRuns: 5000 });
});

t.test("one test alone ends no arc", async (t) => {
  t.notOk(weigh([5, 0, 0]).slipped, "a satellite's clock jumps");
  t.notOk(weigh([0, 0, 80]).slipped, "a code is wild");
});

t.test("smoothed codes that lag a sudden sky are no slip", async (t) => {
  t.notOk(weigh([0.014, 0.233, 1.454], 0.03, 0.019).slipped);
});

t.test("in a rough sky, half a cycle on L2 is found but never sure", async (t) => {
  t.match(weigh([0.189, 0, 0.43], 0.02, 0.3), { slipped: true, sure: false });
  t.notOk(weigh([0.04, 0.9, 0], 0.02, 0.3).slipped);
});

t.test("a jump of the wide lane may hide a slip only if the geometry-free phase went with it", async (t) => {
  t.ok(weigh(effectOf(3, 4), 0.02, 0.1).mayHide);
  t.notOk(weigh([0, 0.1, -0.862], 0.02, 0.1).mayHide);
});

t.test("Chao's mapping is 1 overhead, 5.55 at 10 degrees and 31.1 at the horizon", async (t) => {
  const at = (degrees) => probe.troposphereMapping(Math.sin((degrees * Math.PI) / 180)).toFixed(2);
  t.same([90, 10, 0, -5].map(at), ["1.00", "5.55", "31.12", "31.12"]);
});

t.test("a signal rests after five slips in a row, for longer after each relapse, and is forgiven", async (t) => {
  const slipOften = (time, signals = [7, 7, 7, 7, 7]) =>
    signals.map((signal, i) => probe.countSlip(signal, time + 30 * i));
  const restsFor = (time, lengthS) => [-1, 1].map((off) => probe.isResting(7, time + 120 + lengthS + off));
  t.same(slipOften(0, [7, 0, 7, 0, 7, 0, 7, 0, 7, 0]), Array(10).fill(0), "slips of both signals blame neither");
  for (const [time, lengthS] of [
    [1e4, 1800],
    [2e4, 7200],
    [1e6, 1800],
  ]) {
    t.same(slipOften(time), [0, 0, 0, 0, 1]);
    t.same(restsFor(time, lengthS), [1, 0], `${lengthS} s`);
  }
});
