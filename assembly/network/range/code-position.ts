// A position from one epoch's ionosphere-free codes: where a rover's range model is linearised.
import { MAX_ROWS } from "../../../host/model/layout";
import { LIGHT_SPEED, SATELLITES_PER_SYSTEM, TEC_SYSTEMS } from "../../../host/model/signals";
import { LeastSquares } from "../../math/least-squares";
import { Vector } from "../../math/vector";
import { Ray } from "./ray";

const WORST_RESIDUAL_M: f64 = 25;
const ZENITH_DELAY_M: f64 = 2.3;
/** Below this the place is near enough for elevations to mean something. */
const SETTLED_M: f64 = 1e4;

const fit = new LeastSquares(3 + TEC_SYSTEMS);
const clocksM = new StaticArray<f64>(TEC_SYSTEMS);
const rejected = new StaticArray<bool>(MAX_ROWS);
const step = new Vector();
let worstRay = -1;

/** One Gauss-Newton step. Returns its length, or NaN if too few satellites serve. */
function improve(rays: StaticArray<Ray>, count: i32, place: Vector, settled: bool): f64 {
  let worstM = WORST_RESIDUAL_M;
  let systems = 0;
  let used = 0;
  worstRay = -1;
  fit.clear();
  for (let index = 0; index < count; index++) {
    const ray = rays[index];
    if (rejected[index] || isNaN(ray.satelliteClockS)) continue;
    const system = ray.satellite / SATELLITES_PER_SYSTEM;
    const distanceM = ray.aimFrom(place);
    const sinElevation = settled ? max(ray.direction.dot(place) / place.length(), 0.05) : 1.0;
    const expectedM = distanceM + ZENITH_DELAY_M / sinElevation + clocksM[system] - LIGHT_SPEED * ray.satelliteClockS;
    const residualM = ray.carriers.ionosphereFree(ray.code1M, ray.code2M) - expectedM;
    if (abs(residualM) * sinElevation > worstM) {
      worstM = abs(residualM) * sinElevation;
      worstRay = index;
    }
    fit.row.fill(0);
    fit.row[0] = -ray.direction.x;
    fit.row[1] = -ray.direction.y;
    fit.row[2] = -ray.direction.z;
    fit.row[3 + system] = 1;
    fit.observe(residualM, sinElevation);
    systems |= 1 << system;
    used++;
  }
  for (let system = 0; system < TEC_SYSTEMS; system++) if (!(systems & (1 << system))) fit.damp(3 + system, 1);
  if (used < 3 + popcnt(systems) || !fit.solve()) return NaN;
  for (let system = 0; system < TEC_SYSTEMS; system++) clocksM[system] += fit.solution[3 + system];
  step.set(fit.solution[0], fit.solution[1], fit.solution[2]);
  place.setSum(place, step, 1);
  return step.length();
}

/** Moves `place`, which may start anywhere on or in the Earth. False if the codes agree on none. */
export function solveCodePosition(rays: StaticArray<Ray>, count: i32, place: Vector): bool {
  rejected.fill(false);
  clocksM.fill(0);
  let stepM: f64 = Infinity;
  for (let round = 0; round < 20 && !isNaN(stepM); round++) {
    const settled = stepM < SETTLED_M;
    stepM = improve(rays, count, place, settled);
    if (!(settled && stepM < 0.5)) continue;
    if (worstRay < 0) return true;
    rejected[worstRay] = true;
  }
  return false;
}
