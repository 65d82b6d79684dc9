// Decides which of a solution's integers are reliable: by rounding, then by LAMBDA.
import { FIX_FULL, FIX_WIDE } from "../../contract/network-layout";
import { Lambda } from "../../math/lambda";
import { square } from "../../math/scalar";
import { Vector } from "../../math/vector";
import { Baseline } from "../baseline/baseline";
import { MAX_SATELLITES } from "../baseline/single-difference";
import { FIRST_INTEGER, isN1, pairOf, Solution } from "./solution";

/** The natural logarithm of the odds on an integer at which it is fixed, and at which a fixed one is kept. */
const FIX_LOG_ODDS: f64 = 7;
const KEEP_LOG_ODDS: f64 = 3;
/** The null-hypothesis test: how far the float may lie from the integer, in standard errors and in cycles. */
const FIX_SIGMAS: f64 = 3.5;
const KEEP_SIGMAS: f64 = 5;
const TOLERATED_CYCLES: f64 = 0.15;
/** Colombo's test before a rover's N1 is rounded: its averaged, corrected geometry-free phase has less left. */
const MAX_IONOSPHERE_RESIDUAL_M: f64 = 0.015;
/** Integers with a larger variance than this are not worth a search. */
const MAX_SEARCH_VARIANCE: f64 = 25;
/** A search takes in as many integers as rounding would get right this often, and keeps this many candidates. */
const SEARCH_SUCCESS: f64 = 0.3;
const CANDIDATES = 24;
const EXACT: f64 = 1e-10;
const AXES = 3;

export class Integers {
  /** By slot of the solution. */
  readonly fixed: StaticArray<bool> = new StaticArray<bool>(FIRST_INTEGER + 2 * MAX_SATELLITES);
  /** The station's offset with every likely set of integers weighed in, and the sum of its three variances. */
  readonly offset: Vector = new Vector();
  offsetVariance: f64 = 0;
  private readonly lambda: Lambda = new Lambda(AXES + 2 * MAX_SATELLITES, CANDIDATES);
  /** The slot of each of LAMBDA's entries, and the probability of each of its candidates. */
  private readonly slots: StaticArray<i32> = new StaticArray<i32>(AXES + 2 * MAX_SATELLITES);
  private readonly weights: StaticArray<f64> = new StaticArray<f64>(CANDIDATES);

  constructor(private readonly solution: Solution) {}

  resolve(baseline: Baseline): void {
    const kalman = this.solution.kalman;
    this.fixed.fill(false);
    this.round(baseline);
    this.offset.set(kalman.state[0], kalman.state[1], kalman.state[2]);
    this.offsetVariance = kalman.variance(0) + kalman.variance(1) + kalman.variance(2);
    const size = this.loadOpenIntegers();
    if (size === AXES || !this.search(size)) return;
    this.weighOffset();
    for (let entry = AXES; entry < size; entry++) {
      const value = nearest(this.lambda.candidates[entry]);
      const support = this.support(entry, value);
      const slot = this.slots[entry];
      if (support > (1 - support) * Math.exp(this.logOddsNeeded(slot, value))) this.fix(slot, value);
    }
    this.round(baseline);
  }

  /** True if the previous step fixed this integer at this value. */
  private wasFixed(slot: i32, value: f64): bool {
    const single = this.solution.pairs.at(pairOf(slot));
    if (isN1(slot)) return single.fix === FIX_FULL && single.n1 === value;
    return single.fix >= FIX_WIDE && single.wideLane === value;
  }

  private logOddsNeeded(slot: i32, value: f64): f64 {
    return this.wasFixed(slot, value) ? KEEP_LOG_ODDS : FIX_LOG_ODDS;
  }

  private fix(slot: i32, value: f64): void {
    this.solution.constrain(slot, value, EXACT);
    this.fixed[slot] = true;
  }

  /** Rounds one integer after another, the surest first, each given those before it. N1 waits for its wide lane. */
  private round(baseline: Baseline): void {
    const kalman = this.solution.kalman;
    for (let slot = this.mostLikely(baseline); slot >= 0; slot = this.mostLikely(baseline))
      this.fix(slot, nearest(kalman.state[slot]));
  }

