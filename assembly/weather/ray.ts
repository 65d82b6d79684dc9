// What is kept of each satellite from one 30-second sample to the next.
import { TEC_SATELLITES } from "../contract/constellations";
import { MAX_ROWS } from "../contract/layout";
import { SAMPLE_S } from "../tec/station";
import { Track } from "../tec/track";
import { History } from "./history";
import { Trend } from "./trend";

export class Ray {
  /** The rate of slant TEC over the last step, in TECU a minute. */
  rot: f64 = NaN;
  /** As of the last sample at which it was in the `sky`. */
  elevationDeg: f64 = NaN;
  verticalShare: f64 = NaN;
  readonly history: History = new History();
  private readonly trend: Trend = new Trend();
  private arc: i32 = -1;
  private time: f64 = NaN;
  private tec: f64 = NaN;

  constructor(readonly track: Track) {}

  sample(time: f64): void {
    const track = this.track;
    const stepS = time - this.time;
    const unbroken = track.arc === this.arc;
    if (unbroken && stepS < SAMPLE_S / 2) return;
    this.rot = unbroken ? ((track.phaseTec - this.tec) * 60) / stepS : NaN;
    if (unbroken) this.trend.add(track.phaseTec, time);
    else this.trend.restart(track.phaseTec, time);
    this.history.add(this.rot, max(nearest(stepS / SAMPLE_S), f64(stepS > 0)));
    this.arc = track.arc;
    this.time = time;
    this.tec = track.phaseTec;
  }

  /** Whether the last sample belongs to the arc that is running. */
  get current(): bool {
    return this.track.arc === this.arc;
  }

  @inline
  dtec(time: f64): f64 {
    return this.track.phaseTec - this.trend.at(time);
  }
}

export const rays = new StaticArray<Ray | null>(TEC_SATELLITES);

/** The rays that have a rate and a direction at the last sample, and are not too low. */
class Sky {
  count: i32 = 0;
  readonly rays: StaticArray<Ray> = new StaticArray<Ray>(MAX_ROWS);
}

export const sky = new Sky();

export function rayOf(track: Track): Ray {
  let ray = rays[track.satellite];
  if (ray === null) rays[track.satellite] = ray = new Ray(track);
  return ray;
}
