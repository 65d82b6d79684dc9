/** Weighted least squares for a few unknowns, through the normal equations. */
export class LeastSquares {
  readonly unknowns: i32;
  /** The next observation's coefficients; the caller fills them before `observe`. */
  readonly row: StaticArray<f64>;
  readonly solution: StaticArray<f64>;
  private readonly normal: StaticArray<f64>;

  constructor(unknowns: i32) {
    this.unknowns = unknowns;
    this.row = new StaticArray<f64>(unknowns);
    this.solution = new StaticArray<f64>(unknowns);
    this.normal = new StaticArray<f64>(unknowns * unknowns);
  }

  clear(): void {
    this.normal.fill(0);
    this.solution.fill(0);
  }

  observe(value: f64, weight: f64): void {
    const n = this.unknowns;
    for (let i = 0; i < n; i++) {
      const weighted = this.row[i] * weight;
      this.solution[i] += weighted * value;
      for (let j = 0; j <= i; j++) this.normal[i * n + j] += weighted * this.row[j];
    }
  }

  /** As `observe` for three unknowns and the row (1, x, y), which is common enough to be written out. */
  @inline
  observePlane(x: f64, y: f64, value: f64, weight: f64): void {
    const normal = this.normal;
    const solution = this.solution;
    const weightedX = x * weight;
    const weightedY = y * weight;
    solution[0] += weight * value;
    solution[1] += weightedX * value;
    solution[2] += weightedY * value;
    normal[0] += weight;
    normal[3] += weightedX;
    normal[4] += weightedX * x;
    normal[6] += weightedY;
    normal[7] += weightedY * x;
    normal[8] += weightedY * y;
  }

  /** Observes that one unknown is zero. */
  damp(unknown: i32, weight: f64): void {
    this.normal[unknown * (this.unknowns + 1)] += weight;
  }

  /** By Cholesky's method. False if the observations do not determine the unknowns. */
  solve(): bool {
    const n = this.unknowns;
    const factor = this.normal;
    const x = this.solution;
    for (let i = 0; i < n; i++) {
      for (let j = 0; j <= i; j++) {
        let sum = factor[i * n + j];
        for (let k = 0; k < j; k++) sum -= factor[i * n + k] * factor[j * n + k];
        if (j === i && !(sum > 1e-12)) return false;
        factor[i * n + j] = j === i ? sqrt(sum) : sum / factor[j * n + j];
      }
      for (let k = 0; k < i; k++) x[i] -= factor[i * n + k] * x[k];
      x[i] /= factor[i * n + i];
    }
    for (let i = n - 1; i >= 0; i--) {
      for (let k = i + 1; k < n; k++) x[i] -= factor[k * n + i] * x[k];
      x[i] /= factor[i * n + i];
    }
    return true;
  }
}
