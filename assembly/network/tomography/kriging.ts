// Predicts a voxel that is not held from the nearest ones that are.
import { square } from "../../math/scalar";
import { Grid } from "./grid";
import { Distances, shapeCovariance, UPPER_LEVEL_SHARE, UPPER_SHAPE_SHARE } from "./prior";
import { SparseRow } from "./sparse-row";
import { States } from "./states";

const NEIGHBOURS = 12;
const SIDE = NEIGHBOURS + 1;

export class Kriging {
  /** After `solve`: the voxel is this sum of states, plus an independent error of this variance. */
  readonly weights: SparseRow = new SparseRow();
  variance: f64 = 0;
  private readonly cells: StaticArray<i32> = new StaticArray<i32>(SIDE);
  private readonly distanceDeg: StaticArray<f64> = new StaticArray<f64>(SIDE);
  private readonly factor: StaticArray<f64> = new StaticArray<f64>(SIDE * SIDE);

  constructor(
    private readonly grid: Grid,
    private readonly distances: Distances,
    private readonly states: States,
  ) {}

  solve(cell: i32): void {
    const count = this.findNeighbours(cell);
    this.cells[count] = cell;
    this.factorise(count + 1);
    // The factor's last row holds the voxel's covariances, already divided through once.
    const factor = this.factor;
    const last = count * SIDE;
    this.weights.clear();
    for (let row = count - 1; row >= 0; row--) {
      for (let later = row + 1; later < count; later++)
        factor[last + row] -= factor[later * SIDE + row] * factor[last + later];
      factor[last + row] /= factor[row * SIDE + row];
      this.weights.add(this.states.find(this.cells[row]), factor[last + row]);
    }
    const upperShare = count === 0 ? UPPER_LEVEL_SHARE : UPPER_SHAPE_SHARE;
    this.variance = square(factor[last + count]) * (this.grid.layerOf(cell) === 0 ? 1 : upperShare);
  }

  private findNeighbours(cell: i32): i32 {
    const first = this.grid.layerOf(cell) * this.grid.cellsPerLayer;
    let count = 0;
    for (let state = 0; state < this.states.count; state++) {
      const other = this.states.key[state];
      if (other < first || other >= first + this.grid.cellsPerLayer) continue;
      const distanceDeg = this.distances.degrees(cell, other);
      let place = count;
      for (; place > 0 && this.distanceDeg[place - 1] > distanceDeg; place--) {
        this.distanceDeg[place] = this.distanceDeg[place - 1];
        this.cells[place] = this.cells[place - 1];
      }
      this.distanceDeg[place] = distanceDeg;
      this.cells[place] = other;
      if (count < NEIGHBOURS) count++;
    }
    return count;
  }

  /** Cholesky's factor of the prior covariance of the first `count` cells. */
  private factorise(count: i32): void {
    const factor = this.factor;
    for (let row = 0; row < count; row++) {
      for (let column = 0; column <= row; column++) {
        let rest = shapeCovariance(this.distances.degrees(this.cells[row], this.cells[column]));
        for (let term = 0; term < column; term++) rest -= factor[row * SIDE + term] * factor[column * SIDE + term];
        factor[row * SIDE + column] = row === column ? Math.sqrt(rest) : rest / factor[column * SIDE + column];
      }
    }
  }
}
