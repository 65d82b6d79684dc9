// GPS and QZSS LNAV subframes (IS-GPS-200, 20.3.2 to 20.3.5).
import type { WorldSettings } from "../scenario.js";
import { HOUR_S, LEAP_S, WEEK_S, weekOf } from "../time.js";
import type { Satellite } from "../world/satellite.js";
import { Bits, parityOf } from "./bits.js";
import { broadcastTerms, LAST_LEAP, type Message, predictedElements, putKlobuchar } from "./message.js";

const GRAVITY_M3_S2 = 3.986005e14;
const PREAMBLE = 0x8b;
const IONOSPHERE_PAGE_ID = 56;
/** Table 20-XIV, over D29 and D30 of the word before and the 24 data bits. */
const PARITY_MASKS = [0x2ec7cd2, 0x1763e69, 0x2bb1f34, 0x15d8f9a, 0x1aec7cd, 0x22dea27];

function parityBits(data: number, previous: number): number {
  const covered = ((previous & 3) << 24) | data;
  let parity = 0;
  for (const mask of PARITY_MASKS) parity = (parity << 1) | parityOf(covered & mask);
  return parity;
}

/** 240 data bits as ten words of 30, as both makes give them: a word sent inverted is turned back, parity included. */
export function withLnavParity(data: Bits): Bits {
  const subframe = new Bits();
  let previous = 0;
  for (let word = 0; word < 10; word++) {
    let bits = data.get(24 * word, 24);
    // Words 2 and 10 end in two bits chosen so that their last two parity bits are zero.
    if (word === 1 || word === 9) for (bits &= ~3; (parityBits(bits, previous) & 3) !== 0; ) bits++;
    const parity = parityBits(bits, previous);
    subframe.put(bits, 24).put(previous & 1 ? ~parity : parity, 6);
    previous = parity;
  }
  return subframe;
}

function ephemerisBodies(satellite: Satellite, since: number, renewalS: number, settings: WorldSettings): Bits[] {
  const toe = since + renewalS;
  const issue = (since / renewalS) % 240;
  const orbit = predictedElements(satellite, toe, settings);
  const { rootA, deltaN, node, nodeRate } = broadcastTerms(orbit, toe, GRAVITY_M3_S2);
  const { biasS, drift } = satellite.predictedClock(toe);
  const first = new Bits().put(weekOf(since), 10).put(2, 2).padTo(112).scaled(satellite.groupDelaysS[0], 8, -31);
  first
    .put(issue, 8)
    .scaled(toe % WEEK_S, 16, 4)
    .zeros(8)
    .scaled(drift, 16, -43)
    .scaled(biasS, 22, -31);
  const second = new Bits().put(issue, 8).scaled(orbit.crs, 16, -5).semicircles(deltaN, 16, -43);
  second.semicircles(orbit.meanAnomaly, 32, -31).scaled(orbit.cuc, 16, -29).scaled(orbit.eccentricity, 32, -33);
  second
    .scaled(orbit.cus, 16, -29)
    .scaled(rootA, 32, -19)
    .scaled(toe % WEEK_S, 16, 4);
  const third = new Bits().scaled(orbit.cic, 16, -29).semicircles(node, 32, -31).scaled(orbit.cis, 16, -29);
  third.semicircles(orbit.inclination, 32, -31).scaled(orbit.crc, 16, -5).semicircles(orbit.perigee, 32, -31);
  third.semicircles(nodeRate, 24, -43).put(issue, 8).semicircles(orbit.inclinationRate, 14, -43);
  return [first, second, third];
}

/** Subframe 4 always has the page of ionosphere and UTC, and subframe 5 the page of a dummy satellite. */
function pageBodies(dataId: number, since: number, settings: WorldSettings): Bits[] {
  const fourth = putKlobuchar(new Bits().put(dataId, 2).put(IONOSPHERE_PAGE_ID, 6), settings).zeros(64);
  fourth.put(weekOf(since), 8).put(LEAP_S, 8).put(LAST_LEAP.week, 8).put(LAST_LEAP.day, 8).put(LEAP_S, 8);
  return [fourth, new Bits().put(dataId, 2)];
}

function lnav(renewalS: number, dataId: number): Message {
  return {
    lagS: 0,
    frameS: 6,
    renewalS,
    issue(satellite, since, settings) {
      const bodies = [...ephemerisBodies(satellite, since, renewalS, settings), ...pageBodies(dataId, since, settings)];
      return (time, index) => {
        // The handover word counts the start of the next subframe.
        const head = new Bits()
          .put(PREAMBLE, 8)
          .zeros(16)
          .put(((time + 6) % WEEK_S) / 6, 17);
        return withLnavParity(
          head
            .zeros(2)
            .put(index + 1, 3)
            .zeros(2)
            .append(bodies[index])
            .padTo(240),
        );
      };
    },
  };
}

export const GPS_LNAV = lnav(2 * HOUR_S, 1);
export const QZSS_LNAV = lnav(HOUR_S, 3);
