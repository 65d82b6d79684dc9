// Says what each of the filter's states stands for: a lit voxel, or the bias of one station's arc to one satellite.
import { BlockFilter, MAX_STATES } from "./filter";
import { SparseRow } from "./sparse-row";

export const ABSENT = -1;

export class States {
  readonly filter: BlockFilter = new BlockFilter();
  /** By state: its key, and the GPS time at which a ray last needed it. */
  readonly key: StaticArray<i32> = new StaticArray<i32>(MAX_STATES);
  readonly usedAt: StaticArray<f64> = new StaticArray<f64>(MAX_STATES);
  private readonly stateOf: StaticArray<i32>;

  constructor(keys: i32) {
    this.stateOf = new StaticArray<i32>(keys).fill(ABSENT);
  }

  get count(): i32 {
    return this.filter.size;
  }

  get room(): i32 {
    return MAX_STATES - this.filter.size;
  }

  find(key: i32): i32 {
    return this.stateOf[key];
  }

  /** Adds the state `offset + row · states + noise`. */
  add(key: i32, row: SparseRow, offset: f64, noiseVariance: f64): i32 {
    const state = this.filter.append(row, offset, noiseVariance);
    this.key[state] = key;
    this.stateOf[key] = state;
    return state;
  }

  /** Drops the states with a key from `firstKey` up to `endKey` that were last used before a time. */
  retire(firstKey: i32, endKey: i32, before: f64): void {
    for (let state = this.count - 1; state >= 0; state--) {
      const key = this.key[state];
      if (key < firstKey || key >= endKey || this.usedAt[state] >= before) continue;
      this.filter.remove(state);
      this.key[state] = this.key[this.count];
      this.usedAt[state] = this.usedAt[this.count];
      this.stateOf[this.key[state]] = state;
      this.stateOf[key] = ABSENT;
    }
  }
}
