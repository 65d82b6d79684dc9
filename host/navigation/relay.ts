import type { DecoderSink } from "../model/decoder.js";
import type { Ephemeris, Klobuchar } from "../model/orbits.js";
import { DAY_S, LEAP_TABLE_VALID_UNTIL, leapSecondsAt, nearestTime, WEEK_S } from "../model/time.js";
import { StreamClock } from "./stream-clock.js";

type NavigationSink = Pick<DecoderSink, "onEphemeris" | "onKlobuchar" | "onLeapSeconds">;

/** The leap seconds that a satellite broadcasts: the count now, and from the end of which day the next one holds. */
interface LeapSchedule {
  current: number;
  /** Modulo 256. */
  week: number;
  /** 1 is Sunday. */
  day: number;
  next: number;
}

const MAX_LEAP_SECONDS = 60;

function isInRange(value: unknown): boolean {
  return Array.isArray(value) ? value.every(isInRange) : typeof value !== "number" || Math.abs(value) < 1e10;
}

function isSound(ephemeris: Ephemeris): boolean {
  if (!Object.values(ephemeris).every(isInRange)) return false;
  if (ephemeris.kind === "kepler") {
    return (
      ephemeris.sqrtA > 4000 && ephemeris.sqrtA < 7000 && ephemeris.eccentricity >= 0 && ephemeris.eccentricity < 0.5
    );
  }
  // GLONASS's orbits are near circles, which strings of two different ephemerides seldom make.
  const { positionM, velocityMps } = ephemeris;
  const radiusM = Math.hypot(...positionM);
  const climbMps = positionM.reduce((sum, metres, axis) => sum + metres * velocityMps[axis], 0) / radiusM;
  return radiusM > 2.5e7 && radiusM < 2.6e7 && Math.abs(climbMps) < 50 && Math.hypot(...velocityMps) < 6000;
}

/** What tells two ephemerides apart, whether they came as raw bits or in a receiver's rounded numbers. */
function identity(ephemeris: Ephemeris): string {
  return ephemeris.kind === "kepler"
    ? `${ephemeris.toe} ${ephemeris.toc} ${ephemeris.iode} ${ephemeris.health} ${ephemeris.m0.toFixed(7)} ${Math.round(ephemeris.groupDelay1S * 1e11)}`
    : `${ephemeris.toe} ${ephemeris.health} ${ephemeris.channel} ${ephemeris.positionM.map(Math.round)}`;
}

/** Hands on navigation data that is possible and new, from whichever message it came. */
export class NavigationRelay {
  readonly clock = new StreamClock();
  private readonly identities = new Map<string, string>();
  private lastKlobuchar = "";
  /** The count of leap seconds that was last handed on. */
  leapCount = Number.NaN;

  constructor(private readonly sink: NavigationSink) {}

  ephemeris(ephemeris: Ephemeris): void {
    const key = `${ephemeris.satellite} ${ephemeris.kind === "kepler" ? ephemeris.message : ""}`;
    const id = identity(ephemeris);
    if (this.identities.get(key) === id || !isSound(ephemeris)) return;
    this.identities.set(key, id);
    this.sink.onEphemeris(ephemeris);
  }

  /** For messages that give only part of their date: `read` waits until the stream has given the rest. */
  ephemerisOnceDated(satellite: number, read: () => Ephemeris): void {
    this.clock.whenKnown(`pages ${satellite}`, () => this.ephemeris(read()));
  }

  klobuchar(coefficients: Klobuchar): void {
    const values = [...coefficients.alpha, ...coefficients.beta];
    const id = values.join();
    if (id === this.lastKlobuchar || !values.every((value) => Math.abs(value) < 1e7)) return;
    this.lastKlobuchar = id;
    this.sink.onKlobuchar(coefficients, Number.isNaN(this.clock.now) ? undefined : this.clock.now);
  }

  leapSeconds(count: number): void {
    if (count === this.leapCount || count <= 0 || count > MAX_LEAP_SECONDS) return;
    this.leapCount = count;
    this.sink.onLeapSeconds(count);
  }

  /** IS-GPS-200, 20.3.3.5.2.4. Satellites go on sending the old count as current for a while after the leap. */
  leapSchedule({ current, week, day, next }: LeapSchedule): void {
    const now = this.clock.now;
    if (current === next) this.leapSeconds(current);
    else if (!Number.isNaN(now)) {
      this.leapSeconds(now < nearestTime(week * WEEK_S + day * DAY_S + next, 256 * WEEK_S, now) ? current : next);
    }
  }

  /** GPS minus UTC, which GLONASS's times need: from the table, or past its end from the stream. */
  leapSecondsAt(time: number): number {
    return time > LEAP_TABLE_VALID_UNTIL && this.leapCount > leapSecondsAt(time) ? this.leapCount : leapSecondsAt(time);
  }
}
