import fc from "fast-check";
import t from "tap";
import { calendarSeconds } from "../../../dist/host/model/time.js";
import { DEGREE, ecefOf } from "../../../dist/host/simulator/geometry.js";
import { Random } from "../../../dist/host/simulator/random.js";
import { solidTide } from "../../../dist/host/simulator/world/sun-and-moon.js";
import { compileProbe } from "../../support/probe.js";

const core = await compileProbe(undefined, "network-probe");
const SEEDED = { seed: 1, numRuns: 200 };
const range = (count) => Array.from({ length: count }, (_, index) => index);
const dot = (a, b) => a.reduce((sum, value, index) => sum + value * b[index], 0);
const near = (found, wanted, tolerance) => Math.abs(found - wanted) <= tolerance;

/** Floats whose errors are mostly a few common ones, as a short span of phases gives them. */
function problemOf(seed, size, ownSigma = 0.2) {
  const random = new Random(seed, "integers");
  const causes = range(size).map(() => range(3).map(() => 0.6 * random.gaussian()));
  const covariance = causes.map((a, i) => causes.map((b, j) => dot(a, b) + (i === j ? ownSigma ** 2 : 0)));
  return { estimate: range(size).map(() => 100 * random.gaussian()), covariance, causes, random };
}

function inverseOf(matrix) {
  const rows = matrix.map((row, i) => [...row, ...row.map((_, j) => Number(i === j))]);
  for (const pivot of rows.keys()) {
    const unit = rows[pivot].map((value) => value / rows[pivot][pivot]);
    rows.forEach((row, i) => {
      rows[i] = i === pivot ? unit : row.map((value, j) => value - row[pivot] * unit[j]);
    });
  }
  return rows.map((row) => row.slice(matrix.length));
}

function lambda({ estimate, covariance }, reals = 0, depth = estimate.length - reals) {
  estimate.forEach((value, row) => {
    core.setEstimate(row, value);
    for (const column of range(row + 1)) core.setCovariance(row, column, covariance[row][column]);
  });
  return range(core.search(estimate.length, reals, depth)).map((index) => ({
    distance: core.candidate(index),
    values: [...core.values.subarray(0, estimate.length)].map((value) => value + 0),
  }));
}

/** Every integer vector in the box around the ellipsoid of this squared radius, the nearest first. */
function bruteForce({ estimate, covariance }, radius) {
  const weights = inverseOf(covariance);
  const found = [];
  const visit = (values) => {
    const entry = values.length;
    if (entry === estimate.length) {
      const miss = values.map((value, index) => value - estimate[index]);
      const distance = dot(
        miss,
        weights.map((row) => dot(row, miss)),
      );
      if (distance <= radius) found.push({ distance, values });
      return;
    }
    const reach = Math.sqrt(radius * covariance[entry][entry]);
    for (let value = Math.ceil(estimate[entry] - reach); value <= estimate[entry] + reach; value++)
      visit([...values, value + 0]);
  };
  visit([]);
  return found.sort((a, b) => a.distance - b.distance);
}

t.test("LAMBDA's three best candidates are those of a brute-force search", async (t) => {
  const agree = (seed, size) => {
    const problem = problemOf(seed, size);
    const found = lambda(problem);
    const wanted = bruteForce(problem, found[2].distance + 1e-6);
    return found.every(
      ({ values, distance }, index) =>
        String(values) === String(wanted[index].values) && near(distance, wanted[index].distance, 1e-6),
    );
  };
  t.doesNotThrow(() => fc.assert(fc.property(fc.nat(), fc.integer({ min: 1, max: 5 }), agree), SEEDED));
});

t.test("LAMBDA finds 36 integers that rounding gets wrong", async (t) => {
  const { covariance, causes, random } = problemOf(7, 36, 0.05);
  const truth = range(36).map(() => Math.round(100 * random.gaussian()) + 0);
  const common = range(3).map(() => random.gaussian());
  const estimate = truth.map((value, index) => value + dot(causes[index], common) + 0.05 * random.gaussian());
  t.notSame(estimate.map(Math.round), truth);
  t.same(lambda({ estimate, covariance })[0].values, truth);
});

