import { BEIDOU_OFFSET_S, utcToGps } from "../model/time.js";

const TAI_MINUS_GPS_S = 19;

export function isTimeSystem(name: string): boolean {
  return /^(?:GPS|GAL|GST|QZS|IRN|BDT|BDS|GLO|UTC|TAI)$/.test(name);
}

/** A time on the scale that a RINEX or SP3 header names, as GPS time. GAL, QZS and IRN tick with GPS. */
export function toGpsTime(time: number, timeSystem: string): number {
  switch (timeSystem) {
    case "BDT":
    case "BDS":
      return time + BEIDOU_OFFSET_S;
    case "GLO":
    case "UTC":
      return utcToGps(time);
    case "TAI":
      return time - TAI_MINUS_GPS_S;
    default:
      return time;
  }
}
