// One update's rays, and the choice of the stations whose rays are used.
import { MAX_ROWS } from "../../contract/layout";
import { MAX_STATIONS } from "../../contract/network-layout";
import { Vector } from "../../math/vector";

/** The cost grows with the cube of the arcs, while stations that share their voxels add little. */
const MAX_FEEDERS = 24;
/** A feeder that is silent for this long gives up its place, as its arcs do. */
export const ARC_MEMORY_S: f64 = 600;

export class ObservedRay {
  station: i32 = 0;
  satellite: i32 = 0;
  arc: i32 = 0;
  /** Without the plasmasphere; and without the waves, once they have been fitted. */
  phaseTec: f64 = 0;
  used: bool = false;
  readonly receiverM: Vector = new Vector();
  readonly satelliteM: Vector = new Vector();
}

export class ObservedRays {
  count: i32 = 0;
  /** The stations whose rays are used. */
  feeders: i32 = 0;
  private readonly items: StaticArray<ObservedRay> = new StaticArray<ObservedRay>(MAX_STATIONS * MAX_ROWS);
  /** By station: one of its rays in this update or -1, and when it last fed the filter. */
  private readonly sample: StaticArray<i32> = new StaticArray<i32>(MAX_STATIONS);
  private readonly fedAt: StaticArray<f64> = new StaticArray<f64>(MAX_STATIONS).fill(-Infinity);
  private readonly offset: Vector = new Vector();

  constructor() {
    for (let index = 0; index < this.items.length; index++) this.items[index] = new ObservedRay();
  }

  at(index: i32): ObservedRay {
    return this.items[index];
  }

  get full(): bool {
    return this.count === this.items.length;
  }

  /** Sets `used`. Feeders keep their places, and a free place goes to the station farthest from them all. */
  chooseFeeders(gpsTime: f64): void {
    this.sample.fill(-1);
    for (let index = 0; index < this.count; index++) this.sample[this.items[index].station] = index;
    let feeders = 0;
    for (let station = 0; station < MAX_STATIONS; station++) {
      if (gpsTime - this.fedAt[station] > ARC_MEMORY_S) continue;
      feeders++;
      if (this.sample[station] >= 0) this.fedAt[station] = gpsTime;
    }
    for (; feeders < MAX_FEEDERS; feeders++) {
      const station = this.farthestIdle(gpsTime);
      if (station < 0) break;
      this.fedAt[station] = gpsTime;
    }
    this.feeders = feeders;
    for (let index = 0; index < this.count; index++) {
      this.items[index].used = this.fedAt[this.items[index].station] === gpsTime;
    }
  }

  private farthestIdle(gpsTime: f64): i32 {
    let farthest = -1;
    let farthestM: f64 = -1;
    for (let station = 0; station < MAX_STATIONS; station++) {
      if (this.sample[station] < 0 || this.fedAt[station] === gpsTime) continue;
      const distanceM = this.distanceToFeeders(this.items[this.sample[station]].receiverM, gpsTime);
      if (distanceM <= farthestM) continue;
      farthest = station;
      farthestM = distanceM;
    }
    return farthest;
  }

  private distanceToFeeders(receiverM: Vector, gpsTime: f64): f64 {
    let nearestM = Infinity;
    for (let station = 0; station < MAX_STATIONS; station++) {
      if (this.fedAt[station] !== gpsTime) continue;
      this.offset.setSum(this.items[this.sample[station]].receiverM, receiverM, -1);
      nearestM = min(nearestM, this.offset.length());
    }
    return nearestM;
  }
}
