// A solar flare: vertical TEC starts to rise on all sunlit rays at once, on each as the Sun's height there says.
import { MAX_ROWS } from "../../contract/layout";
import { FLARE, MEASURE_FLARE_RATE } from "../../contract/weather-layout";
import { pierce } from "../../gnss/geodesy";
import { median, square } from "../../math/scalar";
import { Vector } from "../../math/vector";
import { SHELL_HEIGHT_M, site } from "../../tec/station";
import { Ray, sky } from "../ray";
import { aimAtSun } from "../sun";
import { Alert, thresholds } from "./alert";
import { witnesses } from "./witnesses";

/** In samples: the last two minutes are held against the five before them. */
const RISE = 4;
const BEFORE = 10;
const LOWEST_ELEVATION_DEG: f64 = 15;
/** The layer is lit until the Sun is about 12 degrees below the horizon; this is that angle's sine. */
const TWILIGHT: f64 = 0.2;
/** A ray agrees if its rise is within this share of the common one, and stands out of its own scatter. */
const TOLERANCE: f64 = 0.35;
/** A rate that grows steadily, as in a long wave, reaches 2.4. */
const SIGMAS: f64 = 3;
const FEWEST_RAYS = 4;
/** In TECU a minute. A whole turn of the antenna winds the phases by half a TECU. */
const FASTEST_DRIFT: f64 = 1.5;
const BETTER_FIT: f64 = 0.6;
/** In TECU a minute. A faster flare could pass for a pulse or for irregularities, however high its own threshold is set. */
const MASKING_RATE: f64 = 0.25;

export const flare = new Alert(FLARE, 4, 600);

const sun = new Vector();
const point = new Vector();
// For each sunlit ray. Rates are slant, in TECU a minute.
const sunlit = new StaticArray<Ray>(MAX_ROWS);
const rises = new StaticArray<f64>(MAX_ROWS);
/** The slant rise for each unit of vertical rise under an overhead Sun. */
const responses = new StaticArray<f64>(MAX_ROWS);
const scratch = new StaticArray<f64>(MAX_ROWS);
let count = 0;
let seenAt: f64 = -Infinity;

function gatherSunlit(time: f64): void {
  aimAtSun(time, sun);
  count = 0;
  for (let i = 0; i < sky.count; i++) {
    const ray = sky.rays[i];
    if (ray.elevationDeg < LOWEST_ELEVATION_DEG || ray.history.steps < RISE + BEFORE) continue;
    pierce(site, ray.track.look.direction, SHELL_HEIGHT_M, point);
    const cosZenith = point.dot(sun);
    if (cosZenith <= 0) continue;
    sunlit[count] = ray;
    rises[count] = ray.history.rate(0, RISE) - ray.history.rate(RISE, BEFORE);
    responses[count++] = (cosZenith + TWILIGHT) / (1 + TWILIGHT) / ray.verticalShare;
  }
}

/** The standard deviation of a ray's rate before the rise. */
function scatter(ray: Ray): f64 {
  const mean = ray.history.rate(RISE, BEFORE);
  let squares = 0.0;
  for (let age = RISE; age < RISE + BEFORE; age++) squares += square(ray.history.rate(age, 1) - mean);
  return sqrt(squares / BEFORE);
}

/** The rise that the rays share, by the Sun's height and the slant or else alike on all. */
function commonRise(bySun: bool): f64 {
  for (let i = 0; i < count; i++) scratch[i] = bySun ? rises[i] / responses[i] : rises[i];
  return median(scratch, count);
}

function medianResidual(bySun: bool): f64 {
  const common = commonRise(bySun);
  for (let i = 0; i < count; i++) scratch[i] = abs(rises[i] - (bySun ? common * responses[i] : common));
  return median(scratch, count);
}

/** An antenna that turns, or a delay that drifts in the receiver, moves all slant TEC alike, whatever the elevation. */
function mayBeTheStation(): bool {
  return commonRise(false) < FASTEST_DRIFT && medianResidual(true) > BETTER_FIT * medianResidual(false);
}

/** Most rays must agree, and at most one in five deny it. A ray that is too rough to tell does neither. */
function raysAgree(overhead: f64): bool {
  witnesses.clear();
  for (let i = 0; i < count; i++) {
    const expected = overhead * responses[i];
    const excess = abs(rises[i] - expected) - TOLERANCE * expected;
    const noise = scatter(sunlit[i]);
    const agrees = excess <= 0 && rises[i] > SIGMAS * noise;
    if (agrees || excess > noise) witnesses.add(sunlit[i].track, agrees, overhead);
  }
  const agreeing = witnesses.count;
  return agreeing >= FEWEST_RAYS && 2 * agreeing >= count && 5 * agreeing >= 4 * witnesses.asked;
}

export function judgeFlare(time: f64): void {
  gatherSunlit(time);
  if (count < FEWEST_RAYS) return;
  const overhead = commonRise(true);
  const least = flare.leniency * thresholds[MEASURE_FLARE_RATE];
  if (overhead < min(least, MASKING_RATE) || (!flare.active && mayBeTheStation())) return;
  if (!raysAgree(overhead) || !witnesses.crossSystems()) return;
  seenAt = time;
  if (overhead >= least) witnesses.testify(flare, time, MEASURE_FLARE_RATE);
}

/** Whether there has been a flare, if only one below the alert's threshold. */
export function flaredWithin(time: f64, spanS: f64): bool {
  return abs(time - seenAt) <= spanS;
}
