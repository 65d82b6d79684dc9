// One signal's phase on its way through the high-pass. A slip or a clock step would ring in the filter for a minute,
// so each step of the phase is held against a prediction, and one that cannot be the sky's is replaced by it.
import { greater, lesser, square } from "../../math/scalar";
import { cadence } from "./cadence";
import { HighPass } from "./high-pass";

/** The filter's slowest mode falls by e in 6 s. */
const SETTLING_S: f64 = 55;
/** Longer gaps are not interpolated. */
const LONGEST_GAP_S: f64 = 2;
const MEMORY_S: f64 = 5;
/** A jump is a miss beyond both of these. The smallest slip is half a cycle. */
const JUMP_CYCLES: f64 = 0.3;
const JUMP_SIGMAS: f64 = 5;
/** So many bridged steps in a row mean that the prediction is what is wrong. */
const MOST_BRIDGES_IN_A_ROW = 3;

export class Carrier {
  /** The high-passed phase of the last epoch. */
  filteredM: f64 = 0;
  /** How often the phase jumped by itself, and how often it was bridged for any reason. The owner resets both. */
  jumps: i32 = 0;
  bridges: i32 = 0;
  private readonly highPass: HighPass = new HighPass();
  private phaseM: f64 = NaN;
  private tick: f64 = -Infinity;
  /** The steps since the restart. */
  private steps: f64 = 0;
  /** A line through the recent steps: the last one, and its change in each epoch. */
  private stepM: f64 = 0;
  private curveM: f64 = 0;
  private missVarianceM2: f64 = 0;
  private bridgesInARow: i32 = 0;

  restart(): void {
    this.tick = -Infinity;
    this.steps = 0;
    this.bridgesInARow = 0;
  }

  get settled(): bool {
    return this.steps * cadence.intervalS >= SETTLING_S;
  }

  /** How far a phase lies from the prediction for this count of epochs; NaN if there is none. */
  missM(phaseM: f64, tick: f64): f64 {
    const epochs = tick - this.tick;
    if (this.steps === 0 || epochs * cadence.intervalS > LONGEST_GAP_S) return NaN;
    return phaseM - this.phaseM - epochs * (this.stepM + 0.5 * (epochs + 1) * this.curveM);
  }

  /** `phaseM` is roughly free of the receiver's clock. `clockStepped`: this step says nothing of the sky. */
  advance(phaseM: f64, tick: f64, wavelengthM: f64, clockStepped: bool): void {
    const epochs = tick - this.tick;
    const missM = this.missM(phaseM, tick);
    if (!isNaN(missM)) {
      const bridged = clockStepped || this.jumped(missM, epochs, wavelengthM);
      this.bridges += i32(bridged);
      this.bridgesInARow = bridged ? this.bridgesInARow + 1 : 0;
      this.interpolate(bridged ? 0 : missM / epochs, epochs);
    } else if (epochs === 1 && !clockStepped) this.begin(phaseM - this.phaseM);
    else this.steps = 0;
    this.phaseM = phaseM;
    this.tick = tick;
    if (this.bridgesInARow >= MOST_BRIDGES_IN_A_ROW) this.restart();
  }

  private begin(stepM: f64): void {
    this.highPass.restart(stepM);
    this.steps = 1;
    this.stepM = stepM;
    this.curveM = 0;
    this.missVarianceM2 = 0;
  }

  private jumped(missM: f64, epochs: f64, wavelengthM: f64): bool {
    const limitM2 = greater(square(JUMP_CYCLES * wavelengthM), square(JUMP_SIGMAS) * epochs * this.missVarianceM2);
    const jumped = square(missM) > limitM2;
    const gain = greater(1 / this.steps, cadence.intervalS / MEMORY_S);
    this.missVarianceM2 += gain * (lesser(square(missM), limitM2) / epochs - this.missVarianceM2);
    this.jumps += i32(jumped);
    return jumped;
  }

  /** Runs the filter over each epoch since the last, and refits the line (an alpha-beta filter of growing memory). */
  private interpolate(missM: f64, epochs: f64): void {
    for (let epoch = 0.0; epoch < epochs; epoch++) {
      this.stepM += this.curveM;
      this.filteredM = this.highPass.next(this.stepM + missM);
    }
    this.steps += epochs;
    const memory = lesser(this.steps, MEMORY_S / cadence.intervalS);
    const correctionM = missM / (memory * (memory + 1));
    this.stepM += (4 * memory - 2) * correctionM;
    this.curveM += 6 * correctionM;
  }
}
