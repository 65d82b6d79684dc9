import { MAX_ROWS } from "../../contract/layout";
import { median } from "../../math/scalar";

export const FEWEST_SATELLITES = 4;

/** What the satellites' residuals have in common, and how far they scatter about it. */
export class Consensus {
  /** NaN with too few satellites. */
  centreM: f64 = NaN;
  spreadM: f64 = 0;
  count: i32 = 0;
  private readonly valuesM: StaticArray<f64> = new StaticArray<f64>(MAX_ROWS);

  /** `quietM`: less than any slip moves a residual. */
  constructor(private readonly quietM: f64) {}

  @inline
  add(valueM: f64): void {
    if (!isNaN(valueM)) this.valuesM[this.count++] = valueM;
  }

  /** Uses up the values that were added. */
  settle(): void {
    const count = this.count;
    const valuesM = this.valuesM;
    this.count = 0;
    this.centreM = NaN;
    if (count < FEWEST_SATELLITES || this.takeMean(count)) return;
    this.centreM = median(valuesM, count);
    for (let i = 0; i < count; i++) valuesM[i] = abs(valuesM[i] - this.centreM);
    this.spreadM = 1.5 * median(valuesM, count);
  }

  /** Where no satellite stands out, the mean serves as well as the median, and is quicker. */
  private takeMean(count: i32): bool {
    let sumM = 0.0;
    for (let i = 0; i < count; i++) sumM += this.valuesM[i];
    this.centreM = sumM / count;
    let deviationsM = 0.0;
    for (let i = 0; i < count; i++) {
      const deviationM = abs(this.valuesM[i] - this.centreM);
      if (deviationM > this.quietM) return false;
      deviationsM += deviationM;
    }
    this.spreadM = deviationsM / count;
    return true;
  }
}

/** The receiver's clock as the slip tests need it. clock.ts keeps it up to date. */
export class ReceiverClock {
  /** This epoch's residuals against the modelled ranges, and against the parabolas. */
  readonly models: Consensus = new Consensus(0.045);
  readonly parabolas: Consensus = new Consensus(0.09);
  /** The sum of the clock's steps, and a count of the epochs in which the step was not known. */
  offsetM: f64 = 0;
  breaks: i32 = 0;
  /** Whether the satellites agree on the step, as they do while the antenna stands still. */
  steady: bool = false;
  /** Whether they have just ceased to: most may have slipped at once. */
  upset: bool = false;
  /** The step off the trend that most satellites' geometry-free phases took together, as in a flare; else 0. */
  skyStepM: f64 = 0;
  time: f64 = 0;
  /** How far the codes stepped against the phases. */
  codeStepM: f64 = 0;
}
