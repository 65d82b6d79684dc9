import { square } from "../math/scalar";
import { Vector } from "../math/vector";

// WGS 84
export const EQUATOR_RADIUS_M: f64 = 6378137;
const FLATTENING: f64 = 1 / 298.257223563;
const ECCENTRICITY_SQUARED: f64 = FLATTENING * (2 - FLATTENING);
export const EARTH_ROTATION_RAD_S: f64 = 7.2921151467e-5;
export const MEAN_RADIUS_M: f64 = 6371000;

/** A place on the Earth with its local axes. */
export class Site {
  readonly position: Vector = new Vector();
  readonly east: Vector = new Vector();
  readonly north: Vector = new Vector();
  readonly up: Vector = new Vector();
  latitudeRad: f64 = 0;
  longitudeRad: f64 = 0;
  heightM: f64 = 0;
  known: bool = false;

  moveTo(x: f64, y: f64, z: f64): void {
    const fromAxisM = sqrt(x * x + y * y);
    let liftedZ = z;
    let normalM = EQUATOR_RADIUS_M;
    for (let round = 0; round < 6; round++) {
      const sin = liftedZ / max(sqrt(square(fromAxisM) + square(liftedZ)), 1);
      normalM = normalRadiusM(sin);
      liftedZ = z + normalM * ECCENTRICITY_SQUARED * sin;
    }
    this.position.set(x, y, z);
    this.latitudeRad = Math.atan2(liftedZ, fromAxisM);
    this.longitudeRad = Math.atan2(y, x);
    this.heightM = sqrt(square(fromAxisM) + square(liftedZ)) - normalM;
    const sinLat = Math.sin(this.latitudeRad);
    const cosLat = Math.cos(this.latitudeRad);
    const sinLon = Math.sin(this.longitudeRad);
    const cosLon = Math.cos(this.longitudeRad);
    this.east.set(-sinLon, cosLon, 0);
    this.north.set(-sinLat * cosLon, -sinLat * sinLon, cosLat);
    this.up.set(cosLat * cosLon, cosLat * sinLon, sinLat);
    this.known = true;
  }

  moveToGeodetic(latitudeRad: f64, longitudeRad: f64, heightM: f64): void {
    const sinLat = Math.sin(latitudeRad);
    const normalM = normalRadiusM(sinLat);
    const fromAxisM = (normalM + heightM) * Math.cos(latitudeRad);
    const z = (normalM * (1 - ECCENTRICITY_SQUARED) + heightM) * sinLat;
    this.moveTo(fromAxisM * Math.cos(longitudeRad), fromAxisM * Math.sin(longitudeRad), z);
  }

  /** Sets `direction` to the ECEF unit vector towards `target`, and returns the distance. */
  aim(target: Vector, direction: Vector): f64 {
    direction.setSum(target, this.position, -1);
    const distanceM = direction.length();
    direction.scale(1 / distanceM);
    return distanceM;
  }
}

function normalRadiusM(sinLatitude: f64): f64 {
  return EQUATOR_RADIUS_M / sqrt(1 - ECCENTRICITY_SQUARED * square(sinLatitude));
}

/** Slant over vertical TEC for a thin shell at this height. */
export function obliquity(sinElevation: f64, shellHeightM: f64): f64 {
  return 1 / sqrt(1 - square(MEAN_RADIUS_M / (MEAN_RADIUS_M + shellHeightM)) * (1 - square(sinElevation)));
}

/** Sets `point` to the unit vector from the Earth's centre to where a ray from `site` pierces a thin shell. */
export function pierce(site: Site, direction: Vector, shellHeightM: f64, point: Vector): void {
  const ratio = MEAN_RADIUS_M / (MEAN_RADIUS_M + shellHeightM);
  const sinElevation = direction.dot(site.up);
  point.copy(site.up);
  point.scale(ratio);
  point.setSum(point, direction, 1 / obliquity(sinElevation, shellHeightM) - ratio * sinElevation);
}
