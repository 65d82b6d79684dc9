// What the headers of RTCM's measurement messages say: whose they are, of when, and whether more follow.
import {
  BEIDOU,
  CONSTELLATIONS,
  GALILEO,
  GLONASS,
  GPS,
  NAVIC,
  QZSS,
  SBAS,
} from "../../../assembly/contract/constellations.js";
import { DAY_S, WEEK_S } from "../../model/time.js";
import { GLONASS_OFFSET_S } from "../../navigation/glonass.js";
import type { Message } from "./message.js";

/** By tens of message numbers from 1070. */
const MSM_SYSTEMS = [GPS, GLONASS, GALILEO, SBAS, QZSS, BEIDOU, NAVIC];
const LEGACY_SYSTEMS: Record<number, number> = { 1002: GPS, 1004: GPS, 1010: GLONASS, 1012: GLONASS };
const UNKNOWN_DAY = 7;
const TAG_RANGE_MS = 2 ** 30;
const MIN_BITS = 64;

export const FIRST_MSM_DETAIL = 4;
/** In the messages of GPS and GLONASS before MSM, satellites 40 to 58 are SBAS's PRN 120 to 138 (DF009, DF038). */
export const FIRST_SBAS_ID = 40;

export interface Header {
  system: number;
  /** 4 to 7 for MSM4 to MSM7; 1 or 2 for a legacy message with that many bands. */
  detail: number;
  station: number;
  /** The time tag, in GPS seconds into a week or a day; NaN if it is impossible. */
  seconds: number;
  periodS: number;
  /** Whether more messages of this epoch follow. */
  more: boolean;
}

/** Header.detail for a message type, or 0 if it has no measurements that are read. */
export function detailOf(type: number): number {
  if (type in LEGACY_SYSTEMS) return type === 1004 || type === 1012 ? 2 : 1;
  const level = type % 10;
  return type > 1070 && type < 1140 && level >= FIRST_MSM_DETAIL && level <= 7 ? level : 0;
}

/** MSM1 to MSM3 and the basic legacy messages give ranges only modulo a millisecond or two. */
export function lacksWholeRanges(type: number): boolean {
  return [1001, 1003, 1009, 1011].includes(type) || (type > 1070 && type < 1140 && [1, 2, 3].includes(type % 10));
}

function weekTag(milliseconds: number, system: number): number {
  const offsetS = CONSTELLATIONS[system].timeOffsetS;
  // Some receivers take 14 s from GPS time and let the result wrap round in its 30 bits, not at the week's end.
  const seconds = (milliseconds >= TAG_RANGE_MS - offsetS * 1000 ? milliseconds - TAG_RANGE_MS : milliseconds) / 1000;
  return seconds < WEEK_S ? seconds + offsetS : Number.NaN;
}

function glonassTag(day: number, milliseconds: number, leapSeconds: number): number {
  if (milliseconds >= (DAY_S + 1) * 1000) return Number.NaN;
  return (day === UNKNOWN_DAY ? 0 : day * DAY_S) + milliseconds / 1000 - GLONASS_OFFSET_S + leapSeconds;
}

export function readHeader(message: Message, leapSeconds: number): Header | undefined {
  const detail = detailOf(message.type);
  if (detail === 0 || message.bits < MIN_BITS) return undefined;
  const isMsm = detail >= FIRST_MSM_DETAIL;
  const system = isMsm ? MSM_SYSTEMS[Math.floor((message.type - 1070) / 10)] : LEGACY_SYSTEMS[message.type];
  const station = message.unsigned(12, 12);
  if (system !== GLONASS) {
    const seconds = weekTag(message.longUnsigned(24, 30), system);
    return { system, detail, station, seconds, periodS: WEEK_S, more: message.unsigned(54, 1) === 1 };
  }
  const day = isMsm ? message.unsigned(24, 3) : UNKNOWN_DAY;
  const tagStart = isMsm ? 27 : 24;
  const seconds = glonassTag(day, message.longUnsigned(tagStart, 27), leapSeconds);
  const periodS = day === UNKNOWN_DAY ? DAY_S : WEEK_S;
  return { system, detail, station, seconds, periodS, more: message.unsigned(tagStart + 27, 1) === 1 };
}
