// A rover may measure more often than the reference stations. Between their epochs, the change in its own
// ionosphere-free phases carries its position on, with the satellites' clocks as the orbits give them.
import { LIGHT_SPEED, TEC_SATELLITES } from "../../contract/constellations";
import { square } from "../../math/scalar";
import { Vector } from "../../math/vector";
import { OffsetFit } from "../baseline/offset-fit";
import { SkySatellite } from "../range/sky";
import { StationRay } from "../range/station-ray";
import { Station } from "../station";

const LONGEST_S: f64 = 60;
const NOISE_M: f64 = 0.005;
/** A satellite's clock strays from its model by this much per root second. */
const CLOCK_WALK_M: f64 = 0.004;
const OUTLIER_CHI_SQUARE: f64 = 25;

const fit = new OffsetFit();

function phaseLessModelM(ray: StationRay): f64 {
  const clockM = LIGHT_SPEED * (ray.sky as SkySatellite).clockS;
  return ray.carriers.ionosphereFree(ray.phase1M, ray.phase2M) - ray.rangeM + clockM;
}

export class Coasting {
  /** After `propagate`: the rover's offset from its site. */
  readonly offset: Vector = new Vector();
  private time: f64 = NaN;
  private sigmaM: f64 = NaN;
  /** By satellite; NaN for one that cannot be used. */
  private readonly biasesM: StaticArray<f64> = new StaticArray<f64>(TEC_SATELLITES);
  private readonly arcs: StaticArray<i32> = new StaticArray<i32>(TEC_SATELLITES);

  /** Ties the rover's phases to an offset that the baseline gave. */
  anchor(time: f64, rover: Station, offset: Vector, sigmaM: f64): void {
    this.time = time;
    this.sigmaM = sigmaM;
    this.biasesM.fill(NaN);
    for (let index = 0; index < rover.count; index++) {
      const ray = rover.rays[index];
      this.biasesM[ray.satellite] = phaseLessModelM(ray) + ray.direction.dot(offset);
      this.arcs[ray.satellite] = ray.arc;
    }
  }

  /** Returns the standard error of the new `offset`, or NaN. */
  propagate(time: f64, rover: Station): f64 {
    const elapsedS = time - this.time;
    if (!(elapsedS < LONGEST_S)) return NaN;
    for (let worst = this.fitOffset(rover, elapsedS); worst >= 0; worst = this.fitOffset(rover, elapsedS)) {
      this.biasesM[worst] = NaN;
    }
    fit.copyOffsetTo(this.offset);
    return sqrt(square(this.sigmaM) + fit.offsetVariance);
  }

  /** Returns the satellite that fits worst if it is suspect, else -1. */
  private fitOffset(rover: Station, elapsedS: f64): i32 {
    let clockM: f64 = NaN;
    for (let index = 0; index < rover.count && isNaN(clockM); index++) clockM = this.changeM(rover.rays[index]);
    fit.begin(true, clockM);
    for (let index = 0; index < rover.count; index++) {
      const ray = rover.rays[index];
      if (!isNaN(this.changeM(ray))) fit.observe(ray.direction, this.changeM(ray), varianceOf(ray, elapsedS));
    }
    let worst = -1;
    let worstMisfit = OUTLIER_CHI_SQUARE;
    for (let index = 0; index < rover.count; index++) {
      const ray = rover.rays[index];
      const residualM = fit.residualM(ray.direction, this.changeM(ray));
      const misfit = square(residualM) / max(varianceOf(ray, elapsedS) - fit.fittedVariance, 1e-9);
      if (!(misfit > worstMisfit)) continue;
      worst = ray.satellite;
      worstMisfit = misfit;
    }
    return worst;
  }

  private changeM(ray: StationRay): f64 {
    return ray.arc === this.arcs[ray.satellite] ? phaseLessModelM(ray) - this.biasesM[ray.satellite] : NaN;
  }
}

function varianceOf(ray: StationRay, elapsedS: f64): f64 {
  return square(NOISE_M / ray.sinElevation) + square(CLOCK_WALK_M) * elapsedS;
}
