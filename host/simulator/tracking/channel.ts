// Tracks one satellite through one pass: Spits and Warnant's equations 1 and 2, with the phase errors they leave out.
import { dot, minus, norm, scaled, type Vector } from "../geometry.js";
import type { Random } from "../random.js";
import { LIGHT_SPEED, type Signal } from "../signals.js";
import type { Satellite } from "../world/satellite.js";
import type { ClockReading } from "./clock.js";
import { receiverDelays } from "./delays.js";
import { lowness } from "./multipath.js";
import { CODE_MULTIPATH, COMMON_DELAY, Path, PHASE_MULTIPATH, SLANT_TEC } from "./path.js";
import type { Motion, Site } from "./site.js";
import { drawSlip, type Slip, slipWaitS } from "./slips.js";

const PHASE_NOISE_M = 0.0007;
const DOPPLER_NOISE_HZ = 0.05;

/** What all channels share at one epoch. */
export interface Instant extends Motion {
  /** The receiver's time tag. */
  timeMs: number;
  elapsedS: number;
  clock: ClockReading;
  weights: { value: number[]; slope: number[] };
}

/** One signal: its constants, and its latest measurement. */
export class Measurement {
  readonly wavelengthM: number;
  readonly metresPerTecu: number;
  /** Whole cycles added to the phase. */
  integer = 0;
  lockedSinceMs = 0;
  codeM = 0;
  phaseCycles = 0;
  dopplerHz = 0;
  cn0 = 0;

  /** The delays are the satellite's and the receiver's together. */
  constructor(
    readonly signal: Signal,
    public codeDelayM: number,
    readonly phaseDelayCycles: number,
  ) {
    this.wavelengthM = LIGHT_SPEED / signal.frequencyHz;
    this.metresPerTecu = 40.3e16 / signal.frequencyHz ** 2;
  }
}

export class Channel {
  readonly path: Path;
  readonly measurements: Measurement[];
  /** From the antenna to the satellite, as a unit vector. */
  ray: Vector = [0, 0, 0];
  locked = false;
  /** What happened at the latest epoch. */
  acquired = false;
  slip: Slip | undefined;
  private rangeM = 0;
  private elevationSine = 0;
  private nextSlipS = 0;
  private readonly noise: Random;
  private readonly luck: Random;

  constructor(
    readonly satellite: Satellite,
    private readonly site: Site,
    since: number,
  ) {
    const { design } = satellite;
    this.noise = site.random("noise", design.name, since);
    this.luck = site.random("integers", design.name, since);
    this.path = new Path(satellite, site, site.random("scatter", design.name, since));
    this.measurements = design.signals.map((signal, index) => {
      const { codeM, phaseCycles } = receiverDelays(site, design, signal);
      return new Measurement(
        signal,
        codeM + satellite.codeDelaysM[index],
        phaseCycles + satellite.phaseDelaysCycles[index],
      );
    });
  }

  /** Points at the satellite, and returns the sine of its elevation. */
  aim({ weights, position }: Instant): number {
    const line = minus(this.path.source(weights.value), position);
    this.rangeM = norm(line);
    this.ray = scaled(line, 1 / this.rangeM);
    this.elevationSine = dot(this.ray, this.site.horizon.up);
    return this.elevationSine;
  }

  /** Measures every signal, after `aim`. */
  track(instant: Instant): void {
    this.acquired = !this.locked;
    this.slip = undefined;
    if (this.acquired) this.acquire(instant);
    else if (instant.elapsedS >= this.nextSlipS) this.slipCycles(instant);
    this.measure(instant);
  }

  private acquire(instant: Instant): void {
    this.locked = true;
    for (const measurement of this.measurements) {
      measurement.integer = this.luck.integerWithin(1000);
      measurement.lockedSinceMs = instant.timeMs;
    }
    this.planSlip(instant);
  }

  private slipCycles(instant: Instant): void {
    const slip = drawSlip(
      this.luck,
      this.measurements.map(({ integer }) => integer),
    );
    this.measurements.forEach((measurement, index) => {
      measurement.integer += slip.cycles[index];
      if (slip.flagged && slip.cycles[index] !== 0) measurement.lockedSinceMs = instant.timeMs;
    });
    this.slip = slip;
    this.planSlip(instant);
  }

  private planSlip({ elapsedS }: Instant): void {
    this.nextSlipS = elapsedS + slipWaitS(this.luck, this.site.scenario.slipsPerHour);
  }

  private measure({ weights, clock, velocity }: Instant): void {
    const { path, noise, measurements } = this;
    const commonM = this.rangeM + path.at(COMMON_DELAY, weights.value);
    const rateMS = dot(this.ray, minus(path.source(weights.slope), velocity)) + clock.drift * LIGHT_SPEED;
    const tec = path.at(SLANT_TEC, weights.value);
    const low = lowness(this.elevationSine);
    const phaseErrors = this.site.scenario.ideal ? 0 : 1;
    for (let index = 0; index < measurements.length; index++) {
      const measurement = measurements[index];
      const { wavelengthM, signal } = measurement;
      const ionosphereM = tec * measurement.metresPerTecu;
      const codeErrorM = path.at(CODE_MULTIPATH + index, weights.value) + signal.codeNoiseM * noise.gaussian();
      const phaseErrorM =
        path.at(PHASE_MULTIPATH + index, weights.value) + PHASE_NOISE_M * (1 + 3 * low) * noise.gaussian();
      const phaseM = commonM + clock.phaseBiasS * LIGHT_SPEED - ionosphereM + phaseErrors * phaseErrorM;
      measurement.codeM = commonM + clock.biasS * LIGHT_SPEED + ionosphereM + measurement.codeDelayM + codeErrorM;
      measurement.phaseCycles = phaseM / wavelengthM + measurement.phaseDelayCycles + measurement.integer;
      measurement.dopplerHz = -rateMS / wavelengthM + noise.within(DOPPLER_NOISE_HZ);
      measurement.cn0 = 50 - 18 * low - (index === 1 ? 2 : 0) + noise.within(0.5);
    }
  }
}
