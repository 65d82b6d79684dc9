import { square } from "./scalar";

export class Vector {
  x: f64 = 0;
  y: f64 = 0;
  z: f64 = 0;

  set(x: f64, y: f64, z: f64): void {
    this.x = x;
    this.y = y;
    this.z = z;
  }

  copy(other: Vector): void {
    this.set(other.x, other.y, other.z);
  }

  /** this = a + factor * b. */
  setSum(a: Vector, b: Vector, factor: f64): void {
    this.set(a.x + factor * b.x, a.y + factor * b.y, a.z + factor * b.z);
  }

  scale(factor: f64): void {
    this.set(this.x * factor, this.y * factor, this.z * factor);
  }

  dot(other: Vector): f64 {
    return this.x * other.x + this.y * other.y + this.z * other.z;
  }

  length(): f64 {
    return sqrt(this.dot(this));
  }

  distanceTo(other: Vector): f64 {
    return sqrt(square(this.x - other.x) + square(this.y - other.y) + square(this.z - other.z));
  }

  /** Turns the vector anticlockwise about the z axis. */
  turn(angleRad: f64): void {
    NativeMath.sincos(angleRad);
    const sin = NativeMath.sincos_sin;
    const cos = NativeMath.sincos_cos;
    this.set(cos * this.x - sin * this.y, sin * this.x + cos * this.y, this.z);
  }
}
