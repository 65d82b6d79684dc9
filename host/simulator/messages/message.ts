// What the navigation messages have in common.
import { EARTH_RATE_RAD_S } from "../geometry.js";
import { Random } from "../random.js";
import type { WorldSettings } from "../scenario.js";
import { WEEK_S } from "../time.js";
import type { Elements } from "../world/orbit.js";
import type { Satellite } from "../world/satellite.js";
import type { Bits } from "./bits.js";

/** Every message repeats its ephemeris in this time. */
export const CYCLE_S = 30;

/** Gives the frame that starts at `time`, on the message's own scale, and is number `index` of its cycle. */
export type FrameMaker = (time: number, index: number) => Bits;

export interface Message {
  /** GPS time minus the scale on which this message's cycles start at multiples of `CYCLE_S`. */
  lagS: number;
  frameS: number;
  renewalS: number;
  /** Prepares the ephemeris that is on the air from `since`, on the message's own scale. */
  issue(satellite: Satellite, since: number, settings: WorldSettings): FrameMaker;
}

/** The true elements at a GPS time, as far off as a control segment's are: least in height, most along the track. */
export function predictedElements(satellite: Satellite, time: number, settings: WorldSettings): Elements {
  const elements = satellite.orbit.elementsAt(time);
  const random = new Random(settings.seed, "orbit error", satellite.design.name);
  // The error changes over hours, so one ephemeris's is much like the next one's.
  const errorM = (share: number) =>
    share * settings.orbitErrorM * Math.sin(random.angle() + time / random.between(5000, 10000));
  const { semiMajorM } = elements;
  return {
    ...elements,
    semiMajorM: semiMajorM + errorM(0.2),
    meanAnomaly: elements.meanAnomaly + errorM(1.2) / semiMajorM,
    inclination: elements.inclination + errorM(0.7) / semiMajorM,
    nodeLongitude: elements.nodeLongitude + errorM(0.5) / semiMajorM,
  };
}

/** The elements that depend on a system's constants and on its week. `toe` is on the system's own scale. */
export function broadcastTerms(elements: Elements, toe: number, gravityM3S2: number, earthRate = EARTH_RATE_RAD_S) {
  return {
    rootA: Math.sqrt(elements.semiMajorM),
    deltaN: elements.meanMotion - Math.sqrt(gravityM3S2 / elements.semiMajorM ** 3),
    node: elements.nodeLongitude + earthRate * (toe % WEEK_S),
    nodeRate: elements.nodeLongitudeRate + earthRate,
  };
}

/** Klobuchar's alpha and beta, the same in GPS, QZSS and BeiDou: a coarse likeness of the simulated ionosphere. */
export function putKlobuchar(bits: Bits, { tecLevel }: WorldSettings): Bits {
  const amplitudeS = Math.min(tecLevel * 6.5e-10, 1.1e-7);
  bits
    .scaled(amplitudeS, 8, -30)
    .put(1, 8)
    .scaled(-3 * amplitudeS, 8, -24)
    .put(0, 8);
  return bits.scaled(110592, 8, 11).put(1, 8).scaled(-131072, 8, 16).put(1, 8);
}

/** The last leap second, at the end of 2016: its GPS week and its day in that week. */
export const LAST_LEAP = { week: 1929, day: 7 };
