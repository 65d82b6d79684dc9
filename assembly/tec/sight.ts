import { obliquity, pierce } from "../gnss/geodesy";
import { DEGREE, square } from "../math/scalar";
import { Vector } from "../math/vector";
import { SHELL_HEIGHT_M, site } from "./station";

const point = new Vector();

/** An angle on its way from `start` to `end`, the short way round, kept within 180 degrees of zero. */
function turnedDeg(start: f64, end: f64, share: f64): f64 {
  const angle = start + share * (abs(end - start) > 180 ? end - start - copysign(360.0, end - start) : end - start);
  return abs(angle) > 180 ? angle - copysign(360.0, angle) : angle;
}

/** A direction as records give it, with its pierce point. */
export class Sight {
  elevationDeg: f64 = 0;
  /** From -180 to 180. */
  azimuthDeg: f64 = 0;
  pierceLatitudeDeg: f64 = 0;
  pierceLongitudeDeg: f64 = 0;
  /** How far the pierce point lies from the zenith, in degrees of arc. */
  northDeg: f64 = 0;
  eastDeg: f64 = 0;
  /** Vertical over slant TEC. */
  verticalShare: f64 = 0;

  aim(direction: Vector): void {
    const east = direction.dot(site.east);
    const north = direction.dot(site.north);
    const up = direction.dot(site.up);
    pierce(site, direction, SHELL_HEIGHT_M, point);
    this.elevationDeg = Math.atan(up / sqrt(square(east) + square(north))) / DEGREE;
    this.azimuthDeg = Math.atan2(east, north) / DEGREE;
    this.pierceLatitudeDeg = Math.atan(point.z / sqrt(square(point.x) + square(point.y))) / DEGREE;
    this.pierceLongitudeDeg = Math.atan2(point.y, point.x) / DEGREE;
    this.northDeg = point.dot(site.north) / DEGREE;
    this.eastDeg = point.dot(site.east) / DEGREE;
    this.verticalShare = 1 / obliquity(up, SHELL_HEIGHT_M);
  }

  /** Near the zenith the azimuth swings too fast for a straight line, and near a pole the longitude. */
  changesEvenly(): bool {
    return this.elevationDeg < 80 && abs(this.pierceLatitudeDeg) < 80;
  }

  @inline
  setBetween(start: Sight, end: Sight, share: f64): void {
    this.elevationDeg = start.elevationDeg + share * (end.elevationDeg - start.elevationDeg);
    this.azimuthDeg = turnedDeg(start.azimuthDeg, end.azimuthDeg, share);
    this.pierceLatitudeDeg = start.pierceLatitudeDeg + share * (end.pierceLatitudeDeg - start.pierceLatitudeDeg);
    this.pierceLongitudeDeg = turnedDeg(start.pierceLongitudeDeg, end.pierceLongitudeDeg, share);
    this.northDeg = start.northDeg + share * (end.northDeg - start.northDeg);
    this.eastDeg = start.eastDeg + share * (end.eastDeg - start.eastDeg);
    this.verticalShare = start.verticalShare + share * (end.verticalShare - start.verticalShare);
  }
}
