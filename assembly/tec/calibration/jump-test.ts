import { square } from "../../math/scalar";

/** The odds, at an interruption, that all systems' biases changed; and as much again that just one did. */
const PRIOR_ODDS: f64 = 0.03;

/**
 * Are some estimates all zero? The Savage-Dickey ratio answers: the odds against it grow by the prior's density at
 * zero over the posterior's. The alternatives are that all of them are free, and that any one is.
 */
export class JumpTest {
  readonly capacity: i32;
  /** The caller fills these, and the covariance. `floors`: each estimate's variance beyond that. */
  count: i32 = 0;
  readonly values: StaticArray<f64>;
  readonly floors: StaticArray<f64>;
  /** After `weigh`: that not all are zero, the likeliest one not to be, and the values times their precision. */
  probability: f64 = 0;
  clearest: i32 = 0;
  readonly weighted: StaticArray<f64>;
  private readonly matrix: StaticArray<f64>;
  private readonly widened: StaticArray<f64>;

  constructor(capacity: i32) {
    this.capacity = capacity;
    this.values = new StaticArray<f64>(capacity);
    this.floors = new StaticArray<f64>(capacity);
    this.weighted = new StaticArray<f64>(capacity);
    this.matrix = new StaticArray<f64>(capacity * capacity);
    this.widened = new StaticArray<f64>(capacity * capacity);
  }

  setCovariance(a: i32, b: i32, value: f64): void {
    this.matrix[a * this.count + b] = value;
  }

  /** After `weigh`: the inverse of the covariance. */
  precision(a: i32, b: i32): f64 {
    return this.matrix[a * this.count + b];
  }

  /** `sharedFloor`: the variance of an error common to all estimates, beyond their covariance. */
  weigh(priorVariance: f64, sharedFloor: f64): void {
    const count = this.count;
    const widened = this.widened;
    for (let i = 0; i < count * count; i++) widened[i] = this.matrix[i] + sharedFloor;
    for (let i = 0; i < count; i++) widened[i * count + i] += this.floors[i];
    let allFree = (invert(widened, count) - this.logPriorDeterminant(priorVariance, sharedFloor)) / 2;
    let oneFree = 0.0;
    let highest = -Infinity;
    invert(this.matrix, count);
    for (let i = 0; i < count; i++) {
      const score = this.times(widened, i);
      const information = widened[i * count + i];
      const logRatio =
        (square(score) / information - Math.log(information * (priorVariance + this.floors[i] + sharedFloor))) / 2;
      allFree += (score * this.values[i]) / 2;
      oneFree += Math.exp(logRatio) / f64(count);
      const significance = square(score) / information;
      if (significance > highest) this.clearest = i;
      highest = max(highest, significance);
      this.weighted[i] = this.times(this.matrix, i);
    }
    this.probability = 1 - 1 / (1 + PRIOR_ODDS * (Math.exp(allFree) + oneFree));
  }

  /** Of the prior's covariance, widened by the same floors as the posterior's. */
  private logPriorDeterminant(priorVariance: f64, sharedFloor: f64): f64 {
    let logDeterminant = 0.0;
    let precision = 0.0;
    for (let i = 0; i < this.count; i++) {
      logDeterminant += Math.log(priorVariance + this.floors[i]);
      precision += 1 / (priorVariance + this.floors[i]);
    }
    return logDeterminant + Math.log(1 + sharedFloor * precision);
  }

  private times(matrix: StaticArray<f64>, row: i32): f64 {
    let sum = 0.0;
    for (let i = 0; i < this.count; i++) sum += matrix[row * this.count + i] * this.values[i];
    return sum;
  }
}

/** Inverts a positive definite matrix in place (Gauss-Jordan), and returns the logarithm of its determinant. */
function invert(matrix: StaticArray<f64>, size: i32): f64 {
  let logDeterminant = 0.0;
  for (let k = 0; k < size; k++) {
    const pivot = max(matrix[k * size + k], 1e-9);
    logDeterminant += Math.log(pivot);
    matrix[k * size + k] = 1;
    for (let j = 0; j < size; j++) matrix[k * size + j] /= pivot;
    for (let i = 0; i < size; i++) {
      if (i === k) continue;
      const factor = matrix[i * size + k];
      matrix[i * size + k] = 0;
      for (let j = 0; j < size; j++) matrix[i * size + j] -= factor * matrix[k * size + j];
    }
  }
  return logDeterminant;
}
