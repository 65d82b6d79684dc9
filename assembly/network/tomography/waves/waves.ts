// The part of the image that voxels cannot hold: travelling disturbances, which are too small or too fast for them.
// A few plane waves are fitted to the last hour of all arcs, and followed for as long as they explain enough of it.
import { DEGREE, square } from "../../../math/scalar";
import { Vector } from "../../../math/vector";
import { ObservedRays } from "../observed-rays";
import { RayTracer } from "../ray-tracer";
import { MAX_WAVES, WaveFit } from "./fit";
import { epochOf, MAX_ARCS, PhaseHistory } from "./history";
import { LayerCrossing, TangentPlane } from "./plane";
import { findStrongestWave } from "./search";
import { FREQUENCY, K_EAST, K_NORTH, K_UP, PARAMETERS, Wave } from "./wave";

const LOWEST_SINE: f64 = Math.sin(18 * DEGREE);
/** Less data cannot tell a wave from chance. */
const FEWEST_DIFFERENCES = 100;
const SHORTEST_SPAN_S: f64 = 1200;
/** A new wave must take this share off the residuals' sum of squares, and an old one be worth this share of it. */
const ACCEPT_SHARE: f64 = 0.15;
const KEEP_SHARE: f64 = 0.1;
/** Residuals this small are multipath. */
const QUIET_TEC: f64 = 0.025;
const SEARCH_PAUSE_S: f64 = 900;
const FIRST_STEPS = 4;
/** The vertical wave numbers that a new wave is tried with, in rad/km. */
const TILTS: StaticArray<f64> = [-0.015, -0.005, 0.005, 0.015];
/** Periods from 2 hours to 10 minutes. The differences barely see slower waves, and alias faster ones. */
const LOWEST_FREQUENCY: f64 = 0.00087;
const HIGHEST_FREQUENCY: f64 = 0.0105;
/** Waves fade out about this far beyond the stations. */
const REACH_KM: f64 = 1500;
/** The plane is laid anew when the stations' centre has moved this far. */
const RECENTRE_M: f64 = 500e3;

const centreM = new Vector();
const offsetM = new Vector();
const crossing = new LayerCrossing();
const unused = new StaticArray<f64>(PARAMETERS);

export class Waves {
  readonly fit: WaveFit;
  private readonly plane: TangentPlane = new TangentPlane();
  private readonly history: PhaseHistory;
  private updatedAt: f64 = NaN;
  private searchFailedAt: f64 = NaN;
  private reachKm: f64 = REACH_KM;

  constructor(private readonly tracer: RayTracer) {
    const history = new PhaseHistory();
    this.history = history;
    this.fit = new WaveFit(history);
  }

  /** Takes in the rays that are `used`, if an update is due. */
  update(rays: ObservedRays, time: f64): void {
    if (epochOf(time) === epochOf(this.updatedAt)) return;
    if (time < this.updatedAt) this.history.clear();
    this.updatedAt = time;
    this.record(rays, time);
    const fit = this.fit;
    if (this.history.count < FEWEST_DIFFERENCES || this.history.spanS < SHORTEST_SPAN_S) {
      fit.count = 0;
      return;
    }
    fit.begin(time);
    fit.step();
    for (let wave = fit.count - 1; wave >= 0; wave--) {
      if (!(this.isPlausible(wave) && fit.power(wave) > KEEP_SHARE * fit.chiSquare)) fit.remove(wave);
    }
    if (fit.count === MAX_WAVES || abs(time - this.searchFailedAt) < SEARCH_PAUSE_S) return;
    fit.weigh();
    if (fit.sigmaTec > QUIET_TEC && !this.addWave(time)) this.searchFailedAt = time;
  }

  /** Along the ray that the tracer is aimed along. */
  slantTec(time: f64): f64 {
    if (this.fit.count === 0 || !this.plane.cross(this.tracer, time, crossing)) return 0;
    let tec = 0.0;
    for (let wave = 0; wave < this.fit.count; wave++) tec += this.fit.waves[wave].slantTec(crossing, unused, 0);
    const remoteness = (square(crossing.eastKm) + square(crossing.northKm)) / square(this.reachKm);
    return tec / (1 + square(square(remoteness)));
  }

