import { IONOSPHERE_CONSTANT, LIGHT_SPEED } from "../contract/constellations";
import { clamp, square, wrapped } from "../math/scalar";
import { Site } from "./geodesy";

const L1_HZ: f64 = 1575.42e6;

function cubic(coefficients: StaticArray<f64>, first: i32, x: f64): f64 {
  return (
    coefficients[first] + x * (coefficients[first + 1] + x * (coefficients[first + 2] + x * coefficients[first + 3]))
  );
}

/** The broadcast model straight overhead (IS-GPS-200 figure 20-4). `coefficients`: four alphas, then four betas. */
export function klobucharZenithTec(coefficients: StaticArray<f64>, site: Site, time: f64): f64 {
  // Angles are in semicircles.
  const longitude = site.longitudeRad / Math.PI;
  const magneticLatitude =
    clamp(site.latitudeRad / Math.PI, -0.416, 0.416) + 0.064 * Math.cos((longitude - 1.617) * Math.PI);
  const amplitudeS = max(cubic(coefficients, 0, magneticLatitude), 0);
  const periodS = max(cubic(coefficients, 4, magneticLatitude), 72000);
  const phase = (2 * Math.PI * wrapped(43200 * longitude + time - 50400, 86400)) / periodS;
  const daylight = abs(phase) < 1.57 ? 1 - square(phase) / 2 + square(square(phase)) / 24 : 0;
  return ((5e-9 + amplitudeS * daylight) * LIGHT_SPEED * square(L1_HZ)) / IONOSPHERE_CONSTANT;
}
