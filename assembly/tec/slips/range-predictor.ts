/**
 * Carries a phase forward along the parabola through its last three epochs. Once the receiver's clock is taken out,
 * the residual shows slips that the geometry-free phase cannot see, such as 9 cycles with 7.
 */
export class RangePredictor {
  private points: i32 = 0;
  private rangeM: f64 = 0;
  private changeM: f64 = 0;
  private earlierChangeM: f64 = 0;
  private stepS: f64 = 0;
  private earlierStepS: f64 = 0;

  restart(): void {
    this.points = 0;
  }

  /** NaN until three epochs are known. */
  residualM(rangeM: f64, stepS: f64): f64 {
    if (this.points < 3) return NaN;
    const rateMps = this.changeM / this.stepS;
    const curveMps2 = (rateMps - this.earlierChangeM / this.earlierStepS) / (this.stepS + this.earlierStepS);
    return rangeM - this.rangeM - stepS * (rateMps + curveMps2 * (stepS + this.stepS));
  }

  @inline
  add(rangeM: f64, stepS: f64): void {
    this.earlierChangeM = this.changeM;
    this.earlierStepS = this.stepS;
    this.changeM = rangeM - this.rangeM;
    this.stepS = stepS;
    this.rangeM = rangeM;
    this.points = min(this.points + 1, 3);
  }
}
