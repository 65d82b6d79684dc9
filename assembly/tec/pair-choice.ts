import { CONSTELLATIONS, frequencyHz, GLONASS, SATELLITES_PER_SYSTEM } from "../contract/constellations";
import { MEAS_CHANNEL } from "../contract/layout";
import { ORBIT_CHANNEL } from "../contract/orbit-layout";
import { broadcastValue } from "../gnss/orbits";
import { bestOnBand, epoch, findSignal, hasLostLock, isComplete, nextOnBand, signalAt } from "./measurements";
import { bandOf, Pair } from "./pair";
import { digitAt } from "./preferences";
import { EpochRate } from "./rate";
import { SlippingSignals } from "./slipping";

const FIRST_PATIENCE_S: f64 = 120;
/** A satellite that was away for less than this returns to the pair that it had. */
const RETURN_S: f64 = 300;
/** A pair that keeps dropping out is left once it has cost this share of the time, and a longest gap or some epochs more. */
const MOST_WAITED_EPOCHS: f64 = 5;
const MOST_WAITED_SHARE: f64 = 0.15;

/** Keeps a satellite on one pair of signals: it waits for one that drops out, and before it takes a better one. */
export class PairChoice {
  /** This epoch's two measurements, as offsets in `epoch`. */
  first: i32 = 0;
  second: i32 = 0;
  /** A receiver's loss of lock stays here until the arc has acted on it. */
  lostLock1: bool = false;
  lostLock2: bool = false;
  readonly slipping: SlippingSignals = new SlippingSignals();
  /** Whether the last `choose` failed only because it waits for the current pair to return. */
  waiting: bool = false;
  private leaving: bool = false;
  private channel: f64 = NaN;
  private betterSince: f64 = NaN;
  private patienceS: f64 = FIRST_PATIENCE_S;
  /** The time lately spent in waiting, as of `waitedAt`. */
  private waitedS: f64 = 0;
  private waitedAt: f64 = 0;

  /** Finds the measurements to use; false if the satellite has no pair now. `awayS`: the time since its last pair. */
  choose(satellite: i32, current: Pair, awayS: f64, time: f64, rate: EpochRate): bool {
    const keptFirst = findSignal(satellite, current.signal1);
    const keptSecond = findSignal(satellite, current.signal2);
    this.noteLock(keptFirst, keptSecond);
    this.waiting = false;
    if (!this.findBest(satellite, time) && !this.findBest(satellite, NaN)) return false;
    const recent = awayS > 0 && awayS < max(RETURN_S, 2.5 * rate.intervalS);
    if (!recent) this.patienceS = FIRST_PATIENCE_S;
    const wanted = recent && !this.leaving;
    this.leaving = false;
    if (!wanted || (this.first === keptFirst && this.second === keptSecond)) {
      this.betterSince = NaN;
    } else if (!isComplete(keptFirst) || !isComplete(keptSecond)) {
      this.betterSince = NaN;
      this.waiting = this.wait(awayS, time, rate);
    } else if (time - this.betterSince >= this.patienceS) {
      // A better signal that keeps dropping out is trusted less each time.
      this.patienceS *= 4;
    } else {
      if (isNaN(this.betterSince)) this.betterSince = time;
      this.first = keptFirst;
      this.second = keptSecond;
    }
    return !this.waiting;
  }

  /** In place of `choose`, for an arc whose signals are where they were an epoch ago. False if `choose` is needed. */
  @inline
  repeat(): bool {
    if (this.leaving || !isNaN(this.betterSince)) return false;
    this.noteLock(this.first, this.second);
    return true;
  }

  /** Whether the satellite has a pair without its resting signals. If so, the next epoch takes it. */
  canAvoidResting(satellite: i32, time: f64): bool {
    const first = this.first;
    const second = this.second;
    const found = this.findBest(satellite, time);
    this.first = first;
    this.second = second;
    this.leaving = found;
    return found;
  }

  @inline
  private noteLock(first: i32, second: i32): void {
    if (hasLostLock(first)) this.lostLock1 = true;
    if (hasLostLock(second)) this.lostLock2 = true;
  }

  /** Another pair has other biases, so a few records are worth losing while the arc can still go on. */
  private wait(awayS: f64, time: f64, rate: EpochRate): bool {
    this.waitedS = max(this.waitedS - MOST_WAITED_SHARE * abs(time - this.waitedAt), 0) + rate.intervalS;
    this.waitedAt = time;
    const affordable = this.waitedS <= max(rate.longestGapS, MOST_WAITED_EPOCHS * rate.intervalS);
    return affordable && awayS + rate.intervalS <= rate.longestGapS;
  }

  /** Whether the chosen measurements are of this pair. */
  matches(satellite: i32, pair: Pair): bool {
    if (signalAt(this.first) !== pair.signal1 || signalAt(this.second) !== pair.signal2) return false;
    return (
      satellite / SATELLITES_PER_SYSTEM !== GLONASS || this.frequencyOf(satellite, this.first) === pair.frequency1Hz
    );
  }

  describe(satellite: i32, pair: Pair): void {
    const first = this.first;
    const second = this.second;
    pair.set(
      signalAt(first),
      signalAt(second),
      this.frequencyOf(satellite, first),
      this.frequencyOf(satellite, second),
    );
  }

  private frequencyOf(satellite: i32, offset: i32): f64 {
    return frequencyHz(satellite / SATELLITES_PER_SYSTEM, bandOf(signalAt(offset)), this.channel);
  }

  private bestInService(satellite: i32, band: i32, time: f64): i32 {
    let offset = bestOnBand(satellite, band);
    while (offset > 0 && this.slipping.isResting(signalAt(offset), time)) offset = nextOnBand(satellite, offset);
    return offset;
  }

  /** Of the signals that do not rest at this time; of all, if it is NaN. */
  private findBest(satellite: i32, time: f64): bool {
    const system = satellite / SATELLITES_PER_SYSTEM;
    const pairs = CONSTELLATIONS[system].bandPairs;
    for (let i = 0; i < pairs.length; i += 3) {
      this.first = this.bestInService(satellite, digitAt(pairs, i), time);
      this.second = this.bestInService(satellite, digitAt(pairs, i + 1), time);
      if (this.first > 0 && this.second > 0 && (system !== GLONASS || this.findChannel(satellite))) return true;
    }
    return false;
  }

  private findChannel(satellite: i32): bool {
    let channel = epoch[this.first + MEAS_CHANNEL];
    if (!(abs(channel) <= 24)) channel = broadcastValue(satellite, ORBIT_CHANNEL);
    if (abs(channel) <= 24) this.channel = channel;
    return !isNaN(this.frequencyOf(satellite, this.first));
  }
}
