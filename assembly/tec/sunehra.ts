// Sunehra's dual-frequency ambiguities and TEC. His sign: phase + wavelength * N is free of ambiguity.
import { Pair, Ranges } from "./pair";

export class Ambiguities {
  /** Floats, because the hardware delays are in them. */
  n1: f64 = 0;
  n2: f64 = 0;

  /** From smoothed codes and phases, by equations 5 to 13. */
  @inline
  solve(pair: Pair, smoothed: Ranges): void {
    const share = pair.delayShare;
    const codeDifferenceM = smoothed.code2M - smoothed.code1M;
    const phaseDifferenceM = smoothed.phase1M - smoothed.phase2M;
    // A - C, and (B - D) * CT.
    const ionosphereFreeM = smoothed.code1M - smoothed.phase1M - share * (codeDifferenceM + phaseDifferenceM);
    const geometryFreeM = codeDifferenceM - phaseDifferenceM;
    this.n1 = (ionosphereFreeM - share * geometryFreeM) * pair.cycles1PerMetre;
    this.n2 = (ionosphereFreeM - (share + 1) * geometryFreeM) * pair.cycles2PerMetre;
  }

  /** Equation 14. */
  @inline
  tec(pair: Pair, ranges: Ranges): f64 {
    return (
      (ranges.phase1M - ranges.phase2M + pair.wavelength1M * this.n1 - pair.wavelength2M * this.n2) * pair.tecPerMetre
    );
  }
}
