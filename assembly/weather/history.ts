import { SAMPLE_S } from "../tec/station";

const SLOTS = 256;
/** A bridged sample adds 1 to the debt, and a measured one pays off this much. */
const REPAYMENT: f64 = 0.25;
const MOST_DEBT: f64 = 3;

/**
 * A ray's slant TEC at its last samples, from an arbitrary zero. It goes on at its last rate over a slip or a missing
 * sample, because the events that it is kept for tend to cause both. Too many of those start it anew.
 */
export class History {
  /** The steps that are known; `at` reaches back that far. */
  steps: i32 = 0;
  private readonly tecs: StaticArray<f64> = new StaticArray<f64>(SLOTS);
  private head: i32 = 0;
  private debt: f64 = 0;

  /** `samples` have passed since the last call. `rot` is in TECU a minute, and NaN if the arc broke. */
  add(rot: f64, samples: f64): void {
    const measured = !isNaN(rot);
    this.debt = measured ? max(this.debt + samples - 1 - REPAYMENT, 0) : this.debt + samples;
    if (!(samples > 0 && this.debt <= MOST_DEBT) || (!measured && this.steps === 0)) {
      this.steps = 0;
      this.debt = 0;
      return;
    }
    const stepTec = (measured ? rot : this.rate(0, 1)) * (SAMPLE_S / 60);
    for (let sample = 0.0; sample < samples; sample++) {
      const tec = this.at(0) + stepTec;
      this.head = (this.head + 1) & (SLOTS - 1);
      this.tecs[this.head] = tec;
      this.steps = min(this.steps + 1, SLOTS - 1);
    }
  }

  /** So many samples ago. */
  @inline
  at(age: i32): f64 {
    return this.tecs[(this.head - age) & (SLOTS - 1)];
  }

  /** In TECU a minute, over `span` steps that ended so many samples ago. */
  @inline
  rate(age: i32, span: i32): f64 {
    return ((this.at(age) - this.at(age + span)) * (60 / SAMPLE_S)) / span;
  }

  /** A third difference, which no parabola passes. At a crest it is the amplitude of a wave with a period of 2 `lag`. */
  @inline
  swing(age: i32, lag: i32): f64 {
    return abs(this.at(age) - this.at(age + 3 * lag) - 3 * (this.at(age + lag) - this.at(age + 2 * lag))) * 0.125;
  }
}
