// The network's equations and rules, each against values worked by hand. docs/network-methods.md has the symbols.
import t from "tap";
import { FIX_FLOAT, FIX_WIDE } from "../../../dist/assembly/contract/network-layout.js";
import { compileProbe } from "../../support/probe.js";

const core = await compileProbe(undefined, "network-rules-probe");
const { values } = core;
const [IONOSPHERE_FREE, GEOMETRY_FREE] = [0, 2];
const [L1_M, L2_M] = [0.190293673, 0.244210213];

function near(t, found, wanted, tolerance = 1e-4) {
  const [founds, wanteds] = [found, wanted].map((each) => (each.length ? [...each] : [each]));
  t.ok(
    wanteds.every((value, index) => Math.abs(founds[index] - value) <= tolerance),
    `${founds} against ${wanteds}`,
  );
}

t.test("the combinations of a range of 100 m, 10 TECU, N1 = 5 and N2 = 3", async (t) => {
  const [delay1M, delay2M] = [1.623724, 2.674184];
  core.combine(100 - delay1M + 5 * L1_M, 100 - delay2M + 3 * L2_M, 100 + delay1M, 100 + delay2M, 5, 2);
  // Colombo's equation 2: (0.86192 × 2 + 0.10695 × 8) / 2.
  near(t, values.subarray(0, 5), [101.28973, 2 * 0.861918, 1.28973, 5 * L1_M - 3 * L2_M, 0.105046]);
});

t.test("a bias is predicted by the least-squares line through its past", async (t) => {
  values.set([0, 0.03, 0.03, 0.06]);
  near(t, core.predictLine(4), 0.075);
});

t.test("a slip is repaired only where no other comes near", async (t) => {
  for (const [rangeM, ionosphereM, slip] of [
    [0.107, -0.054, [1, 0]],
    [1.718, 0.003, [9, 2]],
    [-0.484, -0.19, [-1, -1]],
  ]) {
    t.ok(core.searchSlip(rangeM, ionosphereM, 0.01));
    near(t, values.subarray(0, 2), slip);
  }
  // One cycle on both carriers is 0.120 m away: 14 in chi-square at a sigma of 0.032 m.
  t.same([core.searchSlip(0, 0, 0.031), core.searchSlip(0, 0, 0.033)], [1, 0]);
  t.equal(core.searchSlip(0.242, 0.095, 0.01), 0, "half a cycle");
});

t.test("an integer is fixed at odds of 1,100 to 1, and kept at 20 to 1", async (t) => {
  // A float of 0.2 has odds of exp(0.3 / sigma²) against the next integer.
  const sigmaAt = (odds) => Math.sqrt(0.3 / Math.log(odds));
  const fixedAt = (odds, earlierFix) => Boolean(core.isFixed(0.2, sigmaAt(odds), earlierFix));
  t.same([fixedAt(1000, FIX_FLOAT), fixedAt(1200, FIX_FLOAT)], [false, true]);
  t.same([fixedAt(18, FIX_WIDE), fixedAt(22, FIX_WIDE)], [false, true]);
});

t.test("the float must lie within 3.5 sigmas of the integer, 5 to keep it, or within 0.15 cycle", async (t) => {
  t.same([core.isFixed(0.3, 0.3 / 3.4, FIX_FLOAT), core.isFixed(0.3, 0.3 / 3.6, FIX_FLOAT)], [1, 0]);
  t.same([core.isFixed(0.3, 0.3 / 4.9, FIX_WIDE), core.isFixed(0.3, 0.3 / 5.1, FIX_WIDE)], [1, 0]);
  t.same([core.isFixed(0.14, 0.001, FIX_FLOAT), core.isFixed(0.16, 0.001, FIX_FLOAT)], [1, 0]);
});

t.test("Dai's equation 4 on a baseline of 111.3 km, less the tomography", async (t) => {
  // At 30 degrees the obliquity at 400 km is 1.7252, and the pierce point 5.427 degrees away: 0.6305 of 0.15 rad.
  const slantM = 0.105046 * 1.7252;
  core.describe(GEOMETRY_FREE, 0, 30, 2, false);
  near(t, values[0], -2 * 0.105046);
  near(t, values.subarray(8, 13), [0, slantM, 0.6305 * slantM, 0, 2 * 0.105046]);
  near(t, values.subarray(17, 20), [0.4453, 0.2226, 0.2226]);
  core.describe(GEOMETRY_FREE, 270, 30, Number.NaN, false);
  near(t, [values[0], ...values.subarray(10, 13)], [0, 0, -0.6305 * slantM, 0]);
});

