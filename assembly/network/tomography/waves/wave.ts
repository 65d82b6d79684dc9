// A travelling ionospheric disturbance: a plane wave with tilted fronts in a Chapman layer.
import { square } from "../../../math/scalar";
import { LayerCrossing } from "./plane";

// A wave's parameters: two amplitudes in TECU, the wave vector in rad/km, the frequency in rad/s, and how many
// kilometres above the crossings it travels.
export const COSINE = 0;
export const SINE = 1;
export const K_EAST = 2;
export const K_NORTH = 3;
export const K_UP = 4;
export const FREQUENCY = 5;
export const HEIGHT = 6;
export const PARAMETERS = 7;

const SCALE_HEIGHT_KM: f64 = 60;

export class Wave {
  readonly parameters: StaticArray<f64> = new StaticArray<f64>(PARAMETERS);
  /** The origin of its phase. */
  time: f64 = 0;

  get amplitudeTec(): f64 {
    return Math.hypot(this.parameters[COSINE], this.parameters[SINE]);
  }

  /** Moves the origin of the phase, and leaves the wave as it is. */
  advance(time: f64): void {
    const parameters = this.parameters;
    NativeMath.sincos(parameters[FREQUENCY] * (time - this.time));
    const cosine = parameters[COSINE];
    parameters[COSINE] = cosine * NativeMath.sincos_cos - parameters[SINE] * NativeMath.sincos_sin;
    parameters[SINE] = cosine * NativeMath.sincos_sin + parameters[SINE] * NativeMath.sincos_cos;
    this.time = time;
  }

  /** Returns the slant TEC, and writes its derivatives by the parameters to `derivatives`, from `at` on. */
  slantTec(ray: LayerCrossing, derivatives: StaticArray<f64>, at: i32): f64 {
    const parameters = this.parameters;
    const elapsedS = ray.time - this.time;
    // A ray that cuts across the fronts averages the wave out, by the Fourier transform of the Chapman profile.
    const kAlongRay = parameters[K_EAST] * ray.eastSlope + parameters[K_NORTH] * ray.northSlope + parameters[K_UP];
    const decay = Math.exp(-Math.PI * SCALE_HEIGHT_KM * abs(kAlongRay));
    const response = ray.obliquity * sqrt((2 * decay) / (1 + square(decay)));
    const horizontalRad = parameters[K_EAST] * ray.eastKm + parameters[K_NORTH] * ray.northKm;
    NativeMath.sincos(horizontalRad + kAlongRay * parameters[HEIGHT] - parameters[FREQUENCY] * elapsedS);
    const cosine = response * NativeMath.sincos_cos;
    const sine = response * NativeMath.sincos_sin;
    const tec = parameters[COSINE] * cosine + parameters[SINE] * sine;
    const byPhase = parameters[SINE] * cosine - parameters[COSINE] * sine;
    const tanh = copysign((1 - square(decay)) / (1 + square(decay)), kAlongRay);
    const byKAlongRay = byPhase * parameters[HEIGHT] - 0.5 * Math.PI * SCALE_HEIGHT_KM * tanh * tec;
    derivatives[at + COSINE] = cosine;
    derivatives[at + SINE] = sine;
    derivatives[at + K_EAST] = byPhase * ray.eastKm + byKAlongRay * ray.eastSlope;
    derivatives[at + K_NORTH] = byPhase * ray.northKm + byKAlongRay * ray.northSlope;
    derivatives[at + K_UP] = byKAlongRay;
    derivatives[at + FREQUENCY] = -byPhase * elapsedS;
    derivatives[at + HEIGHT] = byPhase * kAlongRay;
    return tec;
  }
}
