// The lit voxels as states of the filter: how they come, drift and go. A state's key is its cell.
import { Grid } from "./grid";
import { Kriging } from "./kriging";
import { Distances, driftCovariance, LEVEL_DRIFT_VARIANCE, LONGEST_DRIFT_S, UPPER_DRIFT_SHARE } from "./prior";
import { SparseRow } from "./sparse-row";
import { ABSENT, States } from "./states";

/** How long a voxel is held after the last ray through it. */
const RETENTION_S: f64 = 1800;
/** Past this, the level's walk would outgrow the prior of a cold start. */
const LONGEST_LEVEL_DRIFT_S: f64 = 30 * 86400;

export class Voxels {
  private readonly distances: Distances;
  private readonly kriging: Kriging;
  /** By cell: the content predicted for a voxel that is not held, and the `revision` that it was predicted at. */
  private readonly prediction: StaticArray<f64>;
  private readonly predictionRevision: StaticArray<i32>;
  private revision: i32 = 1;

  constructor(
    private readonly grid: Grid,
    private readonly states: States,
  ) {
    const distances = new Distances(grid);
    this.distances = distances;
    this.kriging = new Kriging(grid, distances, states);
    this.prediction = new StaticArray<f64>(grid.cells);
    this.predictionRevision = new StaticArray<i32>(grid.cells);
  }

  /** Holds the voxel from now on, and returns its state. The caller sees that there is room. */
  light(cell: i32, gpsTime: f64): i32 {
    let state = this.states.find(cell);
    if (state === ABSENT) {
      this.kriging.solve(cell);
      state = this.states.add(cell, this.kriging.weights, 0, this.kriging.variance);
    }
    this.states.usedAt[state] = gpsTime;
    return state;
  }

  /** The random walk, which is correlated within each layer. */
  drift(seconds: f64): void {
    const states = this.states;
    const perLayer = this.grid.cellsPerLayer;
    const shapeS = min(seconds, LONGEST_DRIFT_S);
    const level = min(seconds, LONGEST_LEVEL_DRIFT_S) * LEVEL_DRIFT_VARIANCE;
    for (let state = 0; state < states.count; state++) {
      const cell = states.key[state];
      if (cell >= 2 * perLayer) continue;
      const first = cell < perLayer ? 0 : perLayer;
      const share = cell < perLayer ? 1 : UPPER_DRIFT_SHARE;
      for (let other = 0; other <= state; other++) {
        const otherCell = states.key[other];
        if (otherCell < first || otherCell >= first + perLayer) continue;
        const shape = shapeS * driftCovariance(this.distances.degrees(cell, otherCell));
        states.filter.addCovariance(state, other, share * (level + shape));
      }
    }
  }

  /** Ends an update. */
  retireUnlit(gpsTime: f64): void {
    this.states.retire(0, this.grid.cells, gpsTime - RETENTION_S);
    this.revision++;
  }

  /** The weighted sum of these cells' contents. It lights nothing, so a rover leaves no trace. */
  content(cells: SparseRow): f64 {
    let sum: f64 = 0;
    for (let entry = 0; entry < cells.count; entry++) sum += cells.weight[entry] * this.contentOf(cells.index[entry]);
    return sum;
  }

  /** Puts the same sum into `row` in terms of states, and returns the variance of what they leave out. */
  express(cells: SparseRow, row: SparseRow): f64 {
    let unlitSigma: f64 = 0;
    row.clear();
    for (let entry = 0; entry < cells.count; entry++) {
      const weight = cells.weight[entry];
      const state = this.states.find(cells.index[entry]);
      if (state !== ABSENT) {
        row.add(state, weight);
        continue;
      }
      this.kriging.solve(cells.index[entry]);
      const weights = this.kriging.weights;
      for (let term = 0; term < weights.count; term++) row.add(weights.index[term], weight * weights.weight[term]);
      // Neighbours are correlated, so their sigmas add up, not their variances.
      unlitSigma += weight * Math.sqrt(this.kriging.variance);
    }
    return unlitSigma * unlitSigma;
  }

  private contentOf(cell: i32): f64 {
    const state = this.states.find(cell);
    if (state !== ABSENT) return this.states.filter.mean[state];
    if (this.predictionRevision[cell] !== this.revision) {
      this.kriging.solve(cell);
      this.prediction[cell] = this.states.filter.predict(this.kriging.weights);
      this.predictionRevision[cell] = this.revision;
    }
    return this.prediction[cell];
  }
}
