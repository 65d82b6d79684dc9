// The receiver's clock: steered close to GPS time, or drifting and stepped back by a millisecond.
import type { Random } from "../random.js";
import type { Scenario } from "../scenario.js";
import { cycleAngle } from "../time.js";

const STEP_S = 1e-3;
const WANDERS = [
  { amplitudeS: 2e-6, periodS: 5000 },
  { amplitudeS: 2e-8, periodS: 170 },
];

export interface ClockReading {
  /** The time tag minus GPS time. */
  biasS: number;
  /** The same as the phases carry it, which some receivers keep free of steps. */
  phaseBiasS: number;
  drift: number;
  steps: number;
}

export class ReceiverClock {
  private readonly offsetS: number;
  private readonly phase: number;

  constructor(
    private readonly scenario: Scenario,
    random: Random,
  ) {
    this.offsetS = random.within(2e-4) + scenario.tagOffsetMs / 1000;
    this.phase = random.angle();
  }

  read(time: number, elapsedS: number): ClockReading {
    const { clockStepS, clockStepIn } = this.scenario;
    const steps = clockStepS > 0 ? Math.floor(elapsedS / clockStepS) : 0;
    let drift = clockStepS > 0 ? STEP_S / clockStepS : 0;
    let freeS = this.offsetS + (clockStepS > 0 ? drift * elapsedS - STEP_S / 2 : 0);
    for (const { amplitudeS, periodS } of WANDERS) {
      const angle = cycleAngle(time, periodS) + this.phase;
      freeS += amplitudeS * Math.sin(angle);
      drift += (amplitudeS * Math.cos(angle) * 2 * Math.PI) / periodS;
    }
    const biasS = freeS - steps * STEP_S;
    return { biasS, phaseBiasS: clockStepIn === "codes" ? freeS : biasS, drift, steps };
  }
}
