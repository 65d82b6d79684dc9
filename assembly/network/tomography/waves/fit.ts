// Fits waves and a smooth background to the second differences, by damped Gauss-Newton steps with robust weights.
import { LeastSquares } from "../../../math/least-squares";
import { median, square } from "../../../math/scalar";
import { MAX_DIFFERENCES, PhaseHistory, SecondDifference } from "./history";
import { COSINE, PARAMETERS, SINE, Wave } from "./wave";

export const MAX_WAVES = 5;
/** Vertical TEC, its rate and its two gradients. They come first among the unknowns. */
const BACKGROUND = 4;
const STRIDE = BACKGROUND + MAX_WAVES * PARAMETERS;
const BACKGROUND_TEC: f64 = 50;
/** By parameter of a wave: its prior about zero, and the size of one step. */
const PRIOR_SIGMAS: StaticArray<f64> = [2, 2, Infinity, Infinity, 0.01, Infinity, 60];
const STEP_SIGMAS: StaticArray<f64> = [Infinity, Infinity, 2e-4, 2e-4, 2e-3, 1e-4, 30];
/** Neighbouring differences share samples and multipath, so this many count as one. */
const CORRELATED: f64 = 4;
/** Cauchy's weight halves at this many standard errors. */
const OUTLIER_SIGMAS: f64 = 3;
const MEDIAN_CHI_SQUARE: f64 = 0.455;
const LEAST_SIGMA_TEC: f64 = 0.01;

const squares = new StaticArray<f64>(MAX_DIFFERENCES);

export class WaveFit {
  readonly waves: StaticArray<Wave> = new StaticArray<Wave>(MAX_WAVES);
  count: i32 = 0;
  /** Of a residual in the zenith, after `weigh`. */
  sigmaTec: f64 = 0;
  private time: f64 = 0;
  private readonly background: StaticArray<f64> = new StaticArray<f64>(BACKGROUND);
  /** By the number of waves. */
  private readonly equations: StaticArray<LeastSquares> = new StaticArray<LeastSquares>(MAX_WAVES + 1);
  /** By sample: the modelled TEC, and its derivatives by all unknowns. */
  private readonly modelTec: StaticArray<f64> = new StaticArray<f64>(MAX_DIFFERENCES);
  private readonly derivatives: StaticArray<f64> = new StaticArray<f64>(MAX_DIFFERENCES * STRIDE);

  constructor(private readonly history: PhaseHistory) {
    for (let wave = 0; wave < MAX_WAVES; wave++) this.waves[wave] = new Wave();
    for (let waves = 0; waves <= MAX_WAVES; waves++)
      this.equations[waves] = new LeastSquares(BACKGROUND + waves * PARAMETERS);
  }

  /** Call it when the history has changed. */
  begin(time: f64): void {
    this.time = time;
    if (this.count === 0) this.background.fill(0);
    for (let wave = 0; wave < this.count; wave++) this.waves[wave].advance(time);
    this.evaluate();
    this.weigh();
  }

  /** Sets the residuals and the derivatives. */
  evaluate(): void {
    const history = this.history;
    let evaluated = -1;
    for (let index = 0; index < history.count; index++) {
      const difference = history.differences[index];
      // An arc's differences follow each other backwards in time, and share two samples.
      if (difference.middle !== evaluated) {
        this.evaluateSample(difference.later);
        this.evaluateSample(difference.middle);
      }
      evaluated = difference.earlier;
      this.evaluateSample(evaluated);
      const model = this.modelTec;
      difference.residualTec =
        difference.tec - difference.of(model[difference.earlier], model[difference.middle], model[difference.later]);
    }
  }

  /** Weighs each difference by its obliquity and its residual. */
  weigh(): void {
    const history = this.history;
    for (let index = 0; index < history.count; index++) {
      const difference = history.differences[index];
      difference.weight = 1 / square(square(history.crossingOf(difference).obliquity));
      squares[index] = difference.weight * square(difference.residualTec);
    }
    this.sigmaTec = max(sqrt(median(squares, history.count) / MEDIAN_CHI_SQUARE), LEAST_SIGMA_TEC);
    for (let index = 0; index < history.count; index++) {
      const difference = history.differences[index];
      const variance = square(this.sigmaTec) / difference.weight + square(difference.residualTec / OUTLIER_SIGMAS);
      difference.weight = 1 / (CORRELATED * variance);
    }
  }

