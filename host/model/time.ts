// Every time in the product is GPS seconds since 1980-01-06 00:00:00, unless its name says otherwise.
import { BEIDOU, CONSTELLATIONS } from "../../assembly/contract/constellations.js";

export const DAY_S = 86400;
export const WEEK_S = 604800;
/** GPS time minus BeiDou time, and the GPS week in which BeiDou's week 0 falls. */
export const BEIDOU_OFFSET_S = CONSTELLATIONS[BEIDOU].timeOffsetS;
export const BEIDOU_FIRST_WEEK = 1356;
export const GALILEO_FIRST_WEEK = 1024;

const GPS_EPOCH_UNIX_S = 315964800;

/** A calendar date and time, on whichever scale it was read, as seconds since 1980-01-06 on that scale. */
export function calendarSeconds(year: number, month: number, day: number, hour = 0, minute = 0, second = 0): number {
  return Date.UTC(year, month - 1, day, hour, minute) / 1000 - GPS_EPOCH_UNIX_S + second;
}

/** The inverse of `calendarSeconds`, to the nearest millisecond; read it with the `getUTC...` methods. */
export function calendarDate(seconds: number): Date {
  return new Date(Math.round((seconds + GPS_EPOCH_UNIX_S) * 1000));
}

/** `2020-01-01`, on the same time scale as the seconds. */
export const dateText = (seconds: number): string => calendarDate(seconds).toISOString().slice(0, 10);

/** The GPS times from which each leap second since 1980 counts (IERS Bulletin C). */
// biome-ignore format: a table
const LEAP_TIMES = [
  [1981, 7], [1982, 7], [1983, 7], [1985, 7], [1988, 1], [1990, 1], [1991, 1], [1992, 7], [1993, 7],
  [1994, 7], [1996, 1], [1997, 7], [1999, 1], [2006, 1], [2009, 1], [2012, 7], [2015, 7], [2017, 1],
].map(([year, month], index) => calendarSeconds(year, month, 1) + index + 1);

/** Up to here the table is known to be complete, and no receiver's word can improve on it. */
export const LEAP_TABLE_VALID_UNTIL = calendarSeconds(2026, 7, 1);

/** GPS minus UTC at a GPS time. */
export function leapSecondsAt(time: number): number {
  let count = LEAP_TIMES.length;
  while (count > 0 && time < LEAP_TIMES[count - 1]) count--;
  return count;
}

export function utcToGps(utcSeconds: number): number {
  return utcSeconds + leapSecondsAt(utcSeconds + leapSecondsAt(utcSeconds));
}

let lastMinute = { startMs: Number.NaN, text: "" };

/** A GPS time as UTC text: `2020-01-01T11:59:42.000Z`. */
export function utcText(time: number, leapSeconds: number = leapSecondsAt(time)): string {
  const unixMs = Math.round((time - leapSeconds + GPS_EPOCH_UNIX_S) * 1000);
  const startMs = Math.floor(unixMs / 60000) * 60000;
  // Date is slow at this, and times come in order.
  if (startMs !== lastMinute.startMs) lastMinute = { startMs, text: new Date(startMs).toISOString().slice(0, -7) };
  const digits = String(100000 + unixMs - startMs);
  return `${lastMinute.text}${digits[1]}${digits[2]}.${digits.slice(3)}Z`;
}

/** The time nearest to `near` that lies `offset` seconds into a period, such as a week or a day. */
export function nearestTime(offset: number, period: number, near: number): number {
  return offset + Math.round((near - offset) / period) * period;
}

export function gpsTimeOf(date: Date): number {
  return utcToGps(date.getTime() / 1000 - GPS_EPOCH_UNIX_S);
}
