// GLONASS broadcast orbits: the equations of motion of the ICD (edition 5.1, A.3.1.2), by Runge and Kutta.
import * as layout from "../contract/orbit-layout";
import { square } from "../math/scalar";
import { SatelliteState } from "./satellite-state";

// PZ-90
const GRAVITY: f64 = 3.9860044e14;
const RADIUS_M: f64 = 6378136;
const J2: f64 = 1.0826257e-3;
const ROTATION_RAD_S: f64 = 7.292115e-5;
const STEP_S: f64 = 60;

const trial = new StaticArray<f64>(6);
const slope = new StaticArray<f64>(6);
const slopeSum = new StaticArray<f64>(6);
const finalState = new StaticArray<f64>(6);

function computeSlope(orbit: StaticArray<f64>): void {
  const radiusSquared = square(trial[0]) + square(trial[1]) + square(trial[2]);
  const central = GRAVITY / (radiusSquared * sqrt(radiusSquared));
  const oblate = (1.5 * J2 * central * square(RADIUS_M)) / radiusSquared;
  const pull = -central - oblate * (1 - (5 * square(trial[2])) / radiusSquared);
  const lunisolar = layout.ORBIT_ELEMENTS + 6;
  for (let axis = 0; axis < 3; axis++) slope[axis] = trial[axis + 3];
  slope[3] = (pull + square(ROTATION_RAD_S)) * trial[0] + 2 * ROTATION_RAD_S * trial[4] + orbit[lunisolar];
  slope[4] = (pull + square(ROTATION_RAD_S)) * trial[1] - 2 * ROTATION_RAD_S * trial[3] + orbit[lunisolar + 1];
  slope[5] = (pull - 2 * oblate) * trial[2] + orbit[lunisolar + 2];
}

function advance(state: StaticArray<f64>, orbit: StaticArray<f64>, stepS: f64): void {
  for (let i = 0; i < 6; i++) {
    trial[i] = state[i];
    slopeSum[i] = 0;
  }
  for (let stage = 0; stage < 4; stage++) {
    computeSlope(orbit);
    const weight: f64 = stage === 0 || stage === 3 ? 1 : 2;
    const reachS = stage === 2 ? stepS : stepS / 2;
    for (let i = 0; i < 6; i++) {
      slopeSum[i] += weight * slope[i];
      trial[i] = state[i] + reachS * slope[i];
    }
  }
  for (let i = 0; i < 6; i++) state[i] += (stepS / 6) * slopeSum[i];
}

/** Keeps the last whole step, so that following a satellite costs one step a call. */
export class GlonassPath {
  private readonly state: StaticArray<f64> = new StaticArray<f64>(6);
  private steps: f64 = 0;

  restart(orbit: StaticArray<f64>): void {
    for (let i = 0; i < 6; i++) this.state[i] = orbit[layout.ORBIT_ELEMENTS + i];
    this.steps = 0;
  }

  stateAt(orbit: StaticArray<f64>, time: f64, out: SatelliteState): void {
    const sinceS = time - orbit[layout.ORBIT_TOE];
    const wantedSteps = nearest(sinceS / STEP_S);
    while (this.steps !== wantedSteps) {
      const direction = copysign<f64>(1, wantedSteps - this.steps);
      advance(this.state, orbit, direction * STEP_S);
      this.steps += direction;
    }
    for (let i = 0; i < 6; i++) finalState[i] = this.state[i];
    advance(finalState, orbit, sinceS - wantedSteps * STEP_S);
    out.position.set(finalState[0], finalState[1], finalState[2]);
    out.clockS = orbit[layout.ORBIT_AF0] + orbit[layout.ORBIT_AF1] * sinceS;
  }
}
