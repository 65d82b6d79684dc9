import { lesser } from "../math/scalar";
import { Ranges } from "./pair";

/** In seconds at the zenith. Only a geostationary arc gets there, and it must forget bad codes too. */
const LONGEST_WINDOW_S: f64 = 6 * 3600;
/** Codes this far from their means are left out, unless they last longer than this, or than the means have. */
const WILD_M: f64 = 20;
const LONGEST_FAULT_S: f64 = 300;

/**
 * Hatch's filter in its divergence-free form. The carrier combination that a code is smoothed with has that code's
 * own ionospheric delay, so the window can be the whole arc. What it keeps is each code's mean offset from it.
 */
export class HatchFilter {
  private weight: f64 = 0;
  private sum1M: f64 = 0;
  private sum2M: f64 = 0;
  private rejectedWeight: f64 = 0;

  restart(): void {
    this.weight = 0;
    this.sum1M = 0;
    this.sum2M = 0;
    this.rejectedWeight = 0;
  }

  @inline
  add(multipath1M: f64, multipath2M: f64, weight: f64): void {
    const offM = abs(multipath1M * this.weight - this.sum1M) + abs(multipath2M * this.weight - this.sum2M);
    this.rejectedWeight = offM > WILD_M * this.weight ? this.rejectedWeight + weight : 0;
    if (this.rejectedWeight > lesser(this.weight, LONGEST_FAULT_S)) this.restart();
    if (this.rejectedWeight > 0) return;
    if (this.weight > LONGEST_WINDOW_S) this.halve();
    this.weight += weight;
    this.sum1M += weight * multipath1M;
    this.sum2M += weight * multipath2M;
  }

  private halve(): void {
    this.weight /= 2;
    this.sum1M /= 2;
    this.sum2M /= 2;
  }

  /** Sets the codes and phases of `smoothed` to those of `ranges`, with the codes smoothed. */
  @inline
  smooth(ranges: Ranges, smoothed: Ranges): void {
    const share = 1 / this.weight;
    smoothed.phase1M = ranges.phase1M;
    smoothed.phase2M = ranges.phase2M;
    smoothed.code1M = ranges.code1M - ranges.multipath1M + this.sum1M * share;
    smoothed.code2M = ranges.code2M - ranges.multipath2M + this.sum2M * share;
  }
}
