// The sixth-order Butterworth high-pass at 0.1 Hz that defines sigma-phi, as three biquads (bilinear transform).
import { square } from "../../math/scalar";

const CUTOFF_HZ: f64 = 0.1;
const STAGES = 3;
/** For each stage: the gain, and the two feedback coefficients. */
const coefficients = new StaticArray<f64>(3 * STAGES);

export function designHighPass(intervalS: f64): void {
  const warped = Math.tan(Math.PI * CUTOFF_HZ * intervalS);
  for (let stage = 0; stage < STAGES; stage++) {
    const damping = 2 * Math.sin((Math.PI * f64(2 * stage + 1)) / f64(4 * STAGES));
    const gain = 1 / (1 + damping * warped + square(warped));
    coefficients[3 * stage] = gain;
    coefficients[3 * stage + 1] = 2 * (square(warped) - 1) * gain;
    coefficients[3 * stage + 2] = (1 - damping * warped + square(warped)) * gain;
  }
}

/**
 * It takes the series' steps and not its values. So it starts as if the range had always changed at that rate, and
 * settles in a minute, where a start from zero takes three to four.
 */
export class HighPass {
  private lastStep: f64 = 0;
  /** Each stage's last two outputs. */
  private readonly outputs: StaticArray<f64> = new StaticArray<f64>(2 * STAGES);

  restart(step: f64): void {
    this.lastStep = step;
    this.outputs.fill(0);
  }

  next(step: f64): f64 {
    const outputs = this.outputs;
    let secondDifference = step - this.lastStep;
    let output = 0.0;
    this.lastStep = step;
    for (let stage = 0; stage < STAGES; stage++) {
      const last = outputs[2 * stage];
      const older = outputs[2 * stage + 1];
      const at = 3 * stage;
      output = coefficients[at] * secondDifference - coefficients[at + 1] * last - coefficients[at + 2] * older;
      secondDifference = output - 2 * last + older;
      outputs[2 * stage] = output;
      outputs[2 * stage + 1] = last;
    }
    return output;
  }
}
