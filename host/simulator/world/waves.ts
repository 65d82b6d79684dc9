// Weather, in the ionosphere and below it: plane waves through the whole Earth, so that all stations share it.
import { direction, scaled, type Vector } from "../geometry.js";
import type { Random } from "../random.js";
import { cycleAngle } from "../time.js";

export interface WaveDesign {
  amplitude: number;
  lengthKm: number;
  periodMinutes: number;
}

/** The sum of the waves at a point, in metres from the Earth's centre. */
export type WaveField = (x: number, y: number, z: number) => number;

export class Waves {
  private readonly waves: { amplitude: number; number: Vector; periodS: number; phase: number }[];

  constructor(designs: readonly WaveDesign[], random: Random) {
    this.waves = designs.map(({ amplitude, lengthKm, periodMinutes }) => ({
      amplitude,
      number: scaled(direction(Math.asin(random.within(1)), random.angle()), (2 * Math.PI) / (lengthKm * 1000)),
      periodS: periodMinutes * 60 * random.between(0.85, 1.15),
      phase: random.angle(),
    }));
  }

  at(time: number): WaveField {
    const { waves } = this;
    const phases = waves.map((wave) => wave.phase - cycleAngle(time, wave.periodS));
    return (x, y, z) => {
      let sum = 0;
      for (let index = 0; index < waves.length; index++) {
        const { amplitude, number } = waves[index];
        sum += amplitude * Math.sin(number[0] * x + number[1] * y + number[2] * z + phases[index]);
      }
      return sum;
    };
  }
}
