// Colombo, Hernández-Pajares, Juan and Sanz (2000): geometry-free phase = voxels along the ray + a bias per arc.
// Travelling waves and the plasmasphere are taken off first, and put back in each prediction.

import { TEC_SATELLITES } from "../../contract/constellations";
import { MAX_STATIONS } from "../../contract/network-layout";
import { plasmasphereTec } from "../../gnss/plasmasphere";
import { DEGREE, square } from "../../math/scalar";
import { Vector } from "../../math/vector";
import { Grid, LAYERS, sunFixedOffsetRad } from "./grid";
import { ARC_MEMORY_S, ObservedRay, ObservedRays } from "./observed-rays";
import { biasDriftVariance, levelVariance, phaseVariance } from "./prior";
import { RayTracer } from "./ray-tracer";
import { SparseRow } from "./sparse-row";
import { ABSENT, States } from "./states";
import { Voxels } from "./voxels";
import { Waves } from "./waves/waves";

/** The paper's averaging interval. Updating twice as often predicts no better. */
const UPDATE_S: f64 = 120;
/** With no update for this long, nothing is predicted. */
const STALE_S: f64 = 900;
const LOWEST_SINE: f64 = Math.sin(10 * DEGREE);
const ARC_KEYS = MAX_STATIONS * TEC_SATELLITES;
const NEW_BIAS_VARIANCE: f64 = 1e6;
/** A residual past this many sigmas is taken for a slip that the station missed. */
const SLIP_SIGMAS: f64 = 6;
/** The number of residuals that the variance factor remembers. */
const FACTOR_MEMORY: f64 = 1000;
const LEAST_FACTOR: f64 = 0.01;
/** Restored voxels are correlated, but only their variances are saved. */
const RESTORED_INFLATION: f64 = 10;

export class Tomography {
  readonly states: States;
  readonly tracer: RayTracer;
  readonly waves: Waves;
  readonly rays: ObservedRays = new ObservedRays();
  /** The time of the latest `begin`, for which predictions hold. */
  time: f64 = NaN;
  updatedAt: f64 = NaN;
  /** True variance over the filter's. It follows the ionosphere's activity. */
  varianceFactor: f64 = 1;
  /** Rays that the latest update left out because the filter was full. */
  overflows: i32 = 0;
  private residuals: f64 = 10;
  private collecting: bool = false;
  private readonly voxels: Voxels;
  /** By arc key: the arc that the bias belongs to. */
  private readonly arcs: StaticArray<i32> = new StaticArray<i32>(ARC_KEYS);
  private readonly row: SparseRow = new SparseRow();
  private readonly up: Vector = new Vector();
  private readonly column: SparseRow = new SparseRow();

  constructor(readonly grid: Grid) {
    const states = new States(grid.cells + ARC_KEYS);
    this.states = states;
    const tracer = new RayTracer(grid);
    this.tracer = tracer;
    this.waves = new Waves(tracer);
    this.voxels = new Voxels(grid, states);
  }

  begin(gpsTime: f64): void {
    this.time = gpsTime;
    this.collecting = isFinite(gpsTime) && Math.floor(gpsTime / UPDATE_S) !== Math.floor(this.updatedAt / UPDATE_S);
    if (this.collecting) this.rays.count = 0;
  }

  observe(station: i32, satellite: i32, arc: i32, receiverM: Vector, satelliteM: Vector, phaseTec: f64): void {
    if (!this.collecting || this.rays.full || !isFinite(phaseTec)) return;
    if (u32(station) >= u32(MAX_STATIONS) || u32(satellite) >= u32(TEC_SATELLITES)) return;
    if (!this.tracer.aim(receiverM, satelliteM) || this.tracer.sinElevation < LOWEST_SINE) return;
    const observed = this.rays.at(this.rays.count++);
    observed.station = station;
    observed.satellite = satellite;
    observed.arc = arc;
    observed.phaseTec = phaseTec - this.tracer.plasmasphereTec;
    observed.receiverM.copy(receiverM);
    observed.satelliteM.copy(satelliteM);
  }

  update(): void {
    const rays = this.rays;
    if (!this.collecting || rays.count === 0) return;
    this.collecting = false;
    // A saved state may be younger than the data.
    if (isFinite(this.updatedAt)) this.voxels.drift(abs(this.time - this.updatedAt));
    if (this.time < this.updatedAt) this.states.usedAt.fill(-Infinity);
    this.updatedAt = this.time;
    this.states.retire(this.grid.cells, this.grid.cells + ARC_KEYS, this.time - ARC_MEMORY_S);
    rays.chooseFeeders(this.time);
    this.waves.update(rays, this.time);
    this.overflows = 0;
    // All states are made first, since each new one interrupts the filter's block of measurements.
    for (let index = 0; index < rays.count; index++) {
      const observed = rays.at(index);
      if (observed.used) observed.used = this.makeStates(observed);
    }
    for (let index = 0; index < rays.count; index++) {
      if (rays.at(index).used) this.measure(rays.at(index));
    }
    this.voxels.retireUnlit(this.time);
  }

  slantTec(receiverM: Vector, satelliteM: Vector): f64 {
    return this.current && this.trace(receiverM, satelliteM)
      ? this.voxels.content(this.tracer.cells) + this.tracer.plasmasphereTec + this.waves.slantTec(this.time)
      : NaN;
  }

  slantSigma(receiverM: Vector, satelliteM: Vector): f64 {
    if (!this.current || !this.trace(receiverM, satelliteM)) return NaN;
    return this.sigmaOf(this.tracer.cells, this.tracer.obliquity, this.tracer.plasmasphereTec);
  }

