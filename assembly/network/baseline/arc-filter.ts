import { Kalman } from "../../math/kalman";
import { clamp, median, square } from "../../math/scalar";
import {
  FilterInput,
  MAX_OWN_ERRORS,
  MAX_SATELLITES,
  MAX_SHARED_STATES,
  SingleDifference,
  SingleDifferences,
} from "./single-difference";
import { VarianceFactor } from "./variance-factor";

/** The prior of a state that only the data shall determine, about a start that is taken from the data. */
export const UNCONSTRAINED_M: f64 = 30;
/** An innovation beyond this many standard errors is a jump in the correlated error, such as a new ephemeris makes. */
const JUMP_SIGMAS: f64 = 4;
/** A satellite's first correlated error beyond this also counts as an outlier. */
const MAX_ERROR_SIGMAS: f64 = 4;
/** After this many outliers in a row, the arc's constant is reset. */
const MAX_OUTLIERS = 4;

const innovations = new StaticArray<f64>(MAX_SATELLITES);

/**
 * The float filter of one combination. Each measurement is the sum of a clock for its group (new at every step),
 * states that all satellites share, a constant for its arc, correlated errors of its own, and noise.
 */
export class ArcFilter {
  readonly kalman: Kalman;
  /** The shared states are Gauss-Markov processes. They have the first slots. */
  private readonly sigmas: StaticArray<f64> = new StaticArray<f64>(MAX_SHARED_STATES);
  private readonly lifetimesS: StaticArray<f64> = new StaticArray<f64>(MAX_SHARED_STATES);
  /** So are each satellite's own errors, in units of their standard deviation. */
  private readonly errorLifetimesS: StaticArray<f64> = new StaticArray<f64>(MAX_OWN_ERRORS);
  private errors: i32 = 0;
  private time: f64 = NaN;

  constructor(
    readonly combination: i32,
    readonly shared: i32,
    mostErrors: i32,
    /** Of the innovations. */
    readonly factor: VarianceFactor,
  ) {
    this.kalman = new Kalman(shared + 1 + (1 + mostErrors) * MAX_SATELLITES);
  }

  /** A lifetime of 0 makes the state new at every step, and one of infinity makes it constant. */
  define(state: i32, sigma: f64, lifetimeS: f64): void {
    this.sigmas[state] = sigma;
    this.lifetimesS[state] = lifetimeS;
  }

  defineError(error: i32, lifetimeS: f64): void {
    this.errorLifetimesS[error] = lifetimeS;
  }

  /** Forgets everything, and gives each satellite this many errors from now on. The satellites must have been released. */
  reset(errors: i32): void {
    this.errors = errors;
    this.kalman.clear();
    for (let state = 0; state < this.shared; state++) this.kalman.add(0, square(this.sigmas[state]));
    this.kalman.add(0, 0);
    this.factor.reset();
    this.time = NaN;
  }

  release(single: SingleDifference): void {
    const input = single.inputs[this.combination];
    if (input.constantSlot < 0) return;
    this.kalman.remove(input.constantSlot);
    for (let error = 0; error < this.errors; error++) this.kalman.remove(input.errorSlots[error]);
    input.constantSlot = -1;
  }

  /** Moves the filter on to `time`. `singles` are all of the baseline's, whether in view or not. */
  advance(time: f64, singles: StaticArray<SingleDifference>): void {
    const elapsedS = time - this.time;
    this.time = time;
    if (isNaN(elapsedS)) return;
    for (let state = 0; state < this.shared; state++) {
      this.fade(state, Math.exp(-elapsedS / this.lifetimesS[state]), this.sigmas[state]);
    }
    for (let error = 0; error < this.errors; error++) {
      const kept = Math.exp(-elapsedS / this.errorLifetimesS[error]);
      for (let index = 0; index < MAX_SATELLITES; index++) {
        const input = singles[index].inputs[this.combination];
        if (input.constantSlot >= 0) this.fade(input.errorSlots[error], kept, 1);
      }
    }
  }

  update(singles: SingleDifferences): void {
    for (let first = 0; first < singles.count; ) {
      const end = singles.groupEnd(first);
      // The first measurement sets the clock, so it must not be an outlier.
      const typical = this.startClock(singles, first, end);
      for (let turn = 0; turn < end - first; turn++) {
        const single = singles.at(first + ((typical - first + turn) % (end - first)));
        const input = single.inputs[this.combination];
        input.isGross = single.jumped;
        if (input.constantSlot >= 0) this.observe(input);
        if (input.outliers === MAX_OUTLIERS) this.release(single);
      }
      for (let index = first; index < end; index++) {
        const input = singles.at(index).inputs[this.combination];
        if (input.constantSlot < 0) this.admit(input);
      }
      first = end;
    }
  }

