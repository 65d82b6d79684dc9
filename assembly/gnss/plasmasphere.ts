// The plasmasphere's TEC hardly varies with elevation, so a thin shell alone would take it for a hardware bias.
import { DEGREE, square } from "../math/scalar";
import { Vector } from "../math/vector";
import { MEAN_RADIUS_M } from "./geodesy";

/** The axis of the Earth's dipole, at 80.7 N 72.7 W (IGRF, 2020). It moves by a degree in fifteen years. */
export const dipoleAxis = new Vector();
dipoleAxis.set(Math.cos(80.7 * DEGREE), 0, Math.sin(80.7 * DEGREE));
dipoleAxis.turn(-72.7 * DEGREE);

// Distances are in Earth radii.
const BASE: f64 = 1 + 1.5e6 / MEAN_RADIUS_M;
const PLASMAPAUSE: f64 = 4.5;
const STEPS = 12;
const TEC_PER_DENSITY: f64 = (MEAN_RADIUS_M * 1e6) / 1e16;

/** Electrons per cubic centimetre on a dipole shell: 1.5 times Carpenter and Anderson's saturated density. */
function density(shell: f64): f64 {
  return 1.5 * Math.exp(Math.LN10 * (3.9043 - 0.3145 * shell));
}

/** TEC above 1,500 km along a ray from the ground; `up` and `direction` are unit vectors. */
export function plasmasphereTec(up: Vector, direction: Vector): f64 {
  const sinElevation = direction.dot(up);
  const missed = 1 - square(sinElevation);
  const near = sqrt(square(BASE) - missed) - sinElevation;
  const step = (sqrt(square(PLASMAPAUSE) - missed) - sinElevation - near) / STEPS;
  const upAlongAxis = up.dot(dipoleAxis);
  const rayAlongAxis = direction.dot(dipoleAxis);
  let sum = 0.0;
  for (let i = 0; i < STEPS; i++) {
    const distance = near + (i + 0.5) * step;
    const radiusSquared = 1 + distance * (2 * sinElevation + distance);
    const shell = sqrt(radiusSquared) / (1 - square(upAlongAxis + distance * rayAlongAxis) / radiusSquared);
    // The edge is softened, so that the sum has no jumps as the ray moves.
    const inside = min((PLASMAPAUSE - shell) / 0.5 + 0.5, 1);
    if (inside > 0) sum += inside * density(shell);
  }
  return sum * step * TEC_PER_DENSITY;
}
