// GLONASS strings (ICD 5.1, chapter 4).
import { minus, scaled } from "../geometry.js";
import type { WorldSettings } from "../scenario.js";
import { DAY_S, dateOf, HOUR_S, LEAP_S } from "../time.js";
import { positionOf } from "../world/orbit.js";
import type { Satellite } from "../world/satellite.js";
import { Bits } from "./bits.js";
import { type Message, predictedElements } from "./message.js";

/** GLONASS keeps Moscow time. */
export const GLONASS_LAG_S = LEAP_S - 3 * HOUR_S;
const RENEWAL_S = 1800;
const TB_UNIT_S = 900;
const DATA_BITS = 77;

/** Table 4.13 is a Hamming code: from the last one up, data bits take the positions that are no power of two. */
const POSITIONS = Array.from({ length: DATA_BITS + 7 }, (_, index) => index + 1)
  .filter((position) => (position & (position - 1)) !== 0)
  .reverse();

/** Adds the eight check bits to 77 data bits. */
export function withHammingCode(string: Bits): Bits {
  let checks = 0;
  let ones = 0;
  for (let bit = 0; bit < DATA_BITS; bit++) {
    if (string.get(bit, 1) === 0) continue;
    checks ^= POSITIONS[bit];
    ones++;
  }
  for (let bit = 0; bit < 7; bit++) ones += (checks >> bit) & 1;
  return string.put(ones, 1).put(checks, 7);
}

const stringNumbered = (number: number): Bits => new Bits().put(number, 5);
const finished = (string: Bits): Bits => withHammingCode(string.padTo(DATA_BITS));
const EMPTY_ALMANAC = Array.from({ length: 10 }, (_, index) => finished(stringNumbered(index + 6)));

/** The four-year interval since 1996, and the day in it, both counted from 1. */
function calendarOf(time: number): { interval: number; day: number } {
  const moscow = dateOf((time + LEAP_S) * 1000);
  const intervals = Math.floor((moscow.getUTCFullYear() - 1996) / 4);
  const sinceMs = moscow.getTime() - Date.UTC(1996 + 4 * intervals, 0, 1);
  return { interval: intervals + 1, day: Math.floor(sinceMs / 1000 / DAY_S) + 1 };
}

/** Velocity, acceleration and position along each axis. The simulated orbits feel no Sun or Moon. */
function stateVector(satellite: Satellite, time: number, settings: WorldSettings): Bits[] {
  const orbit = predictedElements(satellite, time, settings);
  const positionKm = scaled(positionOf(orbit, 0), 1e-3);
  const velocityKmS = scaled(minus(positionOf(orbit, 0.5), positionOf(orbit, -0.5)), 1e-3);
  return [0, 1, 2].map((axis) =>
    new Bits().signed(velocityKmS[axis], 24, -20).zeros(5).signed(positionKm[axis], 27, -11),
  );
}

export const GLONASS_STRINGS: Message = {
  lagS: GLONASS_LAG_S,
  frameS: 2,
  renewalS: RENEWAL_S,
  issue(satellite, since, settings) {
    const tb = since + RENEWAL_S / 2;
    const [x, y, z] = stateVector(satellite, tb + GLONASS_LAG_S, settings);
    const { biasS, drift } = satellite.predictedClock(tb + GLONASS_LAG_S);
    const { interval, day } = calendarOf(tb);
    const fourth = stringNumbered(4).signed(-biasS, 22, -30).signed(satellite.groupDelaysS[0], 5, -30).zeros(20);
    const steady = [
      stringNumbered(2)
        .zeros(3)
        .put(1, 1)
        .put((tb % DAY_S) / TB_UNIT_S, 7)
        .zeros(5)
        .append(y),
      stringNumbered(3).put(1, 1).signed(drift, 11, -40).zeros(4).append(z),
      fourth.put(2, 4).zeros(3).put(day, 11).put(satellite.design.number, 5).put(1, 2),
      stringNumbered(5).put(day, 11).zeros(33).put(interval, 5),
    ].map(finished);
    steady.push(...EMPTY_ALMANAC);
    return (time, index) => {
      if (index > 0) return steady[index - 1];
      const first = stringNumbered(1)
        .zeros(2)
        .put(1, 2)
        .put(Math.floor((time % DAY_S) / HOUR_S), 5);
      return finished(first.put((time % HOUR_S) / 30, 7).append(x));
    };
  },
};