  /** `up` is a unit vector from the Earth's centre. */
  verticalTec(up: Vector, time: f64): f64 {
    offsetM.setSum(up, up, 1);
    return this.tracer.aim(up, offsetM) ? this.slantTec(time) : 0;
  }

  /** Of the waves' part in a ray, of which half is taken to be wrong. */
  variance(obliquity: f64): f64 {
    let variance = 0.0;
    for (let wave = 0; wave < this.fit.count; wave++) variance += square(0.5 * this.fit.waves[wave].amplitudeTec) / 2;
    return square(obliquity) * variance;
  }

  private record(rays: ObservedRays, time: f64): void {
    this.placePlane(rays);
    const quota = max(MAX_ARCS / rays.feeders, 1);
    for (let index = 0; index < rays.count; index++) {
      const ray = rays.at(index);
      if (!ray.used || !this.tracer.aim(ray.receiverM, ray.satelliteM) || this.tracer.sinElevation < LOWEST_SINE)
        continue;
      const sampled = this.history.add(ray, time, quota);
      if (sampled) this.plane.cross(this.tracer, time, sampled);
    }
    this.history.difference(time);
  }

  private placePlane(rays: ObservedRays): void {
    centreM.set(0, 0, 0);
    for (let index = 0; index < rays.count; index++)
      centreM.setSum(centreM, rays.at(index).receiverM, 1.0 / rays.count);
    offsetM.setSum(centreM, this.plane.centreM, -1);
    if (offsetM.length() > RECENTRE_M) {
      this.plane.moveTo(centreM);
      this.history.clear();
    }
    this.reachKm = REACH_KM;
    for (let index = 0; index < rays.count; index++) {
      offsetM.setSum(rays.at(index).receiverM, this.plane.centreM, -1);
      this.reachKm = max(this.reachKm, REACH_KM + offsetM.length() / 1000);
    }
  }

  /** False if the strongest wave in the residuals explains too little of them. */
  private addWave(time: f64): bool {
    const fit = this.fit;
    const before = fit.chiSquare;
    const added = fit.count++;
    findStrongestWave(this.history, time, fit.waves[added]);
    this.chooseTilt(added);
    for (let step = 0; step < FIRST_STEPS; step++) fit.step();
    if (this.isPlausible(added) && fit.chiSquare < (1 - ACCEPT_SHARE) * before) return true;
    fit.remove(added);
    fit.step();
    return false;
  }

  private chooseTilt(wave: i32): void {
    const fit = this.fit;
    let bestTilt = 0.0;
    let bestGain = 0.0;
    for (let index = 0; index < TILTS.length; index++) {
      fit.waves[wave].parameters[K_UP] = TILTS[index];
      fit.evaluate();
      const gain = fit.gain(wave);
      if (gain > bestGain) bestTilt = TILTS[index];
      bestGain = max(bestGain, gain);
    }
    fit.waves[wave].parameters[K_UP] = bestTilt;
    fit.evaluate();
  }

  /** Its period is one that the differences resolve, and it is no twin of an earlier wave, which it could cancel. */
  private isPlausible(wave: i32): bool {
    const waves = this.fit.waves;
    const frequency = waves[wave].parameters[FREQUENCY];
    for (let other = 0; other < wave; other++) if (areTwins(waves[wave], waves[other])) return false;
    return frequency > LOWEST_FREQUENCY && frequency < HIGHEST_FREQUENCY;
  }
}

/** Their phases part by less than a radian over 700 km and half an hour. */
function areTwins(one: Wave, other: Wave): bool {
  const a = one.parameters;
  const b = other.parameters;
  const apartRad = 700 * Math.hypot(a[K_EAST] - b[K_EAST], a[K_NORTH] - b[K_NORTH]);
  return Math.hypot(apartRad, 1800 * (a[FREQUENCY] - b[FREQUENCY])) < 1;
}
