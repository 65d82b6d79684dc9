// The horizontal plane in which waves are described, and where a ray crosses the F layer in it.
import { MEAN_RADIUS_M } from "../../../gnss/geodesy";
import { square } from "../../../math/scalar";
import { Vector } from "../../../math/vector";
import { RayTracer } from "../ray-tracer";

const LAYER_RADIUS_M: f64 = MEAN_RADIUS_M + 350e3;

const point = new Vector();

export class LayerCrossing {
  time: f64 = NaN;
  eastKm: f64 = 0;
  northKm: f64 = 0;
  /** How far the ray moves per unit of height. */
  eastSlope: f64 = 0;
  northSlope: f64 = 0;
  obliquity: f64 = 1;
}

export class TangentPlane {
  /** On the ground. */
  readonly centreM: Vector = new Vector();
  private readonly east: Vector = new Vector();
  private readonly north: Vector = new Vector();

  moveTo(centreM: Vector): void {
    const longitudeRad = Math.atan2(centreM.y, centreM.x);
    const sinLatitude = centreM.z / centreM.length();
    this.centreM.copy(centreM);
    this.east.set(0, 1, 0);
    this.east.turn(longitudeRad);
    this.north.set(-sinLatitude, 0, sqrt(max(1 - square(sinLatitude), 0)));
    this.north.turn(longitudeRad);
  }

  /** Sets `crossing` for the ray that `tracer` is aimed along. False on the far side of the Earth. */
  cross(tracer: RayTracer, time: f64, crossing: LayerCrossing): bool {
    const direction = tracer.direction;
    point.setSum(tracer.origin, direction, tracer.distanceTo(LAYER_RADIUS_M));
    crossing.time = time;
    crossing.obliquity = LAYER_RADIUS_M / point.dot(direction);
    crossing.eastKm = point.dot(this.east) / 1000;
    crossing.northKm = point.dot(this.north) / 1000;
    crossing.eastSlope = crossing.obliquity * direction.dot(this.east);
    crossing.northSlope = crossing.obliquity * direction.dot(this.north);
    return point.dot(this.centreM) > 0;
  }
}
