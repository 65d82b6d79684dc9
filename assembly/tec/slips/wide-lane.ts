import { clamp, greater } from "../../math/scalar";
import { Pair } from "../pair";
import { Jump } from "./jump";
import { mayHideSlip } from "./modelled";
import { Scatter, windowGain } from "./scatter";
import { RANGE_ALONE_M } from "./unmodelled";

const SETTLED_EPOCHS: f64 = 10;

/** Melbourne and Wübbena's combination against its mean. A slip moves it for good, and multipath for a while. */
export class WideLaneTest {
  residualM: f64 = 0;
  readonly scatter: Scatter = new Scatter();
  /** In the mean, and left out of it since it jumped. */
  epochs: f64 = 0;
  doubtfulEpochs: f64 = 0;
  /** Whether that jump can have been a slip which the phase tests did not see. */
  mayBeSlip: bool = false;
  meanM: f64 = 0;

  restart(wideLaneM: f64): void {
    this.meanM = wideLaneM;
    this.epochs = 1;
    this.doubtfulEpochs = 0;
  }

  isSettled(): bool {
    return this.epochs >= SETTLED_EPOCHS && this.doubtfulEpochs === 0;
  }

  /** Counts an epoch with a jump; true once that has lasted. Where the range vouches for the phases, it takes longer. */
  hasLasted(jump: Jump, pair: Pair, modelled: bool, intervalS: f64): bool {
    const vouched = abs(jump.rangeM) < RANGE_ALONE_M && 6 * jump.rangeSigmaM < 2 * pair.wideLaneM;
    if (this.doubtfulEpochs === 0) this.mayBeSlip = !(vouched && modelled) || mayHideSlip(jump, pair);
    const patience = vouched ? 60 / intervalS : clamp(3 / intervalS, 1, 20);
    return ++this.doubtfulEpochs > min(patience, max(this.epochs, 2));
  }

  @inline
  accept(wideLaneM: f64, stepS: f64): void {
    if (this.doubtfulEpochs > 0) return;
    const gain = 0.5 * windowGain(stepS);
    const residualM = wideLaneM - this.meanM;
    this.epochs++;
    this.scatter.add(residualM, gain);
    this.meanM += residualM * greater(1 / this.epochs, gain);
  }
}
