// Scintillation as sums of waves from 0.2 to 2 Hz with a power-law spectrum: a refractive phase, and log-normal fading.
// The band lies above the 0.1 Hz of sigma-phi's filter, so the phase's plain standard deviation is its index.
import type { Random } from "../random.js";
import type { ScintillationLevel } from "../scenario.js";
import type { Signal } from "../signals.js";

const L1_HZ = 1575.42e6;
const WAVES = 16;

/** A noise of variance 1, as a function of time. */
function fluctuation(random: Random): (timeS: number) => number {
  const hertz = Array.from({ length: WAVES }, (_, index) => 0.2 * 10 ** ((index + random.next()) / WAVES));
  const phases = hertz.map(() => random.angle());
  const scale = Math.sqrt(hertz.reduce((sum, f) => sum + f ** -1.5 / 2, 0));
  const amplitudes = hertz.map((f) => f ** -0.75 / scale);
  return (timeS) => {
    let sum = 0;
    for (let i = 0; i < WAVES; i++) sum += amplitudes[i] * Math.sin(2 * Math.PI * hertz[i] * timeS + phases[i]);
    return sum;
  };
}

/** What the irregularities along one ray do to its signals. */
export class Scintillation {
  /** By signal, at the latest epoch. */
  readonly phasesRad: number[];
  readonly gainsDb: number[];
  private readonly phase: (timeS: number) => number;
  private readonly fading: ((timeS: number) => number)[];

  constructor(
    private readonly level: ScintillationLevel,
    private readonly signals: readonly Signal[],
    random: Random,
  ) {
    this.phase = fluctuation(random);
    this.fading = signals.map(() => fluctuation(random));
    this.phasesRad = signals.map(() => 0);
    this.gainsDb = signals.map(() => 0);
  }

  advance(elapsedS: number): void {
    const { s4, sigmaPhiRad, afterS, lengthS } = this.level;
    const rampS = 10;
    const strength = Math.max(0, Math.min(1, (elapsedS - afterS) / rampS, (afterS + lengthS - elapsedS) / rampS));
    const phaseRad = strength * sigmaPhiRad * this.phase(elapsedS);
    for (const [index, { frequencyHz }] of this.signals.entries()) {
      const ratio = L1_HZ / frequencyHz;
      const logVariance = Math.log(1 + Math.min(strength * s4 * ratio ** 1.5, 1.2) ** 2);
      this.phasesRad[index] = phaseRad * ratio;
      this.gainsDb[index] =
        10 * Math.LOG10E * (Math.sqrt(logVariance) * this.fading[index](elapsedS) - logVariance / 2);
    }
  }
}
