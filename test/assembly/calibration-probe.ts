// Exports the calibration's self-contained rules, for their worked values.
import { JumpTest } from "../../assembly/tec/calibration/jump-test";
import { Trend } from "../../assembly/tec/calibration/trend";
import { HatchFilter } from "../../assembly/tec/hatch";
import { Ranges } from "../../assembly/tec/pair";

const values = new StaticArray<f64>(64);
const test = new JumpTest(2);
const trend = new Trend();
const hatch = new HatchFilter();
const ranges = new Ranges();

export function valueBuffer(): usize {
  return changetype<usize>(values);
}

/** Two jumps with a prior of 30 TECU each. Gives the probability that not both are zero. */
export function weighJumps(first: f64, second: f64, variance: f64, covariance: f64, sharedFloor: f64): f64 {
  test.count = 2;
  test.values[0] = first;
  test.values[1] = second;
  for (let i = 0; i < 4; i++) test.setCovariance(i >> 1, i & 1, i % 3 === 0 ? variance : covariance);
  test.weigh(900, sharedFloor);
  values[0] = test.clearest;
  return test.probability;
}

/** After ten minutes of this rate in TECU a second: the change over a gap. Its variance is the first value. */
export function trendChange(rate: f64, gapS: f64): f64 {
  trend.restart();
  for (let time = 0.0; time <= 600; time += 30) trend.sample(rate * time, time);
  values[0] = trend.changeVariance(gapS);
  return trend.changeTec(gapS);
}

export function hatchRestart(): void {
  hatch.restart();
}

/** Adds 30-second epochs at the zenith whose first code lies this far off, and gives its mean offset. */
export function hatchAdd(offsetM: f64, epochs: i32): f64 {
  for (let i = 0; i < epochs; i++) hatch.add(offsetM, 0, 30);
  const smoothed = new Ranges();
  hatch.smooth(ranges, smoothed);
  return smoothed.code1M;
}
