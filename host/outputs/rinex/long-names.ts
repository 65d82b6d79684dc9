// The file names of RINEX 3 (table A1), such as ALGO00CAN_R_20240100000_01D_30S_MO.rnx.
import { calendarDate, calendarSeconds, DAY_S } from "../../model/time.js";
import { field } from "./text.js";

/** Four characters, the digits of monument and receiver, and the country. A name of that form is kept. */
export function stationId(marker: string, country?: string): string {
  const plain = field(marker, 60)
    .toUpperCase()
    .replace(/[^A-Z\d]/g, "");
  const isLong = /^.{4}\d\d[A-Z]{3}$/.test(plain);
  const site = isLong ? plain.slice(0, 6) : `${plain.slice(0, 4).padEnd(4, "0")}00`;
  return site + (country?.toUpperCase() ?? (isLong ? plain.slice(6) : "XXX"));
}

/** Two digits and a unit: hundreds of hertz, hertz, seconds, minutes or hours. */
function rateCode(intervalS: number): string {
  const counts = { S: intervalS, Z: 1 / intervalS, C: 0.01 / intervalS, M: intervalS / 60, H: intervalS / 3600 };
  const [unit, count] = Object.entries(counts).find(
    ([unit, count]) =>
      count > 0.99 &&
      count < (unit === "S" || unit === "M" ? 59.5 : 99.5) &&
      Math.abs(count / Math.round(count) - 1) < 0.01,
  ) ?? ["U", 0];
  return String(Math.round(count)).padStart(2, "0") + unit;
}

/** The names for the GPS day that holds `time`. */
export function dailyNames(id: string, time: number, intervalS: number): [observations: string, navigation: string] {
  const year = calendarDate(Math.floor(time)).getUTCFullYear();
  const day = Math.floor((time - calendarSeconds(year, 1, 1)) / DAY_S) + 1;
  const stem = `${id}_R_${year}${String(day).padStart(3, "0")}0000_01D`;
  return [`${stem}_${rateCode(intervalS)}_MO.rnx`, `${stem}_MN.rnx`];
}
