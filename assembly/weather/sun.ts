import { DEGREE } from "../math/scalar";
import { Vector } from "../math/vector";

/** The March equinox of the mean Sun, and the perihelion, in days of GPS time. */
const EQUINOX_DAY: f64 = 76.36;
const PERIHELION_DAY: f64 = -1.8;
const YEAR_DAYS: f64 = 365.2422;
const ECLIPTIC_RAD: f64 = 23.44 * DEGREE;
const ECCENTRICITY: f64 = 0.0167;

/** Sets `direction` to the ECEF unit vector towards the Sun, within a quarter of a degree. */
export function aimAtSun(time: f64, direction: Vector): void {
  const days = time / 86400;
  const meanLongitude = (2 * Math.PI * (days - EQUINOX_DAY)) / YEAR_DAYS;
  const longitude = meanLongitude + 2 * ECCENTRICITY * Math.sin((2 * Math.PI * (days - PERIHELION_DAY)) / YEAR_DAYS);
  const sin = Math.sin(longitude);
  direction.set(Math.cos(longitude), sin * Math.cos(ECLIPTIC_RAD), sin * Math.sin(ECLIPTIC_RAD));
  // The mean Sun stands over Greenwich at noon.
  direction.turn(-meanLongitude - 2 * Math.PI * (days - floor(days) - 0.5));
}
