import { SATELLITES_PER_SYSTEM } from "../../contract/constellations";
import * as report from "../../contract/report-layout";
import { untouchedArray } from "../../math/kernels";
import { square } from "../../math/scalar";
import { Look } from "../look";
import { Ranges } from "../pair";
import { expectedM, gainOf, learn, placeOf, score } from "./model";

/** Samples wait half an hour or more before they reach the model, so that none corrects its own neighbours. */
const HELD_SAMPLES = 120;
/** The mean of a shorter arc still holds much of the multipath itself. */
const FEWEST_SAMPLES: f64 = 20;
/** MP1 and MP2 count the epochs above 10 degrees. */
const LOWEST_SINE: f64 = 0.1736;
/** A sample this far from the arc's level is a fault. It would shift that level, and so teach the model a whole pass wrong. */
const WILD_M: f64 = 10;

class Moments {
  count: f64 = 0;
  private sum: f64 = 0;
  private squares: f64 = 0;

  restart(): void {
    this.count = 0;
    this.sum = 0;
    this.squares = 0;
  }

  @inline
  add(value: f64): void {
    this.count++;
    this.sum += value;
    this.squares += square(value);
  }

  /** Adds all of another's values, each less `shift` and with this weight. */
  include(other: Moments, shift: f64, weight: f64): void {
    this.count += weight * other.count;
    this.sum += weight * (other.sum - shift * other.count);
    this.squares += weight * (other.squares - shift * (2 * other.sum - shift * other.count));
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
  readonly held: StaticArray<f32> = untouchedArray<f32>(HELD_SAMPLES);

  restart(originM: f64): void {
    this.originM = originM;
    this.raw.restart();
    this.filtered.restart();
    this.level.restart();
    this.sample.restart();
  }

  isWild(): bool {
    return abs(this.sample.mean() - this.level.mean()) > WILD_M;
  }

  finishSample(correctionM: f64, quality: f64, sound: bool): void {
    if (sound) this.level.include(this.sample, correctionM, square(quality));
    if (quality >= LOWEST_SINE) {
      this.raw.include(this.sample, 0, 1);
      this.filtered.include(this.sample, correctionM, 1);
    }
    this.sample.restart();
  }

  hold(index: i32): void {
    this.held[index] = f32(this.sample.mean());
  }

  observedM(index: i32): f64 {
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
  private readonly places: StaticArray<f64> = untouchedArray<f64>(HELD_SAMPLES);
  private heldCount: i32 = 0;
  private samples: f64 = 0;
  /** Of the sample under way, which runs from one 30-second mark to the next. */
  private place: f64 = NaN;
  private quality: f64 = 0;

  restart(ranges: Ranges): void {
    this.first.restart(ranges.multipath1M);
    this.second.restart(ranges.multipath2M);
    this.heldCount = 0;
    this.samples = 0;
  }

  beginSample(satellite: i32, look: Look): void {
    const system = satellite / SATELLITES_PER_SYSTEM;
    this.finishSample(system);
    this.quality = look.quality;
    this.place = placeOf(satellite, look);
    this.correction1M = gainOf(system, 0) * expectedM(this.place, 0);
    this.correction2M = gainOf(system, 1) * expectedM(this.place, 1);
  }

  @inline
  add(ranges: Ranges): void {
    this.first.sample.add(ranges.multipath1M - this.first.originM);
    this.second.sample.add(ranges.multipath2M - this.second.originM);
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
    const sound = !this.first.isWild() && !this.second.isWild();
    if (sound && !isNaN(this.place) && this.first.sample.count > 0) {
      this.first.hold(this.heldCount);
      this.second.hold(this.heldCount);
      this.places[this.heldCount++] = this.place;
      this.samples++;
    }
    this.first.finishSample(this.correction1M, this.quality, sound);
    this.second.finishSample(this.correction2M, this.quality, sound);
    if (this.heldCount === HELD_SAMPLES) this.teach(system, HELD_SAMPLES / 2);
  }

  /** Hands the oldest samples to the model, and keeps the newest `kept`. */
  private teach(system: i32, kept: i32 = 0): void {
    const count = this.heldCount - kept;
    if (this.samples >= FEWEST_SAMPLES) {
      for (let i = 0; i < count; i++) score(system, this.places[i], this.first.observedM(i), this.second.observedM(i));
      for (let i = 0; i < count; i++) learn(this.places[i], this.first.observedM(i), this.second.observedM(i));
    }
    this.places.copyWithin(0, count);
    this.first.held.copyWithin(0, count);
    this.second.held.copyWithin(0, count);
    this.heldCount = kept;
  }
}
