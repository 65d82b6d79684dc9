import { clamp, greater, lesser } from "../../math/scalar";
import { Scatter, windowGain } from "./scatter";

/** The drift is a mean over the last two minutes or so, and never over much less than ten seconds. */
const LONGEST_MEMORY_S: f64 = 130;
const SHORTEST_MEMORY_S: f64 = 10;
const NO_JUMP_M: f64 = 0.03;
/** The noise that diffraction and the model can leave in a step: a constant, and a part for each second. */
const ROUGH_NOISE_M: f64 = 0.07;
const ROUGH_NOISE_MPS: f64 = 5e-4;

/** A satellite's ionosphere-free phase against its modelled range. No ionosphere moves it, and nearly every slip does. */
export class IonosphereFreeTest {
  /** The phase's step less those of the model and of the drift. The receiver's clock is still in it. */
  stepM: f64 = NaN;
  /** The rate of what the model lacks: errors of orbit, clock, troposphere and position. */
  driftMps: f64 = 0;
  readonly scatter: Scatter = new Scatter();
  private memoryS: f64 = SHORTEST_MEMORY_S;
  private phaseM: f64 = 0;
  /** The `ReceiverClock`'s `offsetM` and `breaks` at that phase. */
  private clockM: f64 = 0;
  private clockBreaks: i32 = 0;

  forget(intervalS: f64): void {
    this.scatter.restart(0.012 + 0.0012 * intervalS);
    this.driftMps = 0;
    this.memoryS = SHORTEST_MEMORY_S;
  }

  hasDrift(): bool {
    return this.memoryS > SHORTEST_MEMORY_S;
  }

  /** The first step of a pass holds the whole drift. */
  sigmaM(): f64 {
    return this.scatter.sigma() * (this.hasDrift() ? 1 : 3);
  }

  @inline
  measure(phaseM: f64, modelStepM: f64, stepS: f64): void {
    this.stepM = phaseM - this.phaseM - modelStepM - this.driftMps * stepS;
  }

  /** NaN if the receiver's clock was not followed all the way from the previous phase. */
  @inline
  residualM(clockM: f64, clockBreaks: i32): f64 {
    return clockBreaks === this.clockBreaks ? this.stepM - (clockM - this.clockM) : NaN;
  }

  @inline
  remember(phaseM: f64, clockM: f64, clockBreaks: i32): void {
    this.phaseM = phaseM;
    this.clockM = clockM;
    this.clockBreaks = clockBreaks;
  }

  @inline
  learn(residualM: f64, stepS: f64): void {
    this.scatter.add(residualM, windowGain(stepS));
    // One jump of the satellite's clock must not pass for a rate.
    const sizeM = abs(residualM);
    const takenM = sizeM < NO_JUMP_M ? sizeM : lesser(sizeM, greater(3 * this.sigmaM(), NO_JUMP_M));
    this.driftMps += copysign(takenM, residualM) / (this.memoryS + stepS);
    this.memoryS = lesser(this.memoryS + stepS, LONGEST_MEMORY_S);
  }

  /**
   * For an epoch in which the geometry-free phase jumped too. A fault of the model would not move that, so the residual
   * may be a slip's, and must not widen the scatter to where slips hide in it.
   */
  learnWarily(residualM: f64, stepS: f64): void {
    const sigmaM = this.scatter.sigma();
    const limitM = clamp(ROUGH_NOISE_M + ROUGH_NOISE_MPS * stepS, 0.9 * sigmaM, 4 * sigmaM);
    this.learn(clamp(residualM, -limitM, limitM), stepS);
  }

  /** While all satellites disagree, as with a position that is far off, the drift follows quickly. */
  catchUp(residualM: f64, spreadM: f64, stepS: f64): void {
    this.memoryS = SHORTEST_MEMORY_S + stepS;
    this.driftMps += clamp(residualM, -5 * spreadM, 5 * spreadM) / this.memoryS;
  }
}
