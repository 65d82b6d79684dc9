// RINEX's times and names of satellites, which SP3 shares.

import { readCount, readReal, SPACE } from "../../bytes/reading/decimals";
import { byteAt } from "../../bytes/reading/lines";
import { CONSTELLATIONS, SATELLITES_PER_SYSTEM, systemOfLetter } from "../../contract/constellations";
import { NOT_A_SATELLITE, UNKNOWN_SATELLITES } from "../../contract/text-layout";

const LETTER_A = 0x41;
const LETTER_Z = 0x5a;
/** From 1 March of the year 0, as `readTime` counts days. */
const GPS_EPOCH_DAY = 723125;

/**
 * The time of RINEX and SP3 records, as seconds since 1980-01-06 on the file's own scale: a year that starts at
 * `start`, four fields of three columns, then seconds up to `end`. NaN if there is no such time.
 */
export function readTime(start: i32, yearDigits: i32, end: i32): f64 {
  const at = start + yearDigits;
  const written = readCount(start, at);
  const year = yearDigits === 2 && written >= 0 ? written + (written < 80 ? 2000 : 1900) : written;
  const month = readCount(at, at + 3);
  const day = readCount(at + 3, at + 6);
  const hour = readCount(at + 6, at + 9);
  const minute = readCount(at + 9, at + 12);
  const second = readReal(at + 12, end);
  const isDate = year >= 1980 && year < 2200 && month >= 1 && month <= 12 && day >= 1 && day <= 31;
  const isTime = hour >= 0 && hour <= 24 && minute >= 0 && minute <= 60 && second >= 0 && second < 61;
  if (!isDate || !isTime) return NaN;
  // Years that begin in March have their leap day last.
  const years = month < 3 ? year - 1 : year;
  const days = 365 * years + years / 4 - years / 100 + years / 400 + (153 * ((month + 9) % 12) + 2) / 5 + day - 1;
  return <f64>(((days - GPS_EPOCH_DAY) * 24 + hour) * 60 + minute) * 60 + second;
}

/** Three columns such as `G07`, `E 2` or ` 12`. A blank letter stands for `defaultSystem`. */
export function readSatellite(at: i32, defaultSystem: i32): i32 {
  const letter = byteAt(at);
  const number = readCount(at + 1, at + 3);
  if (number < 0 || (letter !== SPACE && (letter < LETTER_A || letter > LETTER_Z))) return NOT_A_SATELLITE;
  const system = letter === SPACE ? defaultSystem : systemOfLetter(letter);
  const isKnown = system >= 0 && number >= 1 && number <= SATELLITES_PER_SYSTEM;
  if (isKnown) return system * SATELLITES_PER_SYSTEM + number - 1;
  const named = letter === SPACE ? CONSTELLATIONS[system].letter.charCodeAt(0) : letter;
  return UNKNOWN_SATELLITES - (100 * (named - LETTER_A) + number);
}
