// Tells a fault of a whole receiver from one of a satellite. The filters absorb the latter, but would carry the
// former for hours: in the station's offset, the channel biases and the variance factors. So those start anew.
import { GLONASS, LIGHT_SPEED } from "../../contract/constellations";
import { wrapped } from "../../math/scalar";
import { ArcFilter } from "./arc-filter";
import { IONOSPHERE_FREE, SingleDifferences } from "./single-difference";

const FEWEST_FAILED = 3;
/** GLONASS's arcs are aligned on the code at their start. Once the codes have settled, they must still be. */
const SETTLING_STEPS = 20;
const MISALIGNED_M: f64 = 20;
const CLOCK_STEP_M: f64 = LIGHT_SPEED / 1000;

/** The whole milliseconds in a difference between phase and code, if that is what it is; else zero. */
export function wholeClockSteps(rangeM: f64): f64 {
  const restM = wrapped(rangeM, CLOCK_STEP_M);
  return abs(restM) < 100 && abs(rangeM) < LIGHT_SPEED ? rangeM - restM : 0;
}

export class FaultCheck {
  /** After `update`: what no longer fits the filters. */
  phasesFailed: bool = false;
  codesFailed: bool = false;
  glonassFailed: bool = false;
  private stepsSinceCodesFailed: i32 = 0;

  reset(): void {
    this.stepsSinceCodesFailed = 0;
  }

  /** Call it after each filter step. */
  update(singles: SingleDifferences, range: ArcFilter, wideLane: ArcFilter): void {
    this.phasesFailed = hasFailed(singles, range);
    this.codesFailed = hasFailed(singles, wideLane);
    this.stepsSinceCodesFailed = this.codesFailed ? 0 : this.stepsSinceCodesFailed + 1;
    const hasSettled = this.stepsSinceCodesFailed === SETTLING_STEPS;
    this.glonassFailed = glonassHasFailed(singles) || (hasSettled && glonassIsMisaligned(singles));
    for (let index = 0; index < singles.count; index++) singles.at(index).jumped = false;
  }
}

/** A third of the satellites have gross errors at once, or a spell of large errors has just ended. */
function hasFailed(singles: SingleDifferences, filter: ArcFilter): bool {
  let failed = 0;
  for (let index = 0; index < singles.count; index++)
    if (singles.at(index).inputs[filter.combination].isGross) failed++;
  return (failed >= FEWEST_FAILED && 3 * failed >= singles.count) || filter.factor.isOutdated;
}

/** A change of the channel biases is gross on the outer channels, and shows on most others. */
function glonassHasFailed(singles: SingleDifferences): bool {
  let gross = 0;
  let majority = 0;
  for (let index = 0; index < singles.count; index++) {
    const input = singles.at(index).inputs[IONOSPHERE_FREE];
    if (singles.at(index).system !== GLONASS) continue;
    if (input.isGross) gross++;
    majority += input.isGross || input.outliers > 0 ? 1 : -1;
  }
  return gross >= FEWEST_FAILED || (gross >= 2 && majority >= 0);
}

function glonassIsMisaligned(singles: SingleDifferences): bool {
  for (let index = 0; index < singles.count; index++) {
    const rangeM = singles.at(index).phaseMinusCodeM();
    if (singles.at(index).system === GLONASS && abs(rangeM - wholeClockSteps(rangeM)) > MISALIGNED_M) return true;
  }
  return false;
}
