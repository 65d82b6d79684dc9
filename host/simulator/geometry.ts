// Vectors and the WGS 84 ellipsoid.

export type Vector = readonly [number, number, number];

export interface Place {
  latitudeDeg: number;
  longitudeDeg: number;
  heightM: number;
}

export interface Horizon {
  east: Vector;
  north: Vector;
  up: Vector;
}

export const DEGREE = Math.PI / 180;
export const EQUATOR_RADIUS_M = 6378137;
export const EARTH_RATE_RAD_S = 7.2921151467e-5;
const ECCENTRICITY_SQUARED = 6.69437999014e-3;

export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const norm = (a: Vector): number => Math.sqrt(dot(a, a));
export const scaled = (a: Vector, factor: number): Vector => [a[0] * factor, a[1] * factor, a[2] * factor];
export const unit = (a: Vector): Vector => scaled(a, 1 / norm(a));
export const minus = (a: Vector, b: Vector): Vector => plus(a, b, -1);

export function plus(a: Vector, b: Vector, factor = 1): Vector {
  return [a[0] + b[0] * factor, a[1] + b[1] * factor, a[2] + b[2] * factor];
}

export function turnedAboutX([x, y, z]: Vector, angle: number): Vector {
  return [x, y * Math.cos(angle) - z * Math.sin(angle), y * Math.sin(angle) + z * Math.cos(angle)];
}

export function turnedAboutZ([x, y, z]: Vector, angle: number): Vector {
  return [x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle), z];
}

export function direction(latitude: number, longitude: number): Vector {
  return [Math.cos(latitude) * Math.cos(longitude), Math.cos(latitude) * Math.sin(longitude), Math.sin(latitude)];
}

export function horizonAt(place: Place): Horizon {
  const latitude = place.latitudeDeg * DEGREE;
  const longitude = place.longitudeDeg * DEGREE;
  return {
    east: direction(0, longitude + Math.PI / 2),
    north: direction(latitude + Math.PI / 2, longitude),
    up: direction(latitude, longitude),
  };
}

export function ecefOf(place: Place): Vector {
  const { up } = horizonAt(place);
  const curvatureM = EQUATOR_RADIUS_M / Math.sqrt(1 - ECCENTRICITY_SQUARED * up[2] ** 2);
  return plus(scaled(up, curvatureM + place.heightM), [0, 0, up[2]], -ECCENTRICITY_SQUARED * curvatureM);
}

export function placeOf([x, y, z]: Vector): Place {
  const axisDistanceM = Math.hypot(x, y);
  let liftedZ = z;
  let curvatureM = EQUATOR_RADIUS_M;
  for (let pass = 0; pass < 6; pass++) {
    const sine = liftedZ / Math.hypot(axisDistanceM, liftedZ);
    curvatureM = EQUATOR_RADIUS_M / Math.sqrt(1 - ECCENTRICITY_SQUARED * sine * sine);
    liftedZ = z + curvatureM * ECCENTRICITY_SQUARED * sine;
  }
  return {
    latitudeDeg: Math.atan2(liftedZ, axisDistanceM) / DEGREE,
    longitudeDeg: Math.atan2(y, x) / DEGREE,
    heightM: Math.hypot(axisDistanceM, liftedZ) - curvatureM,
  };
}
