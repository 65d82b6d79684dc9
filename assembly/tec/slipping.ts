// Notices a signal that keeps slipping, and keeps its satellite off it for a while.
import { SIGNALS, TEC_SYSTEMS } from "../contract/constellations";

/** Slips of one signal that make it unfit, when older ones fade over this many epochs or seconds. */
const UNFIT_SLIPS: f64 = 4;
const FADE_EPOCHS: f64 = 20;
const SHORTEST_FADE_S: f64 = 300;
const FIRST_REST_S: f64 = 1800;
const LONGEST_REST_S: f64 = 86400;
const WARNING_PAUSE_S: f64 = 21600;

const warnedAt = new StaticArray<f64>(TEC_SYSTEMS * SIGNALS);

/** A fault of the receiver shows on every satellite, and one warning stands for all. */
export function isWarningDue(system: i32, signal: i32, time: f64): bool {
  if (abs(time - warnedAt[system * SIGNALS + signal]) < WARNING_PAUSE_S) return false;
  warnedAt[system * SIGNALS + signal] = time;
  return true;
}

class Rest {
  signal: i32 = 0;
  since: f64 = -Infinity;
  lengthS: f64 = 0;

  covers(signal: i32, time: f64): bool {
    return signal === this.signal && abs(time - this.since) < this.lengthS;
  }
}

export class SlippingSignals {
  private suspect: i32 = 0;
  private slips: f64 = 0;
  private slippedAt: f64 = 0;
  /** Two, because a band's next signal often slips as its first did. */
  private latest: Rest = new Rest();
  private earlier: Rest = new Rest();

  isResting(signal: i32, time: f64): bool {
    return this.latest.covers(signal, time) || this.earlier.covers(signal, time);
  }

  /** Counts a slip; `signal` is 0 if both may have slipped. True if the signal is unfit, and now rests. */
  count(signal: i32, time: f64, intervalS: f64): bool {
    this.slips *= Math.exp(-abs(time - this.slippedAt) / max(FADE_EPOCHS * intervalS, SHORTEST_FADE_S));
    this.slippedAt = time;
    if (this.slips < 1 && signal > 0 && signal !== this.suspect) {
      this.suspect = signal;
      this.slips = 0;
    }
    // Scintillation and trees break both signals, and another pair would do no better.
    this.slips = max(this.slips + (signal === this.suspect ? 1 : -1), 0);
    if (this.slips < UNFIT_SLIPS || signal === 0 || signal !== this.suspect) return false;
    this.slips = 0;
    if (!this.isResting(signal, time)) this.beginRest(signal, time);
    return true;
  }

  private beginRest(signal: i32, time: f64): void {
    const rest = this.latest.signal === signal ? this.latest : this.earlier;
    const relapsed = rest.signal === signal && time - rest.since < rest.lengthS + LONGEST_REST_S;
    rest.signal = signal;
    rest.since = time;
    rest.lengthS = relapsed ? min(4 * rest.lengthS, LONGEST_REST_S) : FIRST_REST_S;
    if (rest === this.latest) return;
    this.earlier = this.latest;
    this.latest = rest;
  }
}
