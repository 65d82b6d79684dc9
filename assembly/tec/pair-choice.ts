import { CONSTELLATIONS, frequencyHz, GLONASS, SATELLITES_PER_SYSTEM } from "../contract/constellations";
import { MEAS_CHANNEL } from "../contract/layout";
import { ORBIT_CHANNEL } from "../contract/orbit-layout";
import { broadcastValue } from "../gnss/orbits";
import { bestOnBand, epoch, findSignal, hasLostLock, isComplete, signalAt } from "./measurements";
import { bandOf, Pair } from "./pair";
import { digitAt } from "./preferences";

const FIRST_PATIENCE_S: f64 = 120;

/** Keeps a satellite on one pair of signals: it leaves one that is gone, and waits before it takes a better one. */
export class PairChoice {
  /** This epoch's two measurements, as offsets in `epoch`. */
  first: i32 = 0;
  second: i32 = 0;
  /** A receiver's loss of lock stays here until the arc has acted on it. */
  lostLock: bool = false;
  private channel: f64 = NaN;
  private betterSince: f64 = NaN;
  private patienceS: f64 = FIRST_PATIENCE_S;

  /** Finds the measurements to use; false if the satellite has no pair now. `continuing`: an arc is under way. */
  choose(satellite: i32, current: Pair, continuing: bool, time: f64): bool {
    const keptFirst = findSignal(satellite, current.signal1);
    const keptSecond = findSignal(satellite, current.signal2);
    if (hasLostLock(keptFirst) || hasLostLock(keptSecond)) this.lostLock = true;
    if (!this.findBest(satellite)) return false;
    if (!continuing) this.patienceS = FIRST_PATIENCE_S;
    const canKeep = continuing && isComplete(keptFirst) && isComplete(keptSecond);
    if (!canKeep || (this.first === keptFirst && this.second === keptSecond)) {
      this.betterSince = NaN;
    } else if (time - this.betterSince >= this.patienceS) {
      // A better signal that keeps dropping out is trusted less each time.
      this.patienceS *= 4;
    } else {
      if (isNaN(this.betterSince)) this.betterSince = time;
      this.first = keptFirst;
      this.second = keptSecond;
    }
    return true;
  }

  /** In place of `choose`, for an arc whose signals are where they were an epoch ago. False if `choose` is needed. */
  @inline
  repeat(): bool {
    if (!isNaN(this.betterSince)) return false;
    if (hasLostLock(this.first) || hasLostLock(this.second)) this.lostLock = true;
    return true;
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

  private findBest(satellite: i32): bool {
    const system = satellite / SATELLITES_PER_SYSTEM;
    const pairs = CONSTELLATIONS[system].bandPairs;
    for (let i = 0; i < pairs.length; i += 3) {
      this.first = bestOnBand(satellite, digitAt(pairs, i));
      this.second = bestOnBand(satellite, digitAt(pairs, i + 1));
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
