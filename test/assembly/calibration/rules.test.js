// Worked values for the equations and rules of docs/methods.md.
import t from "tap";
import { parseSatellite } from "../../../dist/host/model/names.js";
import { judged, learnedState, processEdited, rmsError } from "../../support/calibration.js";
import { LIGHT_SPEED, processBytes } from "../../support/pipeline.js";
import { compileProbe } from "../../support/probe.js";
import { simulated, simulatedBytes } from "../../support/simulation.js";

const probe = await compileProbe(["--enable", "simd", "--optimizeLevel", "0"], "calibration-probe");
const near = (t, found, wanted, tolerance, name) =>
  t.ok(Math.abs(found - wanted) <= tolerance, `${name}: ${found} for ${wanted}`);

t.test("the odds of a jump are the prior's density at zero over the posterior's", async (t) => {
  // For one jump j with sigma s, that ratio is s / 30 * exp(j² / 2s²): 0.1 for none, and 9.0017 for 9 ± 3.
  const probabilityOf = (all, one) => 1 - 1 / (1 + 0.03 * (all + one));
  near(t, probe.weighJumps(0, 0, 9, 0, 0), probabilityOf(0.01, 0.1), 1e-6, "none");
  near(t, probe.weighJumps(0, 9, 9, 0, 0), probabilityOf(0.90017, 9.1017 / 2), 1e-5, "one of two");
  t.equal(probe.values[0], 1, "and it is named");
  t.ok(probe.weighJumps(10, -10, 104, 100, 0) > 0.999, "two systems that part are sure while their sum is not");
  t.ok(probe.weighJumps(10, 10, 104, 100, 0) < 0.01, "and two that move together are not");
  t.ok(probe.weighJumps(20, 20, 4, 0, 0) > 0.999 && probe.weighJumps(20, 20, 4, 0, 400) < 0.05, "a storm's floor");
});

t.test("a gap is crossed along the trend, which fades in ten minutes", async (t) => {
  near(t, probe.trendChange(0.02, 600), 12 * (1 - Math.exp(-1)), 1e-9, "the change");
  near(t, Math.sqrt(probe.values[0]), 3.2, 0.1, "its sigma, mostly a quarter of the rate");
});

t.test("Hatch's filter leaves out wild codes, and forgets", async (t) => {
  probe.hatchRestart();
  probe.hatchAdd(1, 30);
  near(t, probe.hatchAdd(5, 10), 2, 1e-9, "a plain mean");
  near(t, probe.hatchAdd(150, 3), 2, 1e-9, "ninety wild seconds");
  near(t, probe.hatchAdd(150, 10), 150, 1e-9, "codes that stay");
  probe.hatchAdd(150, 10000);
  near(t, probe.hatchAdd(160, 2880), 160, 0.1, "a day after a step, on an endless arc");
});

t.test("a group delay that grows with the code's delay leaves stec as it was", async (t) => {
  // The broadcast seconds for each second of delay on the first signal: 1 / (1 - f1²/f2²), but 1 for BeiDou's TGD1.
  const cases = [
    ["G", { groupDelay1S: -1.54573 }],
    ["E", { groupDelay1S: -1.2606, groupDelay2S: -1.42198 }],
    ["C", { groupDelay1S: 1 }],
  ];
  for (const [system, shares] of cases) {
    const scenario = { systems: [system], intervalMs: 30000, durationS: 300, ideal: true };
    const last = (run) => run.ofType("tec").findLast(({ el, sat }) => el > 40 && sat !== "C01");
    const before = last(processBytes(simulatedBytes(scenario)));
    const delayed = simulatedBytes({ ...scenario, biasJumps: [{ target: before.sat, afterS: 0, metres: 1 }] });
    const movedTec = (sign) => {
      const onEphemeris = (orbit) => {
        if (orbit.satellite !== parseSatellite(before.sat)) return orbit;
        const delays = Object.entries(shares).map(([name, share]) => [
          name,
          orbit[name] + (sign * share) / LIGHT_SPEED,
        ]);
        return { ...orbit, ...Object.fromEntries(delays) };
      };
      return Math.abs(last(processEdited(delayed, { onEphemeris })).stec - before.stec);
    };
    const [told, untold] = [movedTec(1), movedTec(0)];
    t.ok(told < untold / 4, `${before.sat}: ${told.toFixed(2)} TECU, and ${untold.toFixed(2)} if it is not broadcast`);
  }
});

t.test("each bias walks 0.3 TECU in a day", async (t) => {
  const varianceApart = ({ calibration: { states, covariance } }) => {
    const [a, b] = states.flatMap(({ owner }, index) => (String(owner).startsWith("E") ? [index] : []));
    const at = (row, column) => Buffer.from(covariance, "base64").readDoubleLE(4 * row * (row + 1) + 8 * column);
    return at(a, a) + at(b, b) - 2 * at(b, a);
  };
  const state = learnedState({ systems: ["E"], durationS: 600 });
  const start = new Date("2025-06-28T03:09:42Z");
  const later = processBytes(simulatedBytes({ systems: ["G"], start, durationS: 60, intervalMs: 30000 }), { state });
  near(t, varianceApart(later.pipeline.exportState()) - varianceApart(state), 2 * 0.09 * 100, 0.1, "two, in 100 days");
});

t.test("without phase delays, tripleTec is exact where stec is not", async (t) => {
  const start = new Date("2025-03-20T14:59:42Z");
  const scenario = { start, systems: ["G", "E"], ideal: true, slipsPerHour: 0, durationS: 9000, intervalMs: 30000 };
  const { bytes, truth } = simulated({ ...scenario, truthIntervalS: 1800 });
  const run = processBytes(bytes, { intervalS: 1800 });
  const [triple, dual] = ["tripleTec", "stec"].map((field) => rmsError(judged(run, truth, field).slice(-8)));
  t.ok(triple < 0.05 && dual > 0.2, `${triple.toFixed(3)} and ${dual.toFixed(3)} TECU`);
});