  /** Takes in another baseline's view, as `seen`, of a satellite's correlated errors `first` to `last`. */
  observeErrors(single: SingleDifference, seen: FilterInput, first: i32, last: i32, valueM: f64, variance: f64): void {
    const slots = single.inputs[this.combination].errorSlots;
    this.kalman.begin();
    for (let error = first; error <= min(last, this.errors - 1); error++)
      this.kalman.term(slots[error], seen.errorsM[error]);
    const innovationM = valueM - this.kalman.predict();
    if (square(innovationM / JUMP_SIGMAS) < this.kalman.predictedVariance + variance)
      this.kalman.update(innovationM, variance);
  }

  private fade(slot: i32, kept: f64, sigma: f64): void {
    if (kept === 1) return;
    this.kalman.scale(slot, kept);
    this.kalman.addVariance(slot, square(sigma) * (1 - square(kept)));
  }

  private sharedPartM(input: FilterInput): f64 {
    let sumM = 0.0;
    for (let state = 0; state < this.shared; state++) sumM += input.factors[state] * this.kalman.state[state];
    return sumM;
  }

  /** All but the clock. NaN for a satellite without states. */
  private clocklessInnovationM(input: FilterInput): f64 {
    if (input.constantSlot < 0) return NaN;
    return input.valueM - this.sharedPartM(input) - this.kalman.state[input.constantSlot];
  }

  /** Starts the group's clock at the median, and returns the index of the satellite that gave it. */
  private startClock(singles: SingleDifferences, first: i32, end: i32): i32 {
    let count = 0;
    for (let index = first; index < end; index++) {
      innovations[count] = this.clocklessInnovationM(singles.at(index).inputs[this.combination]);
      if (!isNaN(innovations[count])) count++;
    }
    this.fade(this.shared, 0, UNCONSTRAINED_M);
    if (count === 0) return first;
    const clockM = median(innovations, count);
    this.kalman.state[this.shared] = clockM;
    let typical = first;
    while (this.clocklessInnovationM(singles.at(typical).inputs[this.combination]) !== clockM) typical++;
    return typical;
  }

  private innovationM(input: FilterInput): f64 {
    const kalman = this.kalman;
    kalman.begin();
    for (let state = 0; state < this.shared; state++) kalman.term(state, input.factors[state]);
    kalman.term(this.shared, 1);
    kalman.term(input.constantSlot, 1);
    for (let error = 0; error < this.errors; error++) kalman.term(input.errorSlots[error], input.errorsM[error]);
    return input.valueM - kalman.predict();
  }

  private observe(input: FilterInput): void {
    let innovationM = this.innovationM(input);
    let noiseVariance = square(input.noiseM);
    const variance = this.kalman.predictedVariance + noiseVariance;
    const excess = square(innovationM / JUMP_SIGMAS) / this.factor.value - variance;
    let lastingVariance = 0.0;
    for (let error = 0; error < this.errors; error++) lastingVariance += square(input.errorsM[error]);
    // An innovation that the unknown clock dominates says nothing of the variance factor.
    if (variance < 100 * (noiseVariance + lastingVariance)) this.factor.add(square(innovationM) / variance);
    const implausible = square(this.kalman.state[input.errorSlots[0]] / MAX_ERROR_SIGMAS) > this.factor.value;
    input.outliers = excess > 0 || implausible ? input.outliers + 1 : 0;
    input.isGross = excess > 2 * lastingVariance;
    if (excess > 0) {
      const kept = clamp(1 - (excess * square(JUMP_SIGMAS)) / (2 * lastingVariance), 0, 1);
      for (let error = 0; error < this.errors; error++) this.fade(input.errorSlots[error], kept, 1);
      noiseVariance += excess;
      innovationM = this.innovationM(input);
    }
    this.kalman.update(innovationM, noiseVariance);
  }

  private admit(input: FilterInput): void {
    const startM = input.valueM - this.sharedPartM(input) - this.kalman.state[this.shared];
    input.outliers = 0;
    input.constantSlot = this.kalman.add(startM, square(UNCONSTRAINED_M));
    for (let error = 0; error < this.errors; error++) input.errorSlots[error] = this.kalman.add(0, 1);
    this.kalman.update(this.innovationM(input), square(input.noiseM));
  }
}
