import { Scatter, windowGain } from "./scatter";

/** At longer steps, a slip falls within one. */
export const LONGEST_GRADUAL_STEP_S: f64 = 0.3;
const MEMORY_S: f64 = 1;
/** Between a deep fade's half cycle and a whole cycle of one signal, in the two combinations. */
const RANGE_FLOOR_M: f64 = 0.3;
const GEOMETRY_FREE_FLOOR_M: f64 = 0.1;

/** At a high rate, a deep fade turns a phase by any part of a cycle within one step. The sum then tells if it slipped. */
export function mayBeFade(rangeM: f64, geometryFreeM: f64, stepS: f64): bool {
  return (
    stepS < LONGEST_GRADUAL_STEP_S && abs(rangeM) < RANGE_FLOOR_M && abs(geometryFreeM) < 2 * GEOMETRY_FREE_FLOOR_M
  );
}

/** A tracking loop takes about a tenth of a second to slip. At a high rate no single step shows that, but their sum does. */
export class GradualSlipTest {
  private rangeM: f64 = 0;
  private geometryFreeM: f64 = 0;
  private readonly scatter: Scatter = new Scatter();

  forget(): void {
    this.scatter.restart(0.03);
  }

  restart(): void {
    this.rangeM = 0;
    this.geometryFreeM = 0;
  }

  /** Takes in one step's residuals against the model and the trend. */
  slipped(rangeM: f64, geometryFreeM: f64, stepS: f64): bool {
    const kept = 1 - stepS / MEMORY_S;
    this.rangeM = kept * this.rangeM + rangeM;
    this.geometryFreeM = kept * this.geometryFreeM + geometryFreeM;
    const limitM = max(RANGE_FLOOR_M, 5 * this.scatter.sigma());
    this.scatter.add(this.rangeM, windowGain(stepS));
    return abs(this.rangeM) > limitM && abs(this.geometryFreeM) > GEOMETRY_FREE_FLOOR_M;
  }
}
