/** Codes smoothed with their own phases move the wide lane by this many times a sudden geometry-free step. */
export const CODE_LAG_FACTOR: f64 = 4;

/** One epoch's departure of a satellite from its predictions, and the slip that explains it best. */
export class Jump {
  geometryFreeM: f64 = 0;
  geometryFreeSigmaM: f64 = 0;
  wideLaneM: f64 = 0;
  wideLaneSigmaM: f64 = 0;
  /** Of the ionosphere-free phase against the model, or of the mean phase against a parabola. NaN without either. */
  rangeM: f64 = NaN;
  rangeSigmaM: f64 = 0;

  /** Whole or half cycles on each signal; NaN where there is no telling. */
  cycles1: f64 = NaN;
  cycles2: f64 = NaN;
  /** Whether that slip, and no other, fits. */
  sure: bool = false;
  /** Whether each signal's phase moved, by the sky or by a slip. Neither, where there is no telling. */
  moved1: bool = false;
  moved2: bool = false;

  forgetSlip(): void {
    this.cycles1 = this.cycles2 = NaN;
    this.sure = this.moved1 = this.moved2 = false;
  }
}

/** Of the satellite that was weighed last. */
export const jump = new Jump();
