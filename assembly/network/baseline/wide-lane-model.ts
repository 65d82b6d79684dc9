// What the Melbourne-Wubbena combination holds besides the wide-lane ambiguity: the errors of the codes.
import { GLONASS, TEC_SYSTEMS } from "../../contract/constellations";
import { square } from "../../math/scalar";
import { ArcFilter } from "./arc-filter";
import { MELBOURNE_WUBBENA, SingleDifference } from "./single-difference";
import { VarianceFactor } from "./variance-factor";

// Standard deviations. The scale of the first two, and the biases, are learned from the data.
const NOISE_M: f64 = 0.2;
const MULTIPATH_M: f64 = 0.1;
const MULTIPATH_S: f64 = 300;
const BIAS_M: f64 = 0.12;
const LEAST_BIAS_M: f64 = 0.06;
/** GLONASS's codes are slower, and receivers of different makes delay each channel's differently. */
const GLONASS_NOISE_FACTOR: f64 = 1.6;
const GLONASS_BIAS_M: f64 = 0.6;

export class WideLaneModel {
  readonly filter: ArcFilter = new ArcFilter(MELBOURNE_WUBBENA, 0, 1, new VarianceFactor(2, 20, 600, 0.05));
  /** By system: the variance of the code bias that each satellite has between these two receivers. */
  readonly biasVariances: StaticArray<VarianceFactor> = new StaticArray<VarianceFactor>(TEC_SYSTEMS);

  constructor() {
    for (let system = 0; system < TEC_SYSTEMS; system++) {
      const startM = system === GLONASS ? GLONASS_BIAS_M : BIAS_M;
      this.biasVariances[system] = new VarianceFactor(square(startM), 500, 3000, square(LEAST_BIAS_M));
    }
  }

  reset(): void {
    this.filter.defineError(0, MULTIPATH_S);
    this.filter.reset(1);
    for (let system = 0; system < TEC_SYSTEMS; system++) this.biasVariances[system].reset();
  }

  describe(single: SingleDifference): void {
    const input = single.inputs[MELBOURNE_WUBBENA];
    const size = single.noiseFactor * (single.system === GLONASS ? GLONASS_NOISE_FACTOR : 1);
    input.valueM = single.melbourneWubbenaM;
    input.noiseM = NOISE_M * size;
    input.errorsM[0] = MULTIPATH_M * size;
  }
}
