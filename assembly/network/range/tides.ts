// The solid Earth tide of degree 2 (IERS Conventions 2010, equation 7.5), from low-precision places of Sun and Moon.
// What is left out is about a centimetre, and nearly the same across a network.
import { EQUATOR_RADIUS_M } from "../../gnss/geodesy";
import { DEGREE, square } from "../../math/scalar";
import { Vector } from "../../math/vector";

const LOVE: f64 = 0.6078;
const SHIDA: f64 = 0.0847;
/** In Earth masses. */
const SUN_MASS: f64 = 332946;
const MOON_MASS: f64 = 0.0123;
/** Noon of 2000-01-01. Leap seconds turn the tide by less than a tenth of a degree, and are ignored. */
const J2000_S: f64 = 7300.5 * 86400;
const OBLIQUITY_RAD: f64 = 23.438 * DEGREE;

const sun = new Vector();
const moon = new Vector();
const radial = new Vector();

function sinDeg(angleDeg: f64): f64 {
  return Math.sin(angleDeg * DEGREE);
}

function cosDeg(angleDeg: f64): f64 {
  return Math.cos(angleDeg * DEGREE);
}

function fromEcliptic(body: Vector, longitudeDeg: f64, latitudeDeg: f64, distanceM: f64, days: f64): void {
  const y = cosDeg(latitudeDeg) * sinDeg(longitudeDeg);
  const z = sinDeg(latitudeDeg);
  const cos = Math.cos(OBLIQUITY_RAD);
  const sin = Math.sin(OBLIQUITY_RAD);
  body.set(cosDeg(latitudeDeg) * cosDeg(longitudeDeg), cos * y - sin * z, sin * y + cos * z);
  body.scale(distanceM);
  body.turn(-((280.4606 + 360.98564737 * days) % 360) * DEGREE);
}

export function placeSunAndMoon(time: f64): void {
  const days = (time - J2000_S) / 86400;
  const solarAnomaly = 357.529 + 0.98560028 * days;
  const sunLongitude = 280.459 + 0.98564736 * days + 1.915 * sinDeg(solarAnomaly) + 0.02 * sinDeg(2 * solarAnomaly);
  fromEcliptic(sun, sunLongitude, 0, 1.495979e11 * (1.00014 - 0.01671 * cosDeg(solarAnomaly)), days);

  const anomaly = 134.963 + 13.06499295 * days;
  const variation = 2 * (297.85 + 12.19074912 * days);
  const evection = variation - anomaly;
  const inequality = 6.289 * sinDeg(anomaly) + 1.274 * sinDeg(evection) + 0.658 * sinDeg(variation);
  const longitude =
    218.316 + 13.17639648 * days + inequality + 0.214 * sinDeg(2 * anomaly) - 0.186 * sinDeg(solarAnomaly);
  const latitude = 5.128 * sinDeg(93.272 + 13.22935024 * days + inequality);
  const distanceKm = 385001 - 20905 * cosDeg(anomaly) - 3699 * cosDeg(evection) - 2956 * cosDeg(variation);
  fromEcliptic(moon, longitude, latitude, distanceKm * 1e3, days);
}

function addTideOf(body: Vector, mass: f64, place: Vector): void {
  const distanceM = body.length();
  const heightM = (mass * square(square(EQUATOR_RADIUS_M))) / (distanceM * square(distanceM));
  const cos = body.dot(radial) / distanceM;
  place.setSum(place, radial, heightM * (LOVE * (1.5 * square(cos) - 0.5) - 3 * SHIDA * square(cos)));
  place.setSum(place, body, (heightM * 3 * SHIDA * cos) / distanceM);
}

/** Moves a tide-free place to where the tide has it, at the time last given to `placeSunAndMoon`. */
export function addTide(place: Vector): void {
  radial.copy(place);
  radial.scale(1 / place.length());
  addTideOf(sun, SUN_MASS, place);
  addTideOf(moon, MOON_MASS, place);
}
