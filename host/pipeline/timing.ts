import type { Klobuchar } from "../model/orbits.js";
import { LEAP_TABLE_VALID_UNTIL, leapSecondsAt, utcText } from "../model/time.js";

/** Time tags may sit this far from a multiple of the interval, unless epochs come closer together than that. */
const TAG_TOLERANCE_S = 0.1;

/** Picks the epochs at multiples of an interval in GPS time, each multiple once. */
export class Decimator {
  private previous = Number.NaN;
  private lastMultiple = Number.NaN;

  constructor(private readonly intervalS: number) {}

  takes(time: number): boolean {
    if (this.intervalS === 0) return true;
    const toleranceS = Math.min(TAG_TOLERANCE_S, Math.abs(time - this.previous) / 2 || TAG_TOLERANCE_S / 4);
    this.previous = time;
    const multiple = Math.round(time / this.intervalS);
    if (multiple === this.lastMultiple || Math.abs(time - multiple * this.intervalS) > toleranceS) return false;
    this.lastMultiple = multiple;
    return true;
  }
}

/** GPS time as UTC: by the table as far as it is known, and after that by what the satellites say. */
export class UtcClock {
  broadcastLeapSeconds = 0;

  text = (time: number): string => {
    const known = leapSecondsAt(time);
    const added = this.broadcastLeapSeconds - known;
    return utcText(time, time > LEAP_TABLE_VALID_UNTIL && added > 0 && added <= 5 ? known + added : known);
  };
}

/** Orbit files for several days give their coefficients all at once, each with its time. */
export class KlobucharSchedule {
  private taken?: Klobuchar;
  private readonly waiting: { from: number; coefficients: Klobuchar }[] = [];

  get current(): Klobuchar | undefined {
    return this.taken ?? this.waiting[0]?.coefficients;
  }

  add(coefficients: Klobuchar, from = -Infinity): void {
    this.waiting.splice(this.waiting.findLastIndex((entry) => entry.from <= from) + 1, 0, { from, coefficients });
  }

  /** The coefficients for this time, if they differ from the last ones given. */
  due(time: number): Klobuchar | undefined {
    let next: Klobuchar | undefined;
    while (this.waiting.length > 0 && (this.waiting[0].from <= time || !this.taken)) {
      next = this.waiting.shift()?.coefficients;
      this.taken = next;
    }
    return next;
  }
}
