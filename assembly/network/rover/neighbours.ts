import { Baseline } from "../baseline/baseline";
import { Reference } from "../reference";
import { Station } from "../station";

/** More would add little, and a rover's cost would grow with the network. */
const MOST = 6;

/** The baselines of the reference stations that are nearest to a rover and have data, the nearest first. */
export class Neighbours {
  count: i32 = 0;
  private readonly baselines: StaticArray<Baseline | null> = new StaticArray<Baseline | null>(MOST + 1);

  at(index: i32): Baseline {
    return changetype<Baseline>(this.baselines[index]);
  }

  find(rover: Station, references: Array<Reference>): void {
    this.count = 0;
    for (let index = 0; index < references.length; index++) {
      const baseline = references[index].baseline;
      if (baseline.inView.count === 0) continue;
      const distanceM = rover.distanceTo(baseline.station);
      let place = this.count;
      for (; place > 0 && rover.distanceTo(this.at(place - 1).station) > distanceM; place--) {
        this.baselines[place] = this.baselines[place - 1];
      }
      this.baselines[place] = baseline;
      this.count = min(this.count + 1, MOST);
    }
  }
}
