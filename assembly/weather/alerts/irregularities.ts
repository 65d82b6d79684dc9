// Irregularities: ROTI stays high on two or more high rays, and their rates are rough from each sample to the next.
import { IRREGULARITIES, MEASURE_ROTI } from "../../contract/weather-layout";
import { median } from "../../math/scalar";
import { SAMPLE_S } from "../../tec/station";
import { History } from "../history";
import { sky } from "../ray";
import { Alert, thresholds } from "./alert";
import { flaredWithin } from "./flare";
import { witnesses } from "./witnesses";

/** Lower down, multipath and the long slant path raise ROTI by themselves. */
const LOWEST_ELEVATION_DEG: f64 = 30;
const FEWEST_RAYS = 2;
/** ROTI's window, in samples. */
const WINDOW = 10;
const LEAST_ROUGH_SHARE: f64 = 0.5;
const LASTING_SAMPLES = 4;
/** The median `swing` at a lag of one sample, where the rates are white noise with a ROTI of 1. */
const SWING_PER_ROTI: f64 = (0.6745 * Math.sqrt(6) * (SAMPLE_S / 60)) / 8;

export const irregularities = new Alert(IRREGULARITIES, 4, 1800);
const swings = new StaticArray<f64>(WINDOW);
let streak = 0;

/** An estimate of ROTI that neither one slip nor a smooth wave or slope raises. */
function roughness(history: History): f64 {
  const count = min(history.steps, WINDOW + 1) - 2;
  for (let age = 0; age < count; age++) swings[age] = history.swing(age, 1);
  return count > WINDOW / 2 ? median(swings, count) / SWING_PER_ROTI : 0;
}

export function judgeIrregularities(time: f64): void {
  const least = irregularities.leniency * thresholds[MEASURE_ROTI];
  witnesses.clear();
  for (let i = 0; i < sky.count; i++) {
    const ray = sky.rays[i];
    const roti = ray.track.roti.value;
    if (ray.elevationDeg < LOWEST_ELEVATION_DEG || isNaN(roti)) continue;
    witnesses.add(ray.track, roti >= least && roughness(ray.history) >= LEAST_ROUGH_SHARE * least, roti);
  }
  // A flare's bursts raise ROTI too.
  const shown =
    witnesses.count >= FEWEST_RAYS && witnesses.crossSystems() && !flaredWithin(time, 2 * WINDOW * SAMPLE_S);
  streak = shown ? min(streak + 1, LASTING_SAMPLES) : 0;
  if (streak >= (irregularities.active ? 1 : LASTING_SAMPLES)) witnesses.testify(irregularities, time, MEASURE_ROTI);
}
