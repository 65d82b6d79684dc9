// The TEC that the reference stations predict for a rover.

import { TEC_SATELLITES } from "../../contract/constellations";
import { FIX_FLOAT } from "../../contract/network-layout";
import { Baseline } from "../baseline/baseline";
import { MAX_SATELLITES } from "../baseline/single-difference";
import { VarianceFactor } from "../baseline/variance-factor";
import { StationRay } from "../range/station-ray";
import { Station } from "../station";
import { Interpolation } from "./interpolation";
import { Neighbours } from "./neighbours";

const interpolation = new Interpolation();
const targetSatellites = new StaticArray<i32>(MAX_SATELLITES);

/** One satellite's slant TEC at the rover minus that at the base, up to a constant that all satellites share. */
class Correction {
  /** The filter step that gave it. */
  time: f64 = NaN;
  tec: f64 = 0;
  ratePerS: f64 = 0;
  variance: f64 = 0;
  /** The best that a reference station has for the satellite. */
  fix: i32 = FIX_FLOAT;
}

export class Corrections {
  readonly bySatellite: StaticArray<Correction> = new StaticArray<Correction>(TEC_SATELLITES);
  /** Of the latest prediction. */
  time: f64 = NaN;
  private readonly roughness: VarianceFactor = new VarianceFactor(1, 1, 30, 0.2);

  constructor(private readonly base: Station) {
    for (let satellite = 0; satellite < TEC_SATELLITES; satellite++) this.bySatellite[satellite] = new Correction();
  }

  /** Predicts against the network's base, for the records, and against the rover's own station, for its filter. */
  predict(rover: Baseline, neighbours: Neighbours): void {
    this.time = rover.lastTime;
    interpolation.begin();
    for (let index = 0; index < neighbours.count; index++) interpolation.addSamples(neighbours.at(index));
    interpolation.fit(this.roughness.value);
    this.roughness.add(interpolation.misfit);
    this.predictForFilter(rover);
    this.predictAgainstBase(rover.station);
  }

  private predictForFilter(rover: Baseline): void {
    const singles = rover.inView;
    for (let index = 0; index < singles.count; index++) {
      const single = singles.at(index);
      interpolation.addTarget(rover.station, single.ray as StationRay, rover.base, single.baseRay as StationRay);
    }
    interpolation.predict(this.roughness.value);
    for (let index = 0; index < singles.count; index++) {
      singles.at(index).predictedTec = interpolation.tec[index];
      singles.at(index).predictedSigmaTec = sqrt(interpolation.variance[index]);
    }
  }

  private predictAgainstBase(rover: Station): void {
    let targets = 0;
    for (let index = 0; index < rover.count; index++) {
      const ray = rover.rays[index];
      const baseRay = this.base.rayTo(ray.satellite);
      if (baseRay !== null && interpolation.addTarget(rover, ray, this.base, baseRay)) {
        targetSatellites[targets++] = ray.satellite;
      }
    }
    interpolation.predict(this.roughness.value);
    for (let target = 0; target < targets; target++) {
      const correction = this.bySatellite[targetSatellites[target]];
      correction.time = this.time;
      correction.tec = interpolation.tec[target];
      correction.ratePerS = interpolation.rate[target];
      correction.variance = interpolation.variance[target];
      correction.fix = interpolation.fixOf(targetSatellites[target]);
    }
  }
}
