// A standard dry atmosphere, and water vapour that changes from place to place and hour to hour.
import { DEGREE, ecefOf, type Place } from "../geometry.js";
import { Random } from "../random.js";
import { type WaveDesign, Waves } from "./waves.js";

export interface ZenithDelays {
  dryM: number;
  wetM: number;
}

/** Amplitudes are fractions of the mean wet delay. */
const VAPOUR_WAVES: WaveDesign[] = [
  { amplitude: 0.3, lengthKm: 2500, periodMinutes: 3000 },
  { amplitude: 0.1, lengthKm: 600, periodMinutes: 700 },
  { amplitude: 0.03, lengthKm: 120, periodMinutes: 150 },
];

function continuedFraction(sine: number, a: number, b: number, c: number): number {
  return (1 + a / (1 + b / (1 + c))) / (sine + a / (sine + b / (sine + c)));
}

/** With Niell's mapping functions for 45 degrees of latitude. */
export function slantDelayM({ dryM, wetM }: ZenithDelays, elevationSine: number): number {
  return (
    dryM * continuedFraction(elevationSine, 1.2465397e-3, 2.9288445e-3, 63.721774e-3) +
    wetM * continuedFraction(elevationSine, 5.8118019e-4, 1.4572752e-3, 4.3908931e-2)
  );
}

export class Troposphere {
  private readonly vapour: Waves;

  constructor(seed: number) {
    this.vapour = new Waves(VAPOUR_WAVES, new Random(seed, "troposphere"));
  }

  zenithDelays(place: Place, time: number): ZenithDelays {
    const latitude = place.latitudeDeg * DEGREE;
    const pressureHpa = 1013.25 * (1 - 2.2557e-5 * place.heightM) ** 5.2568;
    const meanWetM = (0.04 + 0.22 * Math.cos(latitude) ** 3) * Math.exp(-place.heightM / 2200);
    return {
      // Saastamoinen.
      dryM: (0.0022768 * pressureHpa) / (1 - 0.00266 * Math.cos(2 * latitude) - 2.8e-7 * place.heightM),
      wetM: meanWetM * (1 + this.vapour.at(time)(...ecefOf(place))),
    };
  }
}
