// The last hour of the arcs' phases, as second differences in time. Those hold no bias and little of the background.
import { square } from "../../../math/scalar";
import { ObservedRay } from "../observed-rays";
import { LayerCrossing } from "./plane";

export const INTERVAL_S: f64 = 240;
const EPOCHS = 16;
export const MAX_ARCS = 96;
export const MAX_DIFFERENCES = MAX_ARCS * EPOCHS;

export class PhaseSample {
  readonly crossing: LayerCrossing = new LayerCrossing();
  phaseTec: f64 = 0;
  /** Samples of one unbroken arc have the same. */
  arc: i32 = 0;
}

/** A sample less the line through its neighbours in time. */
export class SecondDifference {
  earlier: i32 = 0;
  middle: i32 = 0;
  later: i32 = 0;
  earlierShare: f64 = 0.5;
  tec: f64 = 0;
  /** Set by the fit. */
  residualTec: f64 = 0;
  weight: f64 = 0;

  of(earlier: f64, middle: f64, later: f64): f64 {
    return middle - later - this.earlierShare * (earlier - later);
  }
}

export class PhaseHistory {
  /** A ring of EPOCHS for each slot. */
  readonly samples: StaticArray<PhaseSample> = new StaticArray<PhaseSample>(MAX_DIFFERENCES);
  readonly differences: StaticArray<SecondDifference> = new StaticArray<SecondDifference>(MAX_DIFFERENCES);
  count: i32 = 0;
  /** From the oldest of the differences to the newest. */
  spanS: f64 = 0;
  /** By slot: whose ray it follows, and when it last did. */
  private readonly stations: StaticArray<i32> = new StaticArray<i32>(MAX_ARCS);
  private readonly satellites: StaticArray<i32> = new StaticArray<i32>(MAX_ARCS);
  private readonly usedAt: StaticArray<f64> = new StaticArray<f64>(MAX_ARCS);
  private readonly receiverArcs: StaticArray<i32> = new StaticArray<i32>(MAX_ARCS);
  private readonly arcs: StaticArray<i32> = new StaticArray<i32>(MAX_ARCS);
  private arcsStarted: i32 = 0;

  constructor() {
    for (let index = 0; index < MAX_DIFFERENCES; index++) {
      this.samples[index] = new PhaseSample();
      this.differences[index] = new SecondDifference();
    }
    this.clear();
  }

  clear(): void {
    for (let index = 0; index < MAX_DIFFERENCES; index++) this.samples[index].crossing.time = NaN;
    this.usedAt.fill(-Infinity);
  }

  /** Stores the ray's phase, and returns the crossing to fill in; null if its station has `quota` arcs already. */
  add(ray: ObservedRay, time: f64, quota: i32): LayerCrossing | null {
    let slot = -1;
    let oldest = 0;
    let own = 0;
    for (let index = 0; index < MAX_ARCS; index++) {
      if (this.usedAt[index] < this.usedAt[oldest]) oldest = index;
      if (this.stations[index] !== ray.station || !this.isOpen(index, time)) continue;
      own++;
      if (this.satellites[index] === ray.satellite) slot = index;
    }
    if (slot < 0 && (own >= quota || this.isOpen(oldest, time))) return null;
    const continues = slot >= 0 && this.receiverArcs[slot] === ray.arc;
    if (slot < 0) slot = oldest;
    if (!continues) this.arcs[slot] = ++this.arcsStarted;
    this.stations[slot] = ray.station;
    this.satellites[slot] = ray.satellite;
    this.receiverArcs[slot] = ray.arc;
    this.usedAt[slot] = time;
    const sample = this.samples[indexOf(slot, time)];
    sample.phaseTec = ray.phaseTec;
    sample.arc = this.arcs[slot];
    return sample.crossing;
  }

  /** Forms the differences of the hour that ends at `time`. */
  difference(time: f64): void {
    this.count = 0;
    this.spanS = 0;
    for (let slot = 0; slot < MAX_ARCS; slot++) {
      for (let age = 1; age < EPOCHS - 1; age++) {
        const middleTime = time - age * INTERVAL_S;
        const difference = this.differences[this.count];
        difference.earlier = indexOf(slot, middleTime - INTERVAL_S);
        difference.middle = indexOf(slot, middleTime);
        difference.later = indexOf(slot, middleTime + INTERVAL_S);
        if (!this.complete(difference, middleTime)) continue;
        this.spanS = max(this.spanS, (age - 1) * INTERVAL_S);
        this.count++;
      }
    }
  }

  crossingOf(difference: SecondDifference): LayerCrossing {
    return this.samples[difference.middle].crossing;
  }

  private isOpen(slot: i32, time: f64): bool {
    return epochOf(time) - epochOf(this.usedAt[slot]) <= 1;
  }

  /** False unless the three samples are of one arc, and of this hour. */
  private complete(difference: SecondDifference, middleTime: f64): bool {
    const earlier = this.samples[difference.earlier];
    const middle = this.samples[difference.middle];
    const later = this.samples[difference.later];
    const spanS = later.crossing.time - earlier.crossing.time;
    const isCurrent = epochOf(middle.crossing.time) === epochOf(middleTime) && square(spanS / INTERVAL_S - 2) < 1;
    if (!isCurrent || earlier.arc !== middle.arc || later.arc !== middle.arc) return false;
    difference.earlierShare = (later.crossing.time - middle.crossing.time) / spanS;
    difference.tec = difference.of(earlier.phaseTec, middle.phaseTec, later.phaseTec);
    return true;
  }
}

export function epochOf(time: f64): f64 {
  return floor(time / INTERVAL_S);
}

function indexOf(slot: i32, time: f64): i32 {
  return slot * EPOCHS + (i32(epochOf(time)) & (EPOCHS - 1));
}