t.test("the relative zenith delay, its gradients, and the orbit's error by parallax", async (t) => {
  core.describe(IONOSPHERE_FREE, 0, 30, 0, false);
  near(t, values.subarray(11, 16), [2, 0, 2 * Math.sqrt(3), 0, -0.5]);
  near(t, values[19], 0.005 + 0.06 * Math.sqrt(111.32 / 411.32));
  // The stations' zeniths are a degree apart, and the orbit's sigma is 2 m.
  core.describe(IONOSPHERE_FREE, 0, 90, 0, false);
  near(t, values[25], 2 * Math.sin(Math.PI / 180));
});

t.test("without the prediction, a rising satellite has the same priors as its own, and keeps all else", async (t) => {
  core.describe(IONOSPHERE_FREE, 0, 30, 0, true);
  near(t, [values[11], values[13], values[27]], [0, 2 * Math.sqrt(3), 2 * values[19]]);
  core.describe(GEOMETRY_FREE, 0, 30, 2, true);
  near(t, [values[0], values[9], values[10]], [-2 * 0.105046, 0, 0]);
  near(t, values[25], 0.105046 * 1.7252 * Math.hypot(0.4453, 0.6305 * 0.2226));
});

t.test("a variance factor is a mean that caps outliers, and knows when its errors have ceased", async (t) => {
  near(t, core.addToFactor(3, 1), 1.2);
  near(t, core.addToFactor(1000, 1), 1.2 + (12 * 1.2 - 1.2) / 11);
  core.addToFactor(100, 2000);
  t.equal(values[0], 0);
  core.addToFactor(1, 120);
  t.equal(values[0], 1);
  near(t, core.addToFactor(0, 10000), 0.5);
});

t.test("a channel bias is learned, fades without fixes, and is dropped beyond three sigmas", async (t) => {
  near(t, core.learnChannelBias(0.004, 2, 0), 0.004 * (1 - 0.95 ** 2), 1e-9);
  near(t, core.learnChannelBias(0.004, 1000, 1000), 0.004 / Math.E, 1e-5);
  t.same([core.learnChannelBias(0.1, 1, 0), core.learnChannelBias(0.1, 2, 0)], [0.1 * 0.05, 0]);
});

t.test("of phase minus code, only whole milliseconds outlive the arcs", async (t) => {
  near(t, [-599584.916 + 3, 80, 12345, 1e12].map(core.wholeClockSteps), [-599584.916, 0, 0, 0]);
});

t.test("the kriging's prior between two zenith rays 111.2 km apart", async (t) => {
  const semivariance = (sigma, lengthKm) => sigma ** 2 * (1 - (1 + 111.19 / lengthKm) * Math.exp(-111.19 / lengthKm));
  core.krigingPrior(5);
  const own = semivariance(2, 1200) + semivariance(0.17, 90) + 0.12 ** 2 + 0.04 ** 2;
  near(t, values.subarray(0, 2), [0.8 * 5, 2 * own + (0.3 * 5) ** 2]);
});

t.test("a wave's slant TEC", async (t) => {
  const k = (2 * Math.PI) / 400;
  const frequency = (2 * Math.PI) / 1200;
  values.set([1, 0, k, 0, 0, frequency, 0]);
  near(t, [core.waveTec(0, 0, 0, 0), core.waveTec(100, 0, 0, 0), core.waveTec(100, 0, 300, 0)], [1, 0, 1]);
  near(t, core.waveTec(100, 0, 300, 777), 1, 1e-9);

  // Against the integral through a Chapman layer with a scale height of 60 km, along a ray at 45 degrees.
  const chapman = (heightKm) => Math.exp(0.5 * (1 - heightKm / 60 - Math.exp(-heightKm / 60))) / (4.1327 * 60);
  const heightsKm = Array.from({ length: 2500 }, (_, index) => index - 500);
  const integral = (wave) => heightsKm.reduce((sum, km) => sum + Math.SQRT2 * chapman(km) * wave(k * km), 0);
  near(t, core.waveTec(0, 1, 0, 0), Math.hypot(integral(Math.cos), integral(Math.sin)));
});

t.test("a wave's derivatives are its finite differences", async (t) => {
  const parameters = [0.7, -0.4, 0.006, -0.003, 0.004, 0.003, 25];
  const tecWith = (index, change) => {
    values.set(parameters.with(index, parameters[index] + change));
    return core.waveTec(300, 0.6, -900, 0);
  };
  const differences = parameters.map((_, index) => (tecWith(index, 1e-8) - tecWith(index, -1e-8)) / 2e-8);
  near(t, values.subarray(8, 15), differences);
});
