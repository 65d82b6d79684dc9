import { Kalman } from "../../math/kalman";
import { square } from "../../math/scalar";
import { Vector } from "../../math/vector";

const CLOCK = 3;
const PRIOR_SIGMA_M: f64 = 100;

/** Fits a clock, and the offset of an antenna that moves, to one epoch's changes in range. */
export class OffsetFit {
  private readonly kalman: Kalman = new Kalman(CLOCK + 1);

  get clockM(): f64 {
    return this.kalman.state[CLOCK];
  }

  /** Of the fitted value that the last `residualM` took off. */
  get fittedVariance(): f64 {
    return this.kalman.predictedVariance;
  }

  get offsetVariance(): f64 {
    return this.kalman.variance(0) + this.kalman.variance(1) + this.kalman.variance(2);
  }

  /** `clockM` need only be right to some tens of metres. */
  begin(moves: bool, clockM: f64): void {
    this.kalman.clear();
    for (let axis = 0; axis < CLOCK; axis++) this.kalman.add(0, moves ? square(PRIOR_SIGMA_M) : 0);
    this.kalman.add(clockM, square(PRIOR_SIGMA_M));
  }

  observe(direction: Vector, changeM: f64, variance: f64): void {
    this.kalman.update(this.residualM(direction, changeM), variance);
  }

  residualM(direction: Vector, changeM: f64): f64 {
    const kalman = this.kalman;
    kalman.begin();
    kalman.term(0, -direction.x);
    kalman.term(1, -direction.y);
    kalman.term(2, -direction.z);
    kalman.term(CLOCK, 1);
    return changeM - kalman.predict();
  }

  copyOffsetTo(offset: Vector): void {
    offset.set(this.kalman.state[0], this.kalman.state[1], this.kalman.state[2]);
  }
}
