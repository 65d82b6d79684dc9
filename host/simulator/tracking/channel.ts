// Tracks one satellite through one pass: Spits and Warnant's equations 1 and 2, with the phase errors they leave out.
import { dot, minus, norm, scaled, type Vector } from "../geometry.js";
import type { Random } from "../random.js";
import { LIGHT_SPEED, type Signal } from "../signals.js";
import type { Satellite } from "../world/satellite.js";
import type { ClockReading } from "./clock.js";
import { receiverDelays } from "./delays.js";
import { horizonFactor } from "./multipath.js";
import { CODE_MULTIPATH, COMMON_DELAY, FOLIAGE, Path, PHASE_MULTIPATH, SLANT_TEC } from "./path.js";
import { Scintillation } from "./scintillation.js";
import type { Motion, Site } from "./site.js";
import { drawSlip, type Slip, slipWaitS } from "./slips.js";

const PHASE_NOISE_M = 0.0007;
const DOPPLER_NOISE_HZ = 0.05;
/** In thick foliage. */
const FOLIAGE_LOSS_DB = 12;
const FOLIAGE_SLIPS_PER_HOUR = 4;
const FOLIAGE_DROPOUTS_PER_HOUR = 6;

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
  lockLosses = 0;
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

  relock(timeMs: number): void {
    this.lockedSinceMs = timeMs;
    this.lockLosses++;
  }
}

export class Channel {
  readonly path: Path;
  readonly measurements: Measurement[];
  /** Those that the receiver has at the latest epoch. The first is always among them. */
  tracked: Measurement[];
  readonly scintillation?: Scintillation;
  /** From the antenna to the satellite, as a unit vector. */
  ray: Vector = [0, 0, 0];
  locked = false;
  /** What happened at the latest epoch. */
  acquired = false;
  slip: Slip | undefined;
  private rangeM = 0;
  private elevationSine = 0;
  private nextSlipS = 0;
  private dropout?: { measurement: Measurement; untilS: number };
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
    this.tracked = this.measurements;
    const level = site.scenario.scintillation;
    if (level && design.number % 3 === 0)
      this.scintillation = new Scintillation(level, design.signals, site.random("scintillation", design.name));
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
    if (this.site.trees && !this.acquired) this.passFoliage(instant);
    this.scintillation?.advance(instant.elapsedS);
    this.measure(instant);
  }

  /** Foliage adds slips, and takes a lower signal away for 5 to 90 s. That returns with a new integer. */
  private passFoliage(instant: Instant): void {
    const { luck, measurements, dropout } = this;
    const hours = (this.path.at(FOLIAGE, instant.weights.value) * this.site.scenario.intervalMs) / 3600e3;
    if (this.slip) return;
    if (dropout && instant.elapsedS >= dropout.untilS) {
      const cycles = measurements.map((each) => (each === dropout.measurement ? luck.integerWithin(20) || 1 : 0));
      this.applySlip({ cycles, flagged: true }, instant);
      this.dropout = undefined;
      this.tracked = measurements;
    } else if (!dropout && luck.next() < hours * FOLIAGE_DROPOUTS_PER_HOUR) {
      const measurement = measurements[Math.floor(luck.between(1, measurements.length))];
      this.dropout = { measurement, untilS: instant.elapsedS + luck.between(5, 90) };
      this.tracked = measurements.filter((each) => each !== measurement);
    } else if (luck.next() < hours * FOLIAGE_SLIPS_PER_HOUR) this.slipCycles(instant);
  }

  private acquire(instant: Instant): void {
    this.locked = true;
    for (const measurement of this.measurements) {
      measurement.integer = this.luck.integerWithin(1000);
      measurement.relock(instant.timeMs);
    }
    this.planSlip(instant);
  }

  private slipCycles(instant: Instant): void {
    const slip = drawSlip(
      this.luck,
      this.measurements.map(({ integer }) => integer),
    );
    this.applySlip(slip, instant);
    this.planSlip(instant);
  }

  private applySlip(slip: Slip, instant: Instant): void {
    this.measurements.forEach((measurement, index) => {
      measurement.integer += slip.cycles[index];
      if (slip.flagged && slip.cycles[index] !== 0) measurement.relock(instant.timeMs);
    });
    this.slip = slip;
  }

  private planSlip({ elapsedS }: Instant): void {
    this.nextSlipS = elapsedS + slipWaitS(this.luck, this.site.scenario.slipsPerHour);
  }

  private measure({ weights, clock, velocity }: Instant): void {
    const { path, noise, measurements, scintillation } = this;
    const commonM = this.rangeM + path.at(COMMON_DELAY, weights.value);
    const rateMS = dot(this.ray, minus(path.source(weights.slope), velocity)) + clock.drift * LIGHT_SPEED;
    const tec = path.at(SLANT_TEC, weights.value);
    const low = horizonFactor(this.elevationSine);
    const lossDb = this.site.trees ? FOLIAGE_LOSS_DB * path.at(FOLIAGE, weights.value) : 0;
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
      measurement.cn0 = 50 - 18 * low - (index === 1 ? 2 : 0) + noise.within(0.5) - lossDb;
      if (!scintillation) continue;
      measurement.phaseCycles += scintillation.phasesRad[index] / (2 * Math.PI);
      measurement.cn0 = Math.max(measurement.cn0 + scintillation.gainsDb[index], 10);
    }
  }
}
