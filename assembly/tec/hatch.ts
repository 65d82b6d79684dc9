import { Pair, Ranges } from "./pair";

/**
 * Hatch's filter in its divergence-free form. The carrier combination that a code is smoothed with has that code's
 * own ionospheric delay, so the window can be the whole arc. What it keeps is each code's mean offset from it.
 */
export class HatchFilter {
  private weight: f64 = 0;
  private offset1M: f64 = 0;
  private offset2M: f64 = 0;

  restart(): void {
    this.weight = 0;
  }

  add(multipath1M: f64, multipath2M: f64, weight: f64): void {
    this.weight += weight;
    const gain = weight / this.weight;
    this.offset1M += gain * (multipath1M - this.offset1M);
    this.offset2M += gain * (multipath2M - this.offset2M);
  }

  /** Sets `smoothed` to `ranges` with smoothed codes. */
  smooth(pair: Pair, ranges: Ranges, smoothed: Ranges): void {
    smoothed.phase1M = ranges.phase1M;
    smoothed.phase2M = ranges.phase2M;
    smoothed.code1M = ranges.code1M - ranges.multipath1M(pair) + this.offset1M;
    smoothed.code2M = ranges.code2M - ranges.multipath2M(pair) + this.offset2M;
  }
}
