// The Sun and Moon in the Earth's frame, by the Astronomical Almanac's low-precision series, and the tide they raise.
import {
  DEGREE,
  direction,
  dot,
  EQUATOR_RADIUS_M,
  norm,
  plus,
  scaled,
  turnedAboutX,
  turnedAboutZ,
  unit,
  type Vector,
} from "../geometry.js";
import { DAY_S, LEAP_S } from "../time.js";

const J2000_GPS_S = 630763200;
const OBLIQUITY = 23.437 * DEGREE;
const SUN_EARTH_MASSES = 332946;
const MOON_EARTH_MASSES = 0.0123;
const LOVE_H2 = 0.6078;
const SHIDA_L2 = 0.0847;

const daysSinceJ2000 = (time: number): number => (time - LEAP_S - J2000_GPS_S) / DAY_S;
const sinDeg = (degrees: number): number => Math.sin(degrees * DEGREE);
const cosDeg = (degrees: number): number => Math.cos(degrees * DEGREE);

function fromEcliptic(days: number, latitudeDeg: number, longitudeDeg: number, distanceM: number): Vector {
  const equatorial = turnedAboutX(direction(latitudeDeg * DEGREE, longitudeDeg * DEGREE), OBLIQUITY);
  return scaled(turnedAboutZ(equatorial, -(280.46062 + 360.98564737 * days) * DEGREE), distanceM);
}

export function sunAt(time: number): Vector {
  const days = daysSinceJ2000(time);
  const anomaly = 357.528 + 0.9856003 * days;
  const longitudeDeg = 280.46 + 0.9856474 * days + 1.915 * sinDeg(anomaly);
  return fromEcliptic(days, 0, longitudeDeg, 1.496e11 * (1 - 0.01671 * cosDeg(anomaly)));
}

function moonAt(time: number): Vector {
  const days = daysSinceJ2000(time);
  const anomaly = 134.963 + 13.064993 * days;
  const variation = 2 * (297.85 + 12.190749 * days);
  const evection = variation - anomaly;
  return fromEcliptic(
    days,
    5.128 * sinDeg(93.272 + 13.22935 * days),
    218.316 + 13.176396 * days + 6.289 * sinDeg(anomaly) + 1.274 * sinDeg(evection) + 0.658 * sinDeg(variation),
    1000 * (385001 - 20905 * cosDeg(anomaly) - 3699 * cosDeg(evection) - 2956 * cosDeg(variation)),
  );
}

/** IERS Conventions (2010) equation 7.5: the degree 2 tide of one body. */
function tideOf(body: Vector, earthMasses: number, up: Vector): Vector {
  const sizeM = (earthMasses * EQUATOR_RADIUS_M ** 4) / norm(body) ** 3;
  const toward = unit(body);
  const cosine = dot(toward, up);
  const radial = LOVE_H2 * (1.5 * cosine ** 2 - 0.5) - 3 * SHIDA_L2 * cosine ** 2;
  return scaled(plus(scaled(up, radial), toward, 3 * SHIDA_L2 * cosine), sizeM);
}

export function solidTide(position: Vector, time: number): Vector {
  const up = unit(position);
  return plus(tideOf(sunAt(time), SUN_EARTH_MASSES, up), tideOf(moonAt(time), MOON_EARTH_MASSES, up));
}
