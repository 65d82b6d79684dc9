import { LIGHT_SPEED } from "../contract/constellations";
import { PRECISE_WINDOW, SAMPLE_STRIDE } from "../contract/orbit-layout";
import { square } from "../math/scalar";
import { Vector } from "../math/vector";
import { EARTH_ROTATION_RAD_S } from "./geodesy";
import { SatelliteState } from "./satellite-state";

const velocity = new Vector();

/** The polynomial through a window of SP3 samples, in a frame that does not rotate, where it extrapolates well. */
export class PreciseOrbit {
  count: i32 = 0;
  private start: f64 = 0;
  private readonly offsetsS: StaticArray<f64> = new StaticArray<f64>(PRECISE_WINDOW);
  private readonly clocksS: StaticArray<f64> = new StaticArray<f64>(PRECISE_WINDOW);
  /** Newton's divided differences of x, y and z. */
  private readonly differences: StaticArray<f64> = new StaticArray<f64>(3 * PRECISE_WINDOW);

  load(samples: StaticArray<f64>, count: i32): void {
    const differences = this.differences;
    this.count = count;
    this.start = samples[0];
    for (let i = 0; i < count; i++) {
      const at = i * SAMPLE_STRIDE;
      this.offsetsS[i] = samples[at] - this.start;
      this.clocksS[i] = samples[at + 4];
      velocity.set(samples[at + 1], samples[at + 2], samples[at + 3]);
      velocity.turn(EARTH_ROTATION_RAD_S * this.offsetsS[i]);
      differences[3 * i] = velocity.x;
      differences[3 * i + 1] = velocity.y;
      differences[3 * i + 2] = velocity.z;
    }
    for (let order = 1; order < count; order++) {
      for (let i = count - 1; i >= order; i--) {
        const inverse = 1 / (this.offsetsS[i] - this.offsetsS[i - order]);
        for (let at = 3 * i; at < 3 * i + 3; at++) differences[at] = (differences[at] - differences[at - 3]) * inverse;
      }
    }
  }

  /** False for a time more than one sampling interval and a minute outside the window. */
  stateAt(time: f64, out: SatelliteState): bool {
    if (this.count < 2) return false;
    const offsetS = time - this.start;
    const last = this.count - 1;
    out.ageS = max(0, max(-offsetS, offsetS - this.offsetsS[last]));
    if (out.ageS > this.offsetsS[1] + 60) return false;
    const position = out.position;
    position.set(0, 0, 0);
    velocity.set(0, 0, 0);
    for (let i = last; i >= 0; i--) {
      const fromNodeS = offsetS - this.offsetsS[i];
      velocity.setSum(position, velocity, fromNodeS);
      position.set(
        position.x * fromNodeS + this.differences[3 * i],
        position.y * fromNodeS + this.differences[3 * i + 1],
        position.z * fromNodeS + this.differences[3 * i + 2],
      );
    }
    out.clockS = this.clockAt(offsetS) - (2 * position.dot(velocity)) / square(LIGHT_SPEED);
    position.turn(-EARTH_ROTATION_RAD_S * offsetS);
    return true;
  }

  private clockAt(offsetS: f64): f64 {
    let next = 1;
    while (next < this.count - 1 && this.offsetsS[next] < offsetS) next++;
    const share = (offsetS - this.offsetsS[next - 1]) / (this.offsetsS[next] - this.offsetsS[next - 1]);
    return this.clocksS[next - 1] + share * (this.clocksS[next] - this.clocksS[next - 1]);
  }
}
