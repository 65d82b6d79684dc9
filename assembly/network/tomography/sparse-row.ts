const CAPACITY = 512;

/** A few weights, each of one cell or one state. */
export class SparseRow {
  readonly index: StaticArray<i32> = new StaticArray<i32>(CAPACITY);
  readonly weight: StaticArray<f64> = new StaticArray<f64>(CAPACITY);
  count: i32 = 0;

  clear(): void {
    this.count = 0;
  }

  add(index: i32, weight: f64): void {
    for (let entry = this.count - 1; entry >= 0; entry--) {
      if (this.index[entry] !== index) continue;
      this.weight[entry] += weight;
      return;
    }
    if (this.count === CAPACITY) return;
    this.index[this.count] = index;
    this.weight[this.count++] = weight;
  }

  /** The product with the f64 vector at this address. */
  dot(vector: usize): f64 {
    let sum: f64 = 0;
    for (let entry = 0; entry < this.count; entry++) {
      sum += this.weight[entry] * load<f64>(vector + ((<usize>this.index[entry]) << 3));
    }
    return sum;
  }
}
