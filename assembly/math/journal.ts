// What a Kalman filter did, as far as a smoother needs to know it (assembly/final/).
// Process noise and known shifts of a state leave the smoother's adjoint as it is, and so need no entry.
import * as layout from "../contract/journal-layout";
import { addressOf, untouchedArray } from "./kernels";

export class Journal {
  readonly block: StaticArray<f64> = untouchedArray<f64>(layout.JOURNAL_BLOCK);
  private length: i32 = 0;
  private readonly onBlock: (length: i32) => void;

  constructor(onBlock: (length: i32) => void) {
    this.onBlock = onBlock;
  }

  flush(): void {
    if (this.length > 0) this.onBlock(this.length);
    this.length = 0;
  }

  // biome-ignore format: the arguments come in groups
  update(
    gain: StaticArray<f64>, size: i32, slots: StaticArray<i32>, factors: StaticArray<f64>, terms: i32,
    innovation: f64, innovationVariance: f64,
  ): void {
    this.reserve(size + 2 * terms + 5);
    this.putAll(gain, size);
    for (let term = 0; term < terms; term++) this.put(slots[term]).put(factors[term]);
    this.put(size).put(terms).put(innovation).put(innovationVariance).put(layout.ENTRY_UPDATE);
  }

  scale(slot: i32, factor: f64): void {
    this.reserve(3);
    this.put(slot).put(factor).put(layout.ENTRY_SCALE);
  }

  mix(target: i32, source: i32, factor: f64): void {
    this.reserve(4);
    this.put(target).put(source).put(factor).put(layout.ENTRY_MIX);
  }

  clear(): void {
    this.reserve(1);
    this.put(layout.ENTRY_CLEAR);
  }

  /** With a `size` of 0 the mark comes back as it is. */
  mark(mark: StaticArray<f64>, covariances: StaticArray<f64>, size: i32): void {
    this.reserve(size + layout.MARK_LENGTH + 2);
    this.putAll(covariances, size);
    this.put(size);
    this.putAll(mark, layout.MARK_LENGTH);
    this.put(layout.ENTRY_MARK);
  }

  private reserve(count: i32): void {
    if (this.length + count > layout.JOURNAL_BLOCK) this.flush();
  }

  private put(value: f64): Journal {
    this.block[this.length++] = value;
    return this;
  }

  private putAll(values: StaticArray<f64>, count: i32): void {
    memory.copy(addressOf(this.block, this.length), addressOf(values, 0), usize(count) << 3);
    this.length += count;
  }
}