  private mostLikely(baseline: Baseline): i32 {
    const kalman = this.solution.kalman;
    let mostLikely = -1;
    let bestOdds = 0.0;
    for (let slot = FIRST_INTEGER; slot < kalman.size; slot++) {
      if (this.fixed[slot] || (isN1(slot) && !this.fixed[slot - 1])) continue;
      const value = nearest(kalman.state[slot]);
      const residual = abs(kalman.state[slot] - value);
      const variance = max(kalman.variance(slot), EXACT);
      const odds = (1 - 2 * residual) / (2 * variance);
      if (!(odds > bestOdds && odds > this.logOddsNeeded(slot, value))) continue;
      const isNew = !this.wasFixed(slot, value);
      if (residual > TOLERATED_CYCLES && square(residual / (isNew ? FIX_SIGMAS : KEEP_SIGMAS)) > variance) continue;
      if (isNew && isN1(slot) && baseline.station.isRover) {
        if (abs(this.solution.ionosphereResidualM(baseline, pairOf(slot), value)) > MAX_IONOSPHERE_RESIDUAL_M) continue;
      }
      mostLikely = slot;
      bestOdds = odds;
    }
    return mostLikely;
  }

  /** Gives LAMBDA the offset and the integers that rounding left open. Returns how many entries that makes. */
  private loadOpenIntegers(): i32 {
    const kalman = this.solution.kalman;
    const lambda = this.lambda;
    let size = 0;
    for (let slot = 0; slot < kalman.size; slot++) {
      if (slot >= AXES && (slot < FIRST_INTEGER || !this.isOpen(slot))) continue;
      this.slots[size] = slot;
      lambda.estimate[size] = kalman.state[slot];
      for (let other = 0; other <= size; other++) {
        lambda.covariance[size * lambda.capacity + other] = kalman.covariance(slot, this.slots[other]);
      }
      size++;
    }
    return size;
  }

  /** An integer that is precisely known to be no integer would only spoil the search. */
  private isOpen(slot: i32): bool {
    const kalman = this.solution.kalman;
    const variance = kalman.variance(slot);
    const residual = kalman.state[slot] - nearest(kalman.state[slot]);
    return !this.fixed[slot] && variance < MAX_SEARCH_VARIANCE && square(residual / FIX_SIGMAS) < variance;
  }

  /** Searches as many integers as leave few candidates, and weighs those. False if none fits the floats. */
  private search(size: i32): bool {
    const lambda = this.lambda;
    if (!lambda.decorrelate(size, AXES)) return false;
    const depth = lambda.resolvable(SEARCH_SUCCESS);
    if (depth === 0 || !lambda.search(depth, 2 * FIX_LOG_ODDS + 4)) return false;
    // The distance is chi-squared, with a mean of `depth`.
    if (lambda.distances[0] > depth + 4 * sqrt(2.0 * depth) + 4) return false;
    let total = 0.0;
    for (let candidate = 0; candidate < lambda.count; candidate++) {
      this.weights[candidate] = Math.exp((lambda.distances[0] - lambda.distances[candidate]) / 2);
      total += this.weights[candidate];
    }
    for (let candidate = 0; candidate < lambda.count; candidate++) this.weights[candidate] /= total;
    return true;
  }

  /** The probability of one integer's value, whatever the others are. The last candidate stands for those not kept. */
  private support(entry: i32, value: f64): f64 {
    const lambda = this.lambda;
    const full = lambda.count === CANDIDATES;
    let support = full ? -lambda.count * this.weights[lambda.count - 1] : 0;
    for (let candidate = 0; candidate < lambda.count; candidate++) {
      if (abs(lambda.candidates[candidate * lambda.capacity + entry] - value) < 1e-7)
        support += this.weights[candidate];
    }
    return support;
  }

  /** The mean over the candidates has a smaller error than any one of them: the best integer-equivariant estimate. */
  private weighOffset(): void {
    this.offsetVariance = 0;
    this.offset.set(this.weighAxis(0), this.weighAxis(1), this.weighAxis(2));
  }

  private weighAxis(axis: i32): f64 {
    const lambda = this.lambda;
    let mean = 0.0;
    let meanSquare = 0.0;
    for (let candidate = 0; candidate < lambda.count; candidate++) {
      const value = lambda.candidates[candidate * lambda.capacity + axis];
      mean += this.weights[candidate] * value;
      meanSquare += this.weights[candidate] * square(value);
    }
    this.offsetVariance += max(meanSquare - square(mean), 0) + lambda.remainingVariance(axis);
    return mean;
  }
}
