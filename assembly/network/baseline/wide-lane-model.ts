// What the Melbourne-Wubbena combination holds besides the wide-lane ambiguity: the errors of the codes.
import { GLONASS, TEC_SYSTEMS } from "../../../host/model/signals";
import { square } from "../../math/scalar";
import { ArcFilter } from "./arc-filter";
import { MELBOURNE_WUBBENA, Track } from "./track";
import { VarianceFactor } from "./variance-factor";

export class WideLaneModel {
  readonly filter: ArcFilter = new ArcFilter(MELBOURNE_WUBBENA, 0, 1, new VarianceFactor(2, 20, 600, 0.05));
  /** By system: the variance of the code bias that each satellite has between these two receivers. */
  readonly biasVariances: StaticArray<VarianceFactor> = new StaticArray<VarianceFactor>(TEC_SYSTEMS);

  constructor() {
    for (let system = 0; system < TEC_SYSTEMS; system++) {
      // Receivers of different makes delay each GLONASS channel's code differently.
      const startM = system === GLONASS ? 0.6 : 0.12;
      this.biasVariances[system] = new VarianceFactor(square(startM), 500, 3000, square(0.06));
    }
  }

  reset(): void {
    this.filter.defineError(0, 300);
    this.filter.reset(1);
    for (let system = 0; system < TEC_SYSTEMS; system++) this.biasVariances[system].reset();
  }

  describe(track: Track): void {
    const series = track.series[MELBOURNE_WUBBENA];
    const sizeM = track.lowness * (track.system === GLONASS ? 1.6 : 1);
    series.valueM = track.melbourneWubbenaM;
    series.noiseM = 0.2 * sizeM;
    series.errorsM[0] = 0.1 * sizeM;
  }
}
