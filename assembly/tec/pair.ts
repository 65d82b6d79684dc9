import { IONOSPHERE_CONSTANT, LIGHT_SPEED, SIGNALS_PER_BAND } from "../contract/constellations";
import { square } from "../math/scalar";

export function bandOf(signal: i32): i32 {
  return signal / SIGNALS_PER_BAND;
}

/** Two signals of one satellite, the higher frequency first, and the constants that follow from them. */
export class Pair {
  signal1: i32 = 0;
  signal2: i32 = 0;
  frequency1Hz: f64 = 0;
  frequency2Hz: f64 = 0;
  wavelength1M: f64 = 0;
  wavelength2M: f64 = 0;
  cycles1PerMetre: f64 = 0;
  cycles2PerMetre: f64 = 0;
  wideLaneM: f64 = 0;
  /** The inverse of Sunehra's CT (equation 9). */
  tecPerMetre: f64 = 0;
  /** The first signal's ionospheric delay for each metre of difference between the two. */
  delayShare: f64 = 0;
  /** f1 / (f1 + f2). */
  narrowShare: f64 = 0;

  set(signal1: i32, signal2: i32, frequency1Hz: f64, frequency2Hz: f64): void {
    this.signal1 = signal1;
    this.signal2 = signal2;
    this.frequency1Hz = frequency1Hz;
    this.frequency2Hz = frequency2Hz;
    this.wavelength1M = LIGHT_SPEED / frequency1Hz;
    this.wavelength2M = LIGHT_SPEED / frequency2Hz;
    this.cycles1PerMetre = frequency1Hz / LIGHT_SPEED;
    this.cycles2PerMetre = frequency2Hz / LIGHT_SPEED;
    this.wideLaneM = LIGHT_SPEED / (frequency1Hz - frequency2Hz);
    this.delayShare = square(frequency2Hz) / (square(frequency1Hz) - square(frequency2Hz));
    this.tecPerMetre = (square(frequency1Hz) * this.delayShare) / IONOSPHERE_CONSTANT;
    this.narrowShare = frequency1Hz / (frequency1Hz + frequency2Hz);
  }

  /** What a bias of `signal1` minus `signal2` adds to code TEC. */
  biasTec(biasS: f64): f64 {
    return -biasS * LIGHT_SPEED * this.tecPerMetre;
  }
}

/** One epoch's codes and phases of a pair, in metres. */
export class Ranges {
  code1M: f64 = 0;
  code2M: f64 = 0;
  phase1M: f64 = 0;
  phase2M: f64 = 0;
  /** The combinations, as of the last `combine`. */
  geometryFreeM: f64 = 0;
  meanPhaseM: f64 = 0;
  ionosphereFreeM: f64 = 0;
  /** TEQC's MP1 and MP2: a code less its phase and twice the ionosphere, which leaves ambiguity and multipath. */
  multipath1M: f64 = 0;
  multipath2M: f64 = 0;
  /** Melbourne and Wübbena's: the wide-lane phase less the narrow-lane code. */
  wideLaneM: f64 = 0;

  @inline
  combine(pair: Pair): void {
    const geometryFreeM = this.phase1M - this.phase2M;
    const multipath1M = this.code1M - this.phase1M - 2 * pair.delayShare * geometryFreeM;
    const multipath2M = this.code2M - this.phase2M - 2 * (pair.delayShare + 1) * geometryFreeM;
    this.geometryFreeM = geometryFreeM;
    this.meanPhaseM = 0.5 * (this.phase1M + this.phase2M);
    this.ionosphereFreeM = this.phase1M + pair.delayShare * geometryFreeM;
    this.multipath1M = multipath1M;
    this.multipath2M = multipath2M;
    this.wideLaneM = pair.narrowShare * (multipath2M - multipath1M) - multipath2M;
  }
}
