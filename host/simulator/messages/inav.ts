// Galileo I/NAV pages on E1-B (OS SIS ICD, 4.3).
import type { WorldSettings } from "../scenario.js";
import { LEAP_S, WEEK_S, weekOf } from "../time.js";
import { GRAVITY_M3_S2 } from "../world/orbit.js";
import type { Satellite } from "../world/satellite.js";
import { Bits } from "./bits.js";
import { broadcastTerms, LAST_LEAP, type Message, predictedElements } from "./message.js";

const FIRST_GPS_WEEK = 1024;
const RENEWAL_S = 600;
const ACCURACY_INDEX = 107;
/** Pages on E1-B start on odd seconds. */
const LAG_S = 1;
/** The nominal subframe, with the spare word in place of the almanac and the reduced ephemerides. */
const WORD_TYPES = [2, 4, 6, 0, 0, 0, 0, 0, 0, 0, 1, 3, 5, 0, 0];
/** The even half of a page, without its tail. */
export const EVEN_BITS = 114;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte << 16;
  for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc & 0x800000 ? 0x1864cfb : 0);
  return crc;
});

/** CRC-24Q of a page's first 196 bits. */
export function pageCrc(page: Bits): number {
  let crc = CRC_TABLE[page.get(0, 4)];
  for (let at = 4; at < 196; at += 8) crc = ((crc << 8) & 0xffffff) ^ CRC_TABLE[(crc >>> 16) ^ page.get(at, 8)];
  return crc;
}

function pageOf(word: Bits): Bits {
  word.padTo(128);
  const page = new Bits().put(0, 2).append(word, 0, 112).put(2, 2).append(word, 112, 16).padTo(196);
  return page.put(pageCrc(page), 24).padTo(234);
}

/** The pages of word types 1 to 4. */
function ephemerisPages(satellite: Satellite, since: number, settings: WorldSettings): Bits[] {
  // Galileo's reference time has always passed when its ephemeris goes on the air.
  const toe = since - RENEWAL_S;
  const minutes = (toe % WEEK_S) / 60;
  const orbit = predictedElements(satellite, toe, settings);
  const { rootA, deltaN, node, nodeRate } = broadcastTerms(orbit, toe, GRAVITY_M3_S2);
  const { biasS, drift } = satellite.predictedClock(toe);
  const words = [1, 2, 3, 4].map((type) => new Bits().put(type, 6).put((toe / RENEWAL_S) % 128, 10));
  words[0].put(minutes, 14).semicircles(orbit.meanAnomaly, 32, -31);
  words[0].scaled(orbit.eccentricity, 32, -33).scaled(rootA, 32, -19);
  words[1].semicircles(node, 32, -31).semicircles(orbit.inclination, 32, -31);
  words[1].semicircles(orbit.perigee, 32, -31).semicircles(orbit.inclinationRate, 14, -43);
  words[2].semicircles(nodeRate, 24, -43).semicircles(deltaN, 16, -43).scaled(orbit.cuc, 16, -29);
  words[2].scaled(orbit.cus, 16, -29).scaled(orbit.crc, 16, -5).scaled(orbit.crs, 16, -5).put(ACCURACY_INDEX, 8);
  words[3].put(satellite.design.number, 6).scaled(orbit.cic, 16, -29).scaled(orbit.cis, 16, -29);
  words[3].put(minutes, 14).scaled(biasS, 31, -34).scaled(drift, 21, -46);
  return words.map(pageOf);
}

/** Word types 0, 5 and 6, which carry the time. */
function timedWord(type: number, time: number, satellite: Satellite, settings: WorldSettings): Bits {
  const word = new Bits().put(type, 6);
  const week = weekOf(time) - FIRST_GPS_WEEK;
  if (type === 0) word.put(2, 2).zeros(88).put(week, 12);
  else if (type === 5) {
    const [e5bS, e5aS] = satellite.groupDelaysS;
    word.scaled(Math.min(50 + 2.5 * settings.tecLevel, 400), 11, -2).zeros(30);
    word.scaled(e5aS, 10, -32).scaled(e5bS, 10, -32).zeros(6).put(week, 12);
  } else {
    word.zeros(56).put(LEAP_S, 8).zeros(8).put(week, 8);
    word.put(LAST_LEAP.week, 8).put(LAST_LEAP.day, 3).put(LEAP_S, 8);
  }
  return word.put(time % WEEK_S, 20);
}

export const GALILEO_INAV: Message = {
  lagS: LAG_S,
  frameS: 2,
  renewalS: RENEWAL_S,
  issue(satellite, since, settings) {
    const pages = ephemerisPages(satellite, since, settings);
    return (time, index) => {
      const type = WORD_TYPES[index];
      return type >= 1 && type <= 4 ? pages[type - 1] : pageOf(timedWord(type, time + LAG_S, satellite, settings));
    };
  },
};
