// Sigma-phi: the standard deviation of the high-passed phase over a minute, and its mean over shorter spans.
import { SCINT_SIGMA_PHIS } from "../../contract/weather-layout";
import { Moments } from "../moments";

const SPANS_S: StaticArray<i32> = [1, 3, 10, 30, 60];

class Span {
  readonly phase: Moments = new Moments();
  readonly sigmas: Moments = new Moments();
}

export class SigmaPhi {
  /** The samples of the seconds that have ended. */
  count: f64 = 0;
  private readonly second: Moments = new Moments();
  private readonly spans: StaticArray<Span> = new StaticArray<Span>(SPANS_S.length);

  constructor() {
    for (let i = 0; i < SPANS_S.length; i++) this.spans[i] = new Span();
  }

  clear(): void {
    this.count = 0;
    this.second.clear();
    for (let i = 0; i < SPANS_S.length; i++) {
      this.spans[i].phase.clear();
      this.spans[i].sigmas.clear();
    }
  }

  @inline
  add(phaseRad: f64): void {
    this.second.add(phaseRad);
  }

  /** The data goes on from one second of the minute to a later one, which is 60 at the minute's end. */
  endSecond(second: i32, next: i32): void {
    for (let i = 0; i < SPANS_S.length; i++) {
      const span = this.spans[i];
      span.phase.merge(this.second);
      if (second / SPANS_S[i] === next / SPANS_S[i]) continue;
      if (span.phase.count > 1) span.sigmas.add(span.phase.sigma());
      span.phase.clear();
    }
    this.count += this.second.count;
    this.second.clear();
  }

  write(rows: StaticArray<f64>, row: i32): void {
    for (let i = 0; i < SPANS_S.length; i++) rows[row + SCINT_SIGMA_PHIS + i] = this.spans[i].sigmas.mean();
  }
}
