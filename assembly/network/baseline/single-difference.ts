import { frequencyHz, GLONASS, SATELLITES_PER_SYSTEM, SIGNALS } from "../../contract/constellations";
import { FIX_FLOAT } from "../../contract/network-layout";
import { square } from "../../math/scalar";
import { Carriers, StationRay } from "../range/station-ray";
import { LinearPredictor } from "./linear-predictor";
import { VarianceFactor } from "./variance-factor";

export const MAX_SATELLITES = 64;
export const MAX_SHARED_STATES = 8;
export const MAX_OWN_ERRORS = 4;

// The three combinations. Each has a filter of its own, since their errors are nearly independent.
export const IONOSPHERE_FREE = 0;
export const MELBOURNE_WUBBENA = 1;
export const GEOMETRY_FREE = 2;
export const COMBINATIONS = 3;

/** One combination of one satellite, as its filter sees it. */
export class FilterInput {
  valueM: f64 = 0;
  noiseM: f64 = 0;
  /** What a unit of each of the satellite's own correlated errors adds. */
  readonly errorsM: StaticArray<f64> = new StaticArray<f64>(MAX_OWN_ERRORS);
  /** What a unit of each of the filter's shared states adds. */
  readonly factors: StaticArray<f64> = new StaticArray<f64>(MAX_SHARED_STATES);
  /** The filter's states for the arc's constant (-1 until it has them) and for the correlated errors. */
  constantSlot: i32 = -1;
  readonly errorSlots: StaticArray<i32> = new StaticArray<i32>(MAX_OWN_ERRORS);
  /** Consecutive measurements that failed the innovation test. */
  outliers: i32 = 0;
  /** At the latest step: the innovation was more than any correlated error explains, or the arc had broken. */
  isGross: bool = false;
}

/** Satellites whose signals are the same at each end share the receivers' biases, and can be differenced. */
export function groupOf(ray: StationRay, baseRay: StationRay): i64 {
  const system = i64(ray.satellite / SATELLITES_PER_SYSTEM);
  return (
    (((system * SIGNALS + ray.signal1) * SIGNALS + ray.signal2) * SIGNALS + baseRay.signal1) * SIGNALS + baseRay.signal2
  );
}

/**
 * One satellite's single differences between the two stations of a baseline. Integers are held per satellite, up to
 * one constant for each group, so any satellite can become the reference without a change to any state.
 */
export class SingleDifference {
  /** -1 while the satellite is free. */
  satellite: i32 = -1;
  group: i64 = 0;
  readonly carriers: Carriers = new Carriers();
  /** GLONASS's frequency channel, else 0. */
  channel: f64 = 0;
  /** These hold for the current epoch only. */
  ray: StationRay | null = null;
  baseRay: StationRay | null = null;
  sinElevation: f64 = 0;
  /** When the lines were last updated; NaN if the phases cannot be tied to earlier ones. */
  lastTime: f64 = NaN;
  /** A receiver has reported a break since then. */
  broken: bool = false;
  /** The phases jumped beyond repair since the latest filter step, with no gap. */
  jumped: bool = false;
  /** The slip that was repaired at the previous epoch, if any. */
  slip1: f64 = 0;
  slip2: f64 = 0;
  arc: i32 = 0;
  baseArc: i32 = 0;
  /** Filter steps in this arc, and those as the reference satellite of a group with no fix. */
  steps: i32 = 0;
  unfixedSteps: i32 = 0;
  /** With the spatial prediction off: it rose among fixed satellites, and must find its own delays until it is fixed. */
  unaided: bool = false;

  /** Whole cycles taken off the phases, so that what is left is small and continuous. */
  cycles1: f64 = 0;
  cycles2: f64 = 0;
  /** The combinations without those cycles, the first also without the modelled range. */
  ionosphereFreeM: f64 = 0;
  melbourneWubbenaM: f64 = 0;
  geometryFreeM: f64 = 0;
  readonly rangeLine: LinearPredictor = new LinearPredictor();
  readonly ionosphereLine: LinearPredictor = new LinearPredictor();
  /** The variance factor of `ionosphereLine`, per satellite because scintillation is. */
  readonly roughness: VarianceFactor = new VarianceFactor(1, 2, 12, 0.1);
  readonly inputs: StaticArray<FilterInput> = [new FilterInput(), new FilterInput(), new FilterInput()];

  /** Whether the latest filter step gave the members below, and the arc has not ended since. */
  solved: bool = false;
  fix: i32 = FIX_FLOAT;
  /** The ambiguities that are left in the combinations. */
  wideLane: f64 = 0;
  n1: f64 = 0;
  /** Their effect on the geometry-free phase, with GLONASS's bias; and its standard error. */
  geometryFreeBiasM: f64 = 0;
  biasSigmaM: f64 = 0;
  /** The same for the ionosphere-free phase, with the estimated troposphere and offset. */
  ionosphereFreeBiasM: f64 = 0;

  /** For a rover: the differenced TEC that the reference stations predict, and its standard error. */
  predictedTec: f64 = 0;
  predictedSigmaTec: f64 = 0;
  /** When their orbit residuals last updated its filter. */
  orbitSharedAt: f64 = NaN;