t.test("a real-valued entry gets its value and variance given the integers", async (t) => {
  const problem = problemOf(3, 5);
  const [{ values }] = lambda(problem, 1);
  const links = problem.covariance[0].slice(1);
  const gains = inverseOf(problem.covariance.slice(1).map((row) => row.slice(1))).map((row) => dot(row, links));
  const misses = values.map((value, index) => value - problem.estimate[index]);
  t.ok(values.slice(1).every(Number.isInteger));
  t.ok(near(misses[0], dot(gains, misses.slice(1)), 1e-9));
  t.ok(near(core.remainingVariance(0), problem.covariance[0][0] - dot(gains, links), 1e-9));
});

t.test("a partial search leaves the poorly known integer a float", async (t) => {
  const covariance = [
    [0.01, 0, 0],
    [0, 9, 0],
    [0, 0, 0.02],
  ];
  t.same(lambda({ estimate: [4.1, 2.25, -6.9], covariance }, 0, 2)[0].values, [4, 2.25, -7]);
  t.same(lambda({ estimate: [1], covariance: [[-1]] }), [], "and an impossible covariance gives nothing");
});

t.test("the solid tide agrees with the simulator's, which has its own Sun and Moon", async (t) => {
  const number = (min, max) => fc.double({ min, max, noNaN: true });
  const agree = (latitudeDeg, longitudeDeg, time) => {
    const positionM = ecefOf({ latitudeDeg, longitudeDeg, heightM: 0 });
    core.tide(...positionM, time);
    return solidTide(positionM, time).every((value, axis) => near(core.values[axis], value, 0.015));
  };
  const times = number(calendarSeconds(2000, 1, 1), calendarSeconds(2050, 1, 1));
  t.doesNotThrow(() => fc.assert(fc.property(number(-90, 90), number(-180, 180), times, agree), SEEDED));
});

t.test("the ground is highest under Sun and Moon at a solar eclipse", async (t) => {
  // On 2009-07-22 at 02:35 UT both stood over 20.3 N, 142.9 E, with the Moon at perigee (357,500 km).
  const heightM = (latitudeDeg, longitudeDeg) => {
    const positionM = ecefOf({ latitudeDeg, longitudeDeg, heightM: 0 });
    core.tide(...positionM, calendarSeconds(2009, 7, 22, 2, 35));
    return dot(positionM, core.values) / Math.hypot(...positionM);
  };
  t.ok(near(heightM(20.3, 142.9), 0.366, 0.005), `${heightM(20.3, 142.9)} m`);
  t.ok(near(heightM(0, 52.9), -0.183, 0.005), `${heightM(0, 52.9)} m a quarter turn away`);
});

t.test("the troposphere's delay is that of a ray through an exponential atmosphere", async (t) => {
  /** A straight ray's path through a layer of this scale height, over the vertical one. */
  const mapping = (elevationDeg, scaleM) => {
    const heightAt = (alongM) =>
      Math.hypot(alongM * Math.cos(elevationDeg * DEGREE), 6371e3 + alongM * Math.sin(elevationDeg * DEGREE)) - 6371e3;
    return range(8000).reduce((sum, step) => sum + (100 * Math.exp(-heightAt(100 * step + 50) / scaleM)) / scaleM, 0);
  };
  const spring = calendarSeconds(2021, 4, 28);
  for (const elevationDeg of [90, 30, 15, 10]) {
    const delayM = core.delay(45, 0, spring, elevationDeg);
    const [dryM, wetM] = core.values;
    t.ok(near(dryM, 2.307, 0.001) && wetM > 0.05 && wetM < 0.2);
    // Bending, which the straight ray lacks, adds up to 0.3 %.
    t.ok(
      near(delayM / (dryM * mapping(elevationDeg, 7400) + wetM * mapping(elevationDeg, 2000)), 1, 0.004),
      `${elevationDeg} degrees`,
    );
  }
  core.delay(45, 2000, spring, 90);
  t.ok(near(core.values[0], 0.0022768 * 795, 0.002), "the standard atmosphere has 795 hPa at 2000 m");
});
