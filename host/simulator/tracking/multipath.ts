// Multipath: reflections from the station's surroundings, which depend on direction alone and so repeat with the
// ground track, and the time-correlated Gaussian noise of Spits and Warnant, which does not.
import { direction, dot, scaled, type Vector } from "../geometry.js";
import type { Random } from "../random.js";
import { LIGHT_SPEED, type Signal } from "../signals.js";

const PHASE_AMPLITUDE_M = 0.003;
const CORRELATION_S = 90;

/** Near 1 at the horizon and near 0 overhead: how much more a low signal suffers. */
export function horizonFactor(elevationSine: number): number {
  return Math.exp(-3 * elevationSine);
}

export class Surroundings {
  /** From the antenna to each of its mirror images, in metres east, north and up. */
  private readonly images: Vector[];

  constructor(random: Random) {
    const ground = scaled(direction(-Math.PI / 2 + random.within(0.05), random.angle()), random.between(2, 3.5));
    const slopes = [0, 1].map(() => scaled(direction(random.between(-1, -0.3), random.angle()), random.between(1, 3)));
    this.images = [ground, ...slopes];
  }

  /** For a unit vector east, north and up. */
  reflections(toward: Vector, signal: Signal): { codeM: number; phaseM: number } {
    const strength = 0.2 + horizonFactor(toward[2]);
    let inPhase = 0;
    let quadrature = 0;
    for (const image of this.images) {
      const lag = (2 * Math.PI * dot(image, toward) * signal.frequencyHz) / LIGHT_SPEED;
      inPhase += Math.cos(lag);
      quadrature += Math.sin(lag);
    }
    return { codeM: 2 * signal.codeNoiseM * strength * inPhase, phaseM: PHASE_AMPLITUDE_M * strength * quadrature };
  }
}

/** The diffuse part of one signal's code multipath: a Gauss-Markov process. */
export class Scatter {
  private state: number;

  constructor(
    private readonly signal: Signal,
    private readonly random: Random,
  ) {
    this.state = random.gaussian();
  }

  nextM(stepS: number, elevationSine: number): number {
    const kept = Math.exp(-stepS / CORRELATION_S);
    this.state = kept * this.state + Math.sqrt(1 - kept * kept) * this.random.gaussian();
    return this.signal.codeNoiseM * (0.2 + horizonFactor(elevationSine)) * this.state;
  }
}