  /** NaN where the lower layer is not lit. */
  verticalTec(latitudeRad: f64, longitudeRad: f64): f64 {
    if (!this.traceVertical(latitudeRad, longitudeRad)) return NaN;
    return (
      this.voxels.content(this.column) + plasmasphereTec(this.up, this.up) + this.waves.verticalTec(this.up, this.time)
    );
  }

  verticalSigma(latitudeRad: f64, longitudeRad: f64): f64 {
    if (!this.traceVertical(latitudeRad, longitudeRad)) return NaN;
    return this.sigmaOf(this.column, 1, plasmasphereTec(this.up, this.up));
  }

  /** The variance of a state, without the variance factor. */
  varianceOf(state: i32): f64 {
    this.row.clear();
    this.row.add(state, 1);
    return this.states.filter.variance(this.row);
  }

  /** Takes in a voxel of a saved state, whose time is in `updatedAt`. */
  restore(cell: i32, content: f64, variance: f64): void {
    if (u32(cell) >= u32(this.grid.cells) || !isFinite(content + variance) || variance <= 0) return;
    if (this.states.room === 0) return;
    this.row.clear();
    this.row.add(this.voxels.light(cell, this.updatedAt), 1);
    this.states.filter.innovate(this.row, content, RESTORED_INFLATION * variance);
    this.states.filter.accept();
  }

  private get current(): bool {
    return abs(this.time - this.updatedAt) <= STALE_S;
  }

  private trace(receiverM: Vector, satelliteM: Vector): bool {
    if (!this.tracer.aim(receiverM, satelliteM)) return false;
    this.tracer.trace(this.time);
    return true;
  }

  private traceVertical(latitudeRad: f64, longitudeRad: f64): bool {
    if (!this.current || !(abs(latitudeRad) <= Math.PI / 2) || !(abs(longitudeRad) < 100)) return false;
    const sunFixedRad = longitudeRad + sunFixedOffsetRad(this.time);
    if (this.states.find(this.grid.cellAt(0, latitudeRad, sunFixedRad)) === ABSENT) return false;
    this.up.set(Math.cos(latitudeRad), 0, Math.sin(latitudeRad));
    this.up.turn(longitudeRad);
    this.column.clear();
    for (let layer = 0; layer < LAYERS; layer++) this.grid.spread(layer, latitudeRad, sunFixedRad, 1, this.column);
    return true;
  }

  private sigmaOf(cells: SparseRow, obliquity: f64, aboveTec: f64): f64 {
    const unlitVariance = this.voxels.express(cells, this.row);
    const variance = this.varianceFactor * (unlitVariance + max(0, this.states.filter.variance(this.row)));
    return Math.sqrt(
      variance + this.waves.variance(obliquity) + levelVariance(obliquity, this.voxels.content(cells), aboveTec),
    );
  }

  private arcKey(observed: ObservedRay): i32 {
    return observed.station * TEC_SATELLITES + observed.satellite;
  }

  /** Lights the ray's voxels and readies its arc's bias. False when the filter has no room for them. */
  private makeStates(observed: ObservedRay): bool {
    const states = this.states;
    const cells = this.tracer.cells;
    this.trace(observed.receiverM, observed.satelliteM);
    if (states.room <= cells.count) {
      this.overflows++;
      return false;
    }
    for (let entry = 0; entry < cells.count; entry++) this.voxels.light(cells.index[entry], this.time);
    observed.phaseTec -= this.waves.slantTec(this.time);
    const key = this.arcKey(observed);
    const offset = observed.phaseTec - this.voxels.content(cells);
    let bias = states.find(this.grid.cells + key);
    if (bias === ABSENT) {
      this.row.clear();
      bias = states.add(this.grid.cells + key, this.row, offset, NEW_BIAS_VARIANCE);
    } else if (this.arcs[key] !== observed.arc) {
      this.restartBias(bias, offset);
    } else {
      states.filter.addCovariance(
        bias,
        bias,
        (this.time - states.usedAt[bias]) * biasDriftVariance(this.tracer.obliquity),
      );
    }
    this.arcs[key] = observed.arc;
    states.usedAt[bias] = this.time;
    return true;
  }

  private restartBias(bias: i32, value: f64): void {
    this.states.filter.mean[bias] = value;
    this.states.filter.addCovariance(bias, bias, NEW_BIAS_VARIANCE);
  }

  private measure(observed: ObservedRay): void {
    const filter = this.states.filter;
    const bias = this.states.find(this.grid.cells + this.arcKey(observed));
    this.trace(observed.receiverM, observed.satelliteM);
    this.voxels.express(this.tracer.cells, this.row);
    this.row.add(bias, 1);
    const noiseVariance = phaseVariance(this.tracer.obliquity);
    filter.innovate(this.row, observed.phaseTec, noiseVariance);
    if (!(filter.innovationVariance > 0)) return;
    const ratio = square(filter.innovation) / filter.innovationVariance;
    const limit = square(SLIP_SIGMAS) * this.varianceFactor;
    if (filter.innovationVariance < NEW_BIAS_VARIANCE / 2) this.learnFactor(min(ratio, limit));
    if (ratio > limit) {
      this.restartBias(bias, observed.phaseTec - this.voxels.content(this.tracer.cells));
      filter.innovate(this.row, observed.phaseTec, noiseVariance);
    }
    filter.accept();
  }

  private learnFactor(ratio: f64): void {
    this.residuals = min(this.residuals + 1, FACTOR_MEMORY);
    this.varianceFactor = max(LEAST_FACTOR, this.varianceFactor + (ratio - this.varianceFactor) / this.residuals);
  }
}
