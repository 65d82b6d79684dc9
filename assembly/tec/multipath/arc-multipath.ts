import * as report from "../../../host/model/report-layout";
import { SATELLITES_PER_SYSTEM } from "../../../host/model/signals";
import { square } from "../../math/scalar";
import { Look } from "../look";
import { SAMPLE_S, settings } from "../station";
import { expectedM, learn, placeOf, score, trustOf } from "./model";

/** Samples wait half an hour or more before they reach the model, so that none corrects its own neighbours. */
const HELD_SAMPLES = 120;
/** The mean of a shorter arc still holds much of the multipath itself. */
const FEWEST_SAMPLES: f64 = 20;
/** MP1 and MP2 count the epochs above 10 degrees. */
const LOWEST_SINE: f64 = 0.1736;

class Moments {
  count: f64 = 0;
  private sum: f64 = 0;
  private squares: f64 = 0;

  restart(): void {
    this.count = 0;
    this.sum = 0;
    this.squares = 0;
  }

  add(value: f64, weight: f64 = 1): void {
    this.count += weight;
    this.sum += weight * value;
    this.squares += weight * square(value);
  }

  mean(): f64 {
    return this.sum / this.count;
  }

  deviation(): f64 {
    return this.count < 2 ? NaN : sqrt(max(this.squares - square(this.sum) / this.count, 0) / (this.count - 1));
  }
}

class CodeMultipath {
  /** The arc's first value; everything else counts from it. */
  originM: f64 = NaN;
  readonly raw: Moments = new Moments();
  readonly filtered: Moments = new Moments();
  /** The arc's level, weighted by elevation. */
  readonly level: Moments = new Moments();
  readonly sample: Moments = new Moments();
  readonly held: StaticArray<f32> = new StaticArray<f32>(HELD_SAMPLES);

  restart(): void {
    this.originM = NaN;
    this.raw.restart();
    this.filtered.restart();
    this.level.restart();
    this.sample.restart();
  }

  add(valueM: f64, correctionM: f64, quality: f64): void {
    if (isNaN(this.originM)) this.originM = valueM;
    const relativeM = valueM - this.originM;
    this.sample.add(relativeM);
    this.level.add(relativeM - correctionM, square(quality));
    if (quality < LOWEST_SINE) return;
    this.raw.add(relativeM);
    this.filtered.add(relativeM - correctionM);
  }

  hold(index: i32): void {
    this.held[index] = f32(this.sample.mean());
  }

  foundM(index: i32): f64 {
    return f64(this.held[index]) - this.level.mean();
  }
}

/** Measures an arc's code multipath, corrects it from the model, and teaches the model. */
export class ArcMultipath {
  /** To subtract from this epoch's codes. */
  correction1M: f64 = 0;
  correction2M: f64 = 0;
  private readonly first: CodeMultipath = new CodeMultipath();
  private readonly second: CodeMultipath = new CodeMultipath();
  private readonly places: StaticArray<f64> = new StaticArray<f64>(HELD_SAMPLES);
  private heldCount: i32 = 0;
  private samples: f64 = 0;
  /** Of the sample under way, which runs from one 30-second mark to the next. */
  private place: f64 = NaN;

  restart(): void {
    this.first.restart();
    this.second.restart();
    this.heldCount = 0;
    this.samples = 0;
    this.place = NaN;
    this.correction1M = 0;
    this.correction2M = 0;
  }

  add(satellite: i32, look: Look, time: f64, multipath1M: f64, multipath2M: f64, sampling: bool): void {
    if (sampling && settings.calibrating) {
      const system = satellite / SATELLITES_PER_SYSTEM;
      this.finishSample(system);
      this.place = placeOf(satellite, look, time + SAMPLE_S / 2);
      this.correction1M = trustOf(system, 0) * expectedM(this.place, 0);
      this.correction2M = trustOf(system, 1) * expectedM(this.place, 1);
    }
    this.first.add(multipath1M, this.correction1M, look.quality());
    this.second.add(multipath2M, this.correction2M, look.quality());
  }

  close(system: i32, arcReport: StaticArray<f64>): void {
    this.finishSample(system);
    this.teach(system);
    arcReport[report.ARC_MP1_M] = this.first.raw.deviation();
    arcReport[report.ARC_MP2_M] = this.second.raw.deviation();
    arcReport[report.ARC_MP1_FILTERED_M] = this.first.filtered.deviation();
    arcReport[report.ARC_MP2_FILTERED_M] = this.second.filtered.deviation();
  }

  private finishSample(system: i32): void {
    if (!isNaN(this.place) && this.first.sample.count > 0) {
      this.first.hold(this.heldCount);
      this.second.hold(this.heldCount);
      this.places[this.heldCount++] = this.place;
      this.samples++;
    }
    this.first.sample.restart();
    this.second.sample.restart();
    if (this.heldCount === HELD_SAMPLES) this.teach(system, HELD_SAMPLES / 2);
  }

  /** Hands the oldest samples to the model, and keeps the newest `kept`. */
  private teach(system: i32, kept: i32 = 0): void {
    const count = this.heldCount - kept;
    if (this.samples >= FEWEST_SAMPLES) {
      for (let i = 0; i < count; i++) score(system, this.places[i], this.first.foundM(i), this.second.foundM(i));
      for (let i = 0; i < count; i++) learn(this.places[i], this.first.foundM(i), this.second.foundM(i));
    }
    this.places.copyWithin(0, count);
    this.first.held.copyWithin(0, count);
    this.second.held.copyWithin(0, count);
    this.heldCount = kept;
  }
}