  step(): void {
    const equations = this.equations[this.count];
    equations.clear();
    for (let index = 0; index < this.history.count; index++) {
      const difference = this.history.differences[index];
      for (let unknown = 0; unknown < equations.unknowns; unknown++)
        equations.row[unknown] = this.derivative(difference, unknown);
      equations.observe(difference.residualTec, difference.weight);
    }
    for (let unknown = 0; unknown < equations.unknowns; unknown++) this.addPrior(equations, unknown);
    if (!equations.solve()) return;
    for (let unknown = 0; unknown < equations.unknowns; unknown++)
      this.valuesOf(unknown)[indexOf(unknown)] += equations.solution[unknown];
    this.evaluate();
  }

  get chiSquare(): f64 {
    let sum = 0.0;
    for (let index = 0; index < this.history.count; index++) {
      const difference = this.history.differences[index];
      sum += difference.weight * square(difference.residualTec);
    }
    return sum;
  }

  /** The weighted sum of squares of one wave's part in the differences. */
  power(wave: i32): f64 {
    const parameters = this.waves[wave].parameters;
    const first = BACKGROUND + wave * PARAMETERS;
    let sum = 0.0;
    for (let index = 0; index < this.history.count; index++) {
      const difference = this.history.differences[index];
      const cosineTec = parameters[COSINE] * this.derivative(difference, first + COSINE);
      sum += difference.weight * square(cosineTec + parameters[SINE] * this.derivative(difference, first + SINE));
    }
    return sum;
  }

  /** What a change of one wave's two amplitudes could take off `chiSquare`. */
  gain(wave: i32): f64 {
    let gain = 0.0;
    for (let amplitude = COSINE; amplitude <= SINE; amplitude++) {
      let projection = 0.0;
      let norm = 1 / square(PRIOR_SIGMAS[amplitude]);
      for (let index = 0; index < this.history.count; index++) {
        const difference = this.history.differences[index];
        const derivative = this.derivative(difference, BACKGROUND + wave * PARAMETERS + amplitude);
        projection += difference.weight * derivative * difference.residualTec;
        norm += difference.weight * square(derivative);
      }
      gain += square(projection) / norm;
    }
    return gain;
  }

  remove(wave: i32): void {
    const removed = this.waves[wave];
    this.waves[wave] = this.waves[--this.count];
    this.waves[this.count] = removed;
    this.evaluate();
  }

  private evaluateSample(sample: i32): void {
    const crossing = this.history.samples[sample].crossing;
    const derivatives = this.derivatives;
    const at = sample * STRIDE;
    derivatives[at] = crossing.obliquity;
    derivatives[at + 1] = (crossing.obliquity * (crossing.time - this.time)) / 3600;
    derivatives[at + 2] = (crossing.obliquity * crossing.eastKm) / 1000;
    derivatives[at + 3] = (crossing.obliquity * crossing.northKm) / 1000;
    let tec = 0.0;
    for (let term = 0; term < BACKGROUND; term++) tec += this.background[term] * derivatives[at + term];
    for (let wave = 0; wave < this.count; wave++)
      tec += this.waves[wave].slantTec(crossing, derivatives, at + BACKGROUND + wave * PARAMETERS);
    this.modelTec[sample] = tec;
  }

  private derivative(difference: SecondDifference, unknown: i32): f64 {
    const all = this.derivatives;
    return difference.of(
      all[difference.earlier * STRIDE + unknown],
      all[difference.middle * STRIDE + unknown],
      all[difference.later * STRIDE + unknown],
    );
  }

  private addPrior(equations: LeastSquares, unknown: i32): void {
    const index = indexOf(unknown);
    equations.row.fill(0);
    equations.row[unknown] = 1;
    const sigma = unknown < BACKGROUND ? BACKGROUND_TEC : PRIOR_SIGMAS[index];
    equations.observe(-this.valuesOf(unknown)[index], 1 / square(sigma));
    if (unknown >= BACKGROUND) equations.damp(unknown, 1 / square(STEP_SIGMAS[index]));
  }

  private valuesOf(unknown: i32): StaticArray<f64> {
    return unknown < BACKGROUND ? this.background : this.waves[(unknown - BACKGROUND) / PARAMETERS].parameters;
  }
}

/** An unknown's place in the background, or in its wave's parameters. */
function indexOf(unknown: i32): i32 {
  return unknown < BACKGROUND ? unknown : (unknown - BACKGROUND) % PARAMETERS;
}
