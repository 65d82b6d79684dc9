// BeiDou D1 and D2 subframes (B1I ICD 3.0, chapter 5), with their words de-interleaved as receivers give them.
import { DEGREE, dot, turnedAboutX, turnedAboutZ, type Vector } from "../geometry.js";
import type { WorldSettings } from "../scenario.js";
import { HOUR_S, WEEK_S, weekOf } from "../time.js";
import { type Elements, GRAVITY_M3_S2 } from "../world/orbit.js";
import type { Satellite } from "../world/satellite.js";
import { Bits } from "./bits.js";
import { broadcastTerms, CYCLE_S, type Message, predictedElements, putKlobuchar } from "./message.js";

const LAG_S = 14;
const FIRST_GPS_WEEK = 1356;
const EARTH_RATE_RAD_S = 7.292115e-5;
const PREAMBLE = 0x712;
const AGE_OF_DATA = 1;
const D1_BODY_BITS = 186;
/** How many bits of the ephemeris each of D2's ten pages holds. */
const D2_PAGE_BITS = [60, 64, 66, 64, 64, 64, 64, 66, 64, 19];

/** BCH(15,11) with the generator x^4 + x + 1. */
const CHECK_BITS = Uint8Array.from({ length: 2048 }, (_, data) => {
  let rest = data << 4;
  for (let bit = 14; bit >= 4; bit--) if (rest & (1 << bit)) rest ^= 0b10011 << (bit - 4);
  return rest;
});

/** 224 data bits as ten words of 30. */
export function withBeidouParity(data: Bits): Bits {
  const subframe = new Bits().put(data.get(0, 26), 26).put(CHECK_BITS[data.get(15, 11)], 4);
  for (let at = 26; at < 224; at += 22) {
    const word = data.get(at, 22);
    subframe.put((word << 8) | (CHECK_BITS[word >> 11] << 4) | CHECK_BITS[word & 2047], 30);
  }
  return subframe;
}

function header(subframe: number, time: number): Bits {
  return new Bits()
    .put(PREAMBLE, 11)
    .zeros(4)
    .put(subframe, 3)
    .put(time % WEEK_S, 20);
}

/** A geostationary orbit is broadcast in a frame tilted by 5 degrees, where its node is well defined (table 5-11). */
function tilted(orbit: Elements): Elements {
  const inTiltedFrame = (inPlane: Vector) =>
    turnedAboutX(turnedAboutZ(turnedAboutX(inPlane, orbit.inclination), orbit.nodeLongitude), -5 * DEGREE);
  const pole = inTiltedFrame([0, 0, 1]);
  const perigee = inTiltedFrame([Math.cos(orbit.perigee), Math.sin(orbit.perigee), 0]);
  const inclination = Math.acos(pole[2]);
  const nodeLongitude = Math.atan2(pole[0], -pole[1]);
  const alongNode = dot(perigee, [Math.cos(nodeLongitude), Math.sin(nodeLongitude), 0]);
  return { ...orbit, inclination, nodeLongitude, perigee: Math.atan2(perigee[2] / Math.sin(inclination), alongNode) };
}

/** The parts that D1 and D2 share. `toe` is in BeiDou time. */
function ephemerisOf(satellite: Satellite, toe: number, settings: WorldSettings) {
  const predicted = predictedElements(satellite, toe + LAG_S, settings);
  const orbit = satellite.design.geostationary ? tilted(predicted) : predicted;
  const head = new Bits()
    .put(0, 1)
    .put(AGE_OF_DATA, 5)
    .zeros(4)
    .put(weekOf(toe) - FIRST_GPS_WEEK, 13);
  head.scaled(toe % WEEK_S, 17, 3);
  for (const delayS of satellite.groupDelaysS) head.put(Math.round(delayS * 1e10), 10);
  return {
    ...orbit,
    ...broadcastTerms(orbit, toe, GRAVITY_M3_S2, EARTH_RATE_RAD_S),
    ...satellite.predictedClock(toe + LAG_S),
    bits: putKlobuchar(head, settings),
  };
}

export const BEIDOU_D1: Message = {
  lagS: LAG_S,
  frameS: 6,
  renewalS: HOUR_S,
  issue(satellite, toe, settings) {
    const { bits, ...orbit } = ephemerisOf(satellite, toe, settings);
    bits.zeros(11).scaled(orbit.biasS, 24, -33).scaled(orbit.drift, 22, -50).put(AGE_OF_DATA, 5);
    bits.semicircles(orbit.deltaN, 16, -43).scaled(orbit.cuc, 18, -31).semicircles(orbit.meanAnomaly, 32, -31);
    bits.scaled(orbit.eccentricity, 32, -33).scaled(orbit.cus, 18, -31).scaled(orbit.crc, 18, -6);
    bits
      .scaled(orbit.crs, 18, -6)
      .scaled(orbit.rootA, 32, -19)
      .scaled(toe % WEEK_S, 17, 3);
    bits.semicircles(orbit.inclination, 32, -31).scaled(orbit.cic, 18, -31).semicircles(orbit.nodeRate, 24, -43);
    bits.scaled(orbit.cis, 18, -31).semicircles(orbit.inclinationRate, 14, -43).semicircles(orbit.node, 32, -31);
    bits.semicircles(orbit.perigee, 32, -31).zeros(1);
    return (time, index) => {
      const data = header(index + 1, time);
      if (index < 3) data.append(bits, index * D1_BODY_BITS, D1_BODY_BITS);
      // Subframes 4 and 5 are numbered pages of an empty almanac.
      else data.put((Math.floor(time / CYCLE_S) % 24) + 1, 8);
      return withBeidouParity(data.padTo(224));
    };
  },
};

/** Subframe 1 alone, whose ten pages hold the ephemeris. */
export const BEIDOU_D2: Message = {
  lagS: LAG_S,
  frameS: 3,
  renewalS: HOUR_S,
  issue(satellite, toe, settings) {
    const { bits, ...orbit } = ephemerisOf(satellite, toe, settings);
    bits.zeros(38).scaled(orbit.biasS, 24, -33).scaled(orbit.drift, 22, -50).zeros(11).put(AGE_OF_DATA, 5);
    bits.semicircles(orbit.deltaN, 16, -43).scaled(orbit.cuc, 18, -31).semicircles(orbit.meanAnomaly, 32, -31);
    bits.scaled(orbit.cus, 18, -31).scaled(orbit.eccentricity, 32, -33).scaled(orbit.rootA, 32, -19);
    bits
      .scaled(orbit.cic, 18, -31)
      .scaled(orbit.cis, 18, -31)
      .scaled(toe % WEEK_S, 17, 3);
    bits.semicircles(orbit.inclination, 32, -31).scaled(orbit.crc, 18, -6).scaled(orbit.crs, 18, -6);
    bits.semicircles(orbit.nodeRate, 24, -43).semicircles(orbit.node, 32, -31).semicircles(orbit.perigee, 32, -31);
    bits.semicircles(orbit.inclinationRate, 14, -43);
    return (time, index) => {
      const from = D2_PAGE_BITS.slice(0, index).reduce((sum, width) => sum + width, 0);
      const data = header(1, time).put(index + 1, 4);
      return withBeidouParity(data.append(bits, from, D2_PAGE_BITS[index]).padTo(224));
    };
  },
};
