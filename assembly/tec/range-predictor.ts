/**
 * Carries a phase forward along the parabola through its last three epochs. Once the receiver's clock is taken out,
 * the residual shows slips that the geometry-free phase cannot see, such as 9 cycles with 7.
 */
export class RangePredictor {
  private points: i32 = 0;
  private rangeM: f64 = 0;
  private rateMps: f64 = 0;
  private curveMps2: f64 = 0;
  private stepS: f64 = 0;

  restart(): void {
    this.points = 0;
  }

  /** NaN until three epochs are known. */
  @inline
  residualM(rangeM: f64, stepS: f64): f64 {
    if (this.points < 3) return NaN;
    return rangeM - this.rangeM - stepS * (this.rateMps + this.curveMps2 * (stepS + this.stepS));
  }

  @inline
  add(rangeM: f64, stepS: f64): void {
    const rateMps = (rangeM - this.rangeM) / stepS;
    this.curveMps2 = (rateMps - this.rateMps) / (stepS + this.stepS);
    this.rateMps = rateMps;
    this.rangeM = rangeM;
    this.stepS = stepS;
    this.points = min(this.points + 1, 3);
  }
}
