/** Receivers' rates give steps in multiples of this. */
const STEP_UNIT_S = 0.005;
const UNKNOWN_STEP_S = 0.1;

/** A u-blox's time tags sit milliseconds off the epochs that it was asked for. This finds those again. */
export class NominalEpoch {
  private previous = Number.NaN;
  private previousStepS = Number.POSITIVE_INFINITY;
  private gridS = UNKNOWN_STEP_S;

  /** Call it with each epoch's time tag. */
  follow(time: number): void {
    const stepS = time - this.previous;
    this.previous = time;
    // A step that is off by a millisecond or two is the clock's; one long step is a gap.
    if (!(stepS > STEP_UNIT_S)) return;
    const perSecond = Math.round(1 / (STEP_UNIT_S * Math.round(Math.min(stepS, this.previousStepS, 1) / STEP_UNIT_S)));
    this.gridS = 1 / perSecond;
    this.previousStepS = stepS;
  }

  /** A tag that is not near the grid is left as it is. */
  of(time: number): number {
    const nominal = Math.round(time / this.gridS) * this.gridS;
    return Math.abs(time - nominal) <= Math.max(this.gridS / 10, 0.01) ? nominal : time;
  }
}
