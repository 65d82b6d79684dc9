// One satellite: its orbit, its clock and the delays in its hardware.
import { Random } from "../random.js";
import type { WorldSettings } from "../scenario.js";
import { LIGHT_SPEED } from "../signals.js";
import { cycleAngle, DAY_S, HOUR_S } from "../time.js";
import type { SatelliteDesign } from "./constellations.js";
import { Orbit } from "./orbit.js";

const DRIFT_PERIOD_S = 200 * DAY_S;
const WANDER_S = 3e-10;
/** The part of a code delay that the broadcast group delays do not describe. */
const UNTOLD_DELAY_M = 0.12;

/** How much of the usual hardware delays there is. */
export function delayScales({ ideal }: WorldSettings): { code: number; phase: number } {
  return ideal ? { code: 0.1, phase: 0 } : { code: 1, phase: 1 };
}

/** Each signal's delay from the broadcast clock, as the system's group delays define it. */
function toldDelaysS({ system, signals }: SatelliteDesign, [first, second]: number[]): number[] {
  const ratio = (index: number) => (signals[0].frequencyHz / signals[index].frequencyHz) ** 2;
  if (system === "R") return [0, first];
  // The clock is B3I's. TGD1 is B1I's delay, and TGD2 that of B2I.
  if (system === "C") return [first, 0, second];
  // The I/NAV clock is that of E1 with E5b.
  if (system === "E") return [first, first * ratio(1), first + second * (ratio(2) - 1)];
  // LNAV says nothing of L5.
  return [first, first * ratio(1), second];
}

export class Satellite {
  readonly orbit: Orbit;
  /** TGD and L5's delay; BGD for E5b and for E5a; TGD1 and TGD2; or GLONASS's L2 minus L1. */
  readonly groupDelaysS: number[];
  readonly codeDelaysM: number[];
  readonly phaseDelaysCycles: number[];
  private readonly clock: { offsetS: number; swingS: number; phase: number; wanderPeriodS: number };

  constructor(
    readonly design: SatelliteDesign,
    settings: WorldSettings,
  ) {
    const random = new Random(settings.seed, "satellite", design.name);
    const scales = delayScales(settings);
    const firstS = random.within(1e-8);
    this.orbit = new Orbit(design.orbit);
    this.groupDelaysS = [firstS, firstS + random.within(3e-9)].map((delayS) => delayS * scales.code);
    this.codeDelaysM = toldDelaysS(design, this.groupDelaysS).map(
      (delayS) => delayS * LIGHT_SPEED + random.within(UNTOLD_DELAY_M) * scales.code,
    );
    this.phaseDelaysCycles = design.signals.map(() => random.within(0.5) * scales.phase);
    this.clock = {
      offsetS: random.within(4e-4),
      swingS: random.between(2e-6, 2e-5),
      phase: random.angle(),
      wanderPeriodS: random.between(2, 6) * HOUR_S,
    };
  }

  /** The clock as the control segment predicts it. */
  predictedClock(time: number): { biasS: number; drift: number } {
    const { offsetS, swingS, phase } = this.clock;
    const angle = cycleAngle(time, DRIFT_PERIOD_S) + phase;
    return {
      biasS: offsetS + swingS * Math.sin(angle),
      drift: (swingS * Math.cos(angle) * 2 * Math.PI) / DRIFT_PERIOD_S,
    };
  }

  /** The true clock, without its relativistic part. */
  clockS(time: number): number {
    return this.predictedClock(time).biasS + WANDER_S * Math.sin(cycleAngle(time, this.clock.wanderPeriodS));
  }
}
