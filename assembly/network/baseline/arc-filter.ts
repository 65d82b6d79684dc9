import { Kalman } from "../../math/kalman";
import { clamp, median, square } from "../../math/scalar";
import { MAX_OWN_ERRORS, MAX_SHARED_STATES, MAX_TRACKS, Series, Track, TrackList } from "./track";
import { VarianceFactor } from "./variance-factor";

/** The prior of a state that only the data shall determine, about a start that is taken from the data. */
export const FREE_M: f64 = 30;
/** An innovation beyond this many standard errors is a jump in the lasting error, such as a new ephemeris makes. */
const JUMP_SIGMAS: f64 = 4;
/** So far out, a satellite's first lasting error is no longer plausible. */
const STRAY_SIGMAS: f64 = 4;
/** After this many of either in a row, it is the arc's constant that is wrong, and it starts anew. */
const MOST_SURPRISES = 4;

const innovations = new StaticArray<f64>(MAX_TRACKS);

/**
 * The float filter of one combination. Each measurement is the sum of a clock for its group (new at every step),
 * states that all satellites share, a constant for its arc, lasting errors of its own, and noise.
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
    this.kalman = new Kalman(shared + 1 + (1 + mostErrors) * MAX_TRACKS);
  }

  /** A lifetime of 0 makes the state new at every step, and one of infinity makes it constant. */
  define(state: i32, sigma: f64, lifetimeS: f64): void {
    this.sigmas[state] = sigma;
    this.lifetimesS[state] = lifetimeS;
  }

  defineError(error: i32, lifetimeS: f64): void {
    this.errorLifetimesS[error] = lifetimeS;
  }

  /** Forgets everything, and gives each satellite this many errors from now on. The tracks must have been released. */
  reset(errors: i32): void {
    this.errors = errors;
    this.kalman.clear();
    for (let state = 0; state < this.shared; state++) this.kalman.add(0, square(this.sigmas[state]));
    this.kalman.add(0, 0);
    this.factor.reset();
    this.time = NaN;
  }

  release(track: Track): void {
    const series = track.series[this.combination];
    if (series.constantSlot < 0) return;
    this.kalman.remove(series.constantSlot);
    for (let error = 0; error < this.errors; error++) this.kalman.remove(series.errorSlots[error]);
    series.constantSlot = -1;
  }

  /** Moves the filter on to `time`. `tracks` are all of the baseline's, whether in view or not. */
  advance(time: f64, tracks: StaticArray<Track>): void {
    const elapsedS = time - this.time;
    this.time = time;
    if (isNaN(elapsedS)) return;
    for (let state = 0; state < this.shared; state++) {
      this.fade(state, Math.exp(-elapsedS / this.lifetimesS[state]), this.sigmas[state]);
    }
    for (let error = 0; error < this.errors; error++) {
      const kept = Math.exp(-elapsedS / this.errorLifetimesS[error]);
      for (let index = 0; index < MAX_TRACKS; index++) {
        const series = tracks[index].series[this.combination];
        if (series.constantSlot >= 0) this.fade(series.errorSlots[error], kept, 1);
      }
    }
  }

  update(tracks: TrackList): void {
    for (let first = 0; first < tracks.count; ) {
      const end = tracks.groupEnd(first);
      this.startClock(tracks, first, end);
      for (let index = first; index < end; index++) {
        const series = tracks.at(index).series[this.combination];
        if (series.constantSlot >= 0) this.observe(series);
        if (series.surprises === MOST_SURPRISES) this.release(tracks.at(index));
      }
      for (let index = first; index < end; index++) {
        const series = tracks.at(index).series[this.combination];
        if (series.constantSlot < 0) this.admit(series);
      }
      first = end;
    }
  }

  /** Takes in another baseline's view, as `seen`, of a track's lasting errors `first` to `last`. */
  observeErrors(track: Track, seen: Series, first: i32, last: i32, valueM: f64, variance: f64): void {
    const slots = track.series[this.combination].errorSlots;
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

  private sharedPartM(series: Series): f64 {
    let sumM = 0.0;
    for (let state = 0; state < this.shared; state++) sumM += series.factors[state] * this.kalman.state[state];
    return sumM;
  }

  private startClock(tracks: TrackList, first: i32, end: i32): void {
    const state = this.kalman.state;
    let count = 0;
    for (let index = first; index < end; index++) {
      const series = tracks.at(index).series[this.combination];
      if (series.constantSlot >= 0)
        innovations[count++] = series.valueM - this.sharedPartM(series) - state[series.constantSlot];
    }
    this.fade(this.shared, 0, FREE_M);
    if (count > 0) state[this.shared] = median(innovations, count);
  }

  private innovationM(series: Series): f64 {
    const kalman = this.kalman;
    kalman.begin();
    for (let state = 0; state < this.shared; state++) kalman.term(state, series.factors[state]);
    kalman.term(this.shared, 1);
    kalman.term(series.constantSlot, 1);
    for (let error = 0; error < this.errors; error++) kalman.term(series.errorSlots[error], series.errorsM[error]);
    return series.valueM - kalman.predict();
  }

  private observe(series: Series): void {
    let innovationM = this.innovationM(series);
    let noiseVariance = square(series.noiseM);
    const variance = this.kalman.predictedVariance + noiseVariance;
    const excess = square(innovationM / JUMP_SIGMAS) / this.factor.value - variance;
    let lastingVariance = 0.0;
    for (let error = 0; error < this.errors; error++) lastingVariance += square(series.errorsM[error]);
    // While the clock is unknown, an innovation tells nothing about the errors.
    if (variance < 100 * (noiseVariance + lastingVariance)) this.factor.add(square(innovationM) / variance);
    const strayed = square(this.kalman.state[series.errorSlots[0]] / STRAY_SIGMAS) > this.factor.value;
    series.surprises = excess > 0 || strayed ? series.surprises + 1 : 0;
    if (excess > 0) {
      const kept = clamp(1 - (excess * square(JUMP_SIGMAS)) / (2 * lastingVariance), 0, 1);
      for (let error = 0; error < this.errors; error++) this.fade(series.errorSlots[error], kept, 1);
      noiseVariance += excess;
      innovationM = this.innovationM(series);
    }
    this.kalman.update(innovationM, noiseVariance);
  }

  private admit(series: Series): void {
    const startM = series.valueM - this.sharedPartM(series) - this.kalman.state[this.shared];
    series.surprises = 0;
    series.constantSlot = this.kalman.add(startM, square(FREE_M));
    for (let error = 0; error < this.errors; error++) series.errorSlots[error] = this.kalman.add(0, 1);
    this.kalman.update(this.innovationM(series), square(series.noiseM));
  }
}
