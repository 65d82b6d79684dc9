import { addressOf, addScaled } from "../math/kernels";

/** A symmetric positive definite matrix A, and then its factor U with A = U'U. Only the upper triangle is used. */
export class Cholesky {
  readonly values: StaticArray<f64>;
  size: i32 = 0;

  constructor(readonly capacity: i32) {
    this.values = new StaticArray<f64>(capacity * capacity);
  }

  factorise(): bool {
    const values = this.values;
    for (let row = 0; row < this.size; row++) {
      const at = row * this.capacity;
      if (!(values[at + row] > 0)) return false;
      const root = sqrt(values[at + row]);
      for (let column = row; column < this.size; column++) values[at + column] /= root;
      for (let below = row + 1; below < this.size; below++) {
        const target = addressOf(values, below * this.capacity + below);
        addScaled(target, addressOf(values, at + below), -values[at + below], this.size - below);
      }
    }
    return true;
  }

  /** Solves U'y = x in place, for the vector at `from`. The dot product of two such y is x1'A⁻¹x2. */
  whiten(vectors: StaticArray<f64>, from: i32): void {
    for (let row = 0; row < this.size; row++) {
      const diagonal = row * this.capacity + row;
      const value = vectors[from + row] / this.values[diagonal];
      vectors[from + row] = value;
      addScaled(addressOf(vectors, from + row + 1), addressOf(this.values, diagonal + 1), -value, this.size - row - 1);
    }
  }
}
