// One level for an arc, from the smoother's answers for its offset.
import * as journal from "../../../assembly/contract/journal-layout.js";

const LEAST_SLANT_TEC = 0.5;

/** The filter loosens an offset whose codes go astray, as they may when a satellite sets. Those moments count little. */
export class ArcLevel {
  private readonly mark: Float64Array;
  private weights = 0;
  private mean = 0;
  private squares = 0;
  private variances = 0;

  constructor(markAtEnd: Float64Array) {
    this.mark = markAtEnd.slice();
    this.add(markAtEnd);
  }

  add(mark: Float64Array): void {
    const [value, variance] = [mark[journal.MARK_VALUE], mark[journal.MARK_VARIANCE]];
    if (Number.isNaN(value)) return;
    const weight = 1 / (variance + 1e-6) ** 2;
    const residual = value - this.mean;
    this.weights += weight;
    this.mean += (residual * weight) / this.weights;
    this.squares += weight * residual * (value - this.mean);
    this.variances += weight * variance;
  }

  settle(): Float64Array {
    const { mark, weights } = this;
    if (weights === 0) return mark;
    mark[journal.MARK_VALUE] = this.mean;
    mark[journal.MARK_VARIANCE] = (this.variances + this.squares) / weights;
    return mark;
  }
}

/** TEC cannot be negative. The whole arc moves; no value is clamped. */
export function keptPositive(mark: Float64Array): Float64Array {
  const liftTec = mark[journal.MARK_VALUE] + LEAST_SLANT_TEC - mark[journal.MARK_LOWEST_TEC];
  if (!(liftTec > 0)) return mark;
  mark[journal.MARK_VALUE] -= liftTec;
  mark[journal.MARK_UNMODELLED_VARIANCE] += liftTec ** 2;
  return mark;
}
