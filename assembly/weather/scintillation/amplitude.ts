// S4: the standard deviation of a signal's power over its mean.
import * as layout from "../../contract/weather-layout";
import { greater, lesser, square } from "../../math/scalar";
import { Moments } from "../moments";

const LOG_POWER_PER_DB: f64 = Math.LN10 / 10;

/** The square of the S4 that noise alone gives, at a carrier-to-noise density in hertz. */
function noiseVariance(density: f64): f64 {
  return (100 / density) * (1 + 500 / (19 * density));
}

export class Amplitude {
  readonly power: Moments = new Moments();
  private peakDb: f64 = 0;
  private fadeDb: f64 = Infinity;
  /** The step in which the receiver gives C/N0, as the values show it: 1 dB for u-blox, 1/4 or 1/32 in SBF. */
  private resolutionDb: f64 = 1;

  clear(): void {
    this.power.clear();
    this.peakDb = 0;
    this.fadeDb = Infinity;
    this.resolutionDb = 1;
  }

  add(cn0: f64): void {
    if (!(cn0 > 0 && cn0 < 100)) return;
    this.power.add(Math.exp(cn0 * LOG_POWER_PER_DB));
    this.peakDb = greater(this.peakDb, cn0);
    this.fadeDb = lesser(this.fadeDb, cn0);
    if (cn0 !== nearest(cn0)) this.resolutionDb = lesser(this.resolutionDb, 4 * cn0 === nearest(4 * cn0) ? 0.25 : 0);
  }

  write(rows: StaticArray<f64>, row: i32): void {
    const density = this.power.mean();
    const total = this.power.sigma() / density;
    const spurious = noiseVariance(density) + square(this.resolutionDb * LOG_POWER_PER_DB) / 12;
    rows[row + layout.SCINT_CN0] = Math.log(density) / LOG_POWER_PER_DB;
    rows[row + layout.SCINT_S4] = sqrt(max(square(total) - spurious, 0));
    rows[row + layout.SCINT_S4_NOISE] = sqrt(spurious);
    rows[row + layout.SCINT_S4_TOTAL] = total;
    rows[row + layout.SCINT_PEAK_CN0] = this.peakDb;
    rows[row + layout.SCINT_FADE_CN0] = this.fadeDb;
  }
}