  get system(): i32 {
    return this.satellite / SATELLITES_PER_SYSTEM;
  }

  /** Single-differenced slant TEC, up to its group's constant. */
  get tec(): f64 {
    return (this.geometryFreeM - this.geometryFreeBiasM) / this.carriers.metresPerTecu;
  }

  /** What the ionosphere-free phase leaves unexplained, up to its group's clock. */
  get residualM(): f64 {
    return this.ionosphereFreeM - this.ionosphereFreeBiasM;
  }

  /** Standard deviations at this elevation over those in the zenith. */
  get noiseFactor(): f64 {
    return sqrt(0.5 + 0.5 / square(this.sinElevation));
  }

  open(ray: StationRay, group: i64): void {
    this.satellite = ray.satellite;
    this.group = group;
    this.carriers.tune(ray.carriers.frequency1Hz, ray.carriers.frequency2Hz);
    const centreHz = frequencyHz(GLONASS, 1, 0);
    const channel = (ray.carriers.frequency1Hz - centreHz) / (frequencyHz(GLONASS, 1, 1) - centreHz);
    this.channel = this.system === GLONASS && channel === nearest(channel) ? channel : 0;
    this.lastTime = NaN;
    this.jumped = false;
    this.roughness.reset();
  }

  attach(ray: StationRay, baseRay: StationRay): void {
    this.ray = ray;
    this.baseRay = baseRay;
    this.sinElevation = min(ray.sinElevation, baseRay.sinElevation);
    this.broken = ray.arc !== this.arc || baseRay.arc !== this.baseArc;
    this.arc = ray.arc;
    this.baseArc = baseRay.arc;
    this.combine();
  }

  /** Starts new ambiguities. Both carriers are aligned on one code, which keeps GLONASS's biases equal on them. */
  restart(phaseMinusCodeM: f64): void {
    const ray = this.ray as StationRay;
    const baseRay = this.baseRay as StationRay;
    const rangeM = ray.code1M - baseRay.code1M + phaseMinusCodeM;
    this.cycles1 = nearest((ray.phase1M - baseRay.phase1M - rangeM) / this.carriers.wavelength1M);
    this.cycles2 = nearest((ray.phase2M - baseRay.phase2M - rangeM) / this.carriers.wavelength2M);
    this.steps = 0;
    this.orbitSharedAt = NaN;
    this.unfixedSteps = 0;
    this.solved = false;
    this.fix = FIX_FLOAT;
    this.wideLane = 0;
    this.n1 = 0;
    this.combine();
  }

  repair(slip1: f64, slip2: f64): void {
    this.slip1 = slip1;
    this.slip2 = slip2;
    this.cycles1 += slip1;
    this.cycles2 += slip2;
    this.combine();
  }

  /** The first phase minus the first code. A clock step in the codes alone changes it. */
  phaseMinusCodeM(): f64 {
    const ray = this.ray as StationRay;
    const baseRay = this.baseRay as StationRay;
    return ray.phase1M - baseRay.phase1M - this.cycles1 * this.carriers.wavelength1M - (ray.code1M - baseRay.code1M);
  }

  private combine(): void {
    const ray = this.ray as StationRay;
    const baseRay = this.baseRay as StationRay;
    const carriers = this.carriers;
    const phase1M = ray.phase1M - baseRay.phase1M - this.cycles1 * carriers.wavelength1M;
    const phase2M = ray.phase2M - baseRay.phase2M - this.cycles2 * carriers.wavelength2M;
    const code1M = ray.code1M - baseRay.code1M;
    const code2M = ray.code2M - baseRay.code2M;
    this.ionosphereFreeM = carriers.ionosphereFree(phase1M, phase2M) - (ray.rangeM - baseRay.rangeM);
    this.melbourneWubbenaM = carriers.melbourneWubbena(phase1M, phase2M, code1M, code2M);
    this.geometryFreeM = phase1M - phase2M;
  }
}

/** Some of a baseline's satellites, with the members of each group next to each other. */
export class SingleDifferences {
  private readonly items: StaticArray<SingleDifference | null> = new StaticArray<SingleDifference | null>(
    MAX_SATELLITES,
  );
  count: i32 = 0;

  at(index: i32): SingleDifference {
    return changetype<SingleDifference>(this.items[index]);
  }

  add(single: SingleDifference): void {
    let place = this.count++;
    for (; place > 0 && this.at(place - 1).group > single.group; place--) this.items[place] = this.items[place - 1];
    this.items[place] = single;
  }

  /** The double differences that have this fix or a better one. */
  fixedPairs(fix: i32): i32 {
    let pairs = 0;
    for (let first = 0; first < this.count; ) {
      const end = this.groupEnd(first);
      let members = 0;
      for (; first < end; first++) if (this.at(first).solved && this.at(first).fix >= fix) members++;
      pairs += max(members - 1, 0);
    }
    return pairs;
  }

  /** The index after the group that starts at `first`. */
  groupEnd(first: i32): i32 {
    let end = first + 1;
    while (end < this.count && this.at(end).group === this.at(first).group) end++;
    return end;
  }
}
