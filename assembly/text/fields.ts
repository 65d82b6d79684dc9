// Numbers, times and satellites in fixed columns. A number of up to 15 digits is the very double that its text means.
import { SATELLITES_PER_SYSTEM, systemOfLetter } from "../contract/constellations";
import { NOT_A_SATELLITE, UNKNOWN_SATELLITE } from "../contract/text-layout";
import { byteAt } from "./lines";
import { scaled } from "./powers-of-ten";

export const SPACE = 0x20;
export const MINUS = 0x2d;
export const POINT = 0x2e;
export const ZERO = 0x30;
const PLUS = 0x2b;
const LOWER_CASE = 0x20;
const LETTER_A = 0x41;
const LETTER_Z = 0x5a;
const LETTER_D = 0x64;
const LETTER_E = 0x65;

/** More of them would overflow, and could not change a double. */
const MAX_MANTISSA: i64 = 100000000000000000;
const MAX_EXPONENT_DIGITS = 3;
const USUAL_WIDTH = 19;
// A one in each lane of a word, for working on eight characters at once.
const EVERY_FOUR: u64 = (u64(1) << 32) | 1;
const EVERY_PAIR: u64 = EVERY_FOUR * 0x10001;
const EVERY_BYTE: u64 = EVERY_PAIR * 0x101;
/** From 1 March of the year 0, as `readTime` counts days. */
const GPS_EPOCH_DAY = 723125;

/** 0 to 9, or more for any other character. */
export function digitAt(at: i32): u32 {
  return <u32>(byteAt(at) - ZERO);
}

export function skipSpaces(start: i32, end: i32): i32 {
  let at = start;
  while (at < end && byteAt(at) === SPACE) at++;
  return at;
}

export function isBlank(start: i32, end: i32): bool {
  return skipSpaces(start, end) >= end;
}

/** Up to 18 digits and nothing else, or -1. No digits are 0. */
export function readDigits(start: i32, end: i32): i64 {
  let number: i64 = 0;
  for (let at = start; at < end; at++) {
    const digit = digitAt(at);
    if (digit > 9) return -1;
    number = number * 10 + digit;
  }
  return number;
}

/** A few digits after any spaces, or -1. */
export function readCount(start: i32, end: i32): i32 {
  const first = skipSpaces(start, end);
  return first < end ? <i32>readDigits(first, end) : -1;
}

/** Eight characters as their digits, the first in the lowest byte. */
function eightDigitsAt(at: i32): u64 {
  return load<u64>(at) ^ (EVERY_BYTE * ZERO);
}

function areDigits(digits: u64): bool {
  return ((digits | (digits + EVERY_BYTE * (0x80 - 10))) & (EVERY_BYTE * 0x80)) === 0;
}

/** Neighbours are joined into pairs, fours, and then the whole. */
function numberOf(digits: u64): u64 {
  const pairs = (digits * 10 + (digits >> 8)) & (EVERY_PAIR * 0xff);
  const fours = (pairs * 100 + (pairs >> 16)) & (EVERY_FOUR * 0xffff);
  return u32(fours * 10000 + (fours >> 32));
}

/** The 13 digits of a field in the usual form of an orbit's numbers, `-1.234567890123E-04`. Otherwise -1. */
function usualMantissa(start: i32): i64 {
  const sign = byteAt(start);
  const first = digitAt(start + 1);
  const middle = eightDigitsAt(start + 3);
  const last = eightDigitsAt(start + 11) << 32;
  const isUsual = (sign === SPACE || sign === MINUS) && first <= 9 && byteAt(start + 2) === POINT;
  if (!isUsual || !areDigits(middle) || !areDigits(last)) return -1;
  return (u64(first) * 100000000 + numberOf(middle)) * 10000 + numberOf(last);
}

/** A Fortran real such as `-.25D-03`, with spaces around it. NaN for anything else, a blank field included. */
export function readReal(start: i32, end: i32): f64 {
  const hasUsualEnd = end - start === USUAL_WIDTH && digitAt(end - 4) > 9 && digitAt(end - 1) <= 9;
  const mantissa = hasUsualEnd ? usualMantissa(start) : -1;
  if (mantissa < 0) return readAnyReal(start, end);
  const size = withExponent(<f64>mantissa, -12, end - 4, end);
  return byteAt(start) === MINUS ? -size : size;
}

function readAnyReal(start: i32, end: i32): f64 {
  let at = skipSpaces(start, end);
  let stop = end;
  while (stop > at && byteAt(stop - 1) === SPACE) stop--;
  const isNegative = byteAt(at) === MINUS;
  if (isNegative || byteAt(at) === PLUS) at++;
  const first = at;
  let mantissa: i64 = 0;
  let exponent = 0;
  let points = 0;
  for (; at < stop; at++) {
    const digit = digitAt(at);
    if (digit > 9) {
      if (byteAt(at) !== POINT || points > 0) break;
      points = 1;
    } else if (mantissa < MAX_MANTISSA) {
      mantissa = mantissa * 10 + digit;
      exponent -= points;
    } else exponent += 1 - points;
  }
  if (at - first <= points) return NaN;
  const size = at < stop ? withExponent(<f64>mantissa, exponent, at, stop) : scaled(<f64>mantissa, exponent);
  return isNegative ? -size : size;
}

function withExponent(mantissa: f64, shift: i32, start: i32, end: i32): f64 {
  const letter = byteAt(start) | LOWER_CASE;
  const sign = byteAt(start + 1);
  const first = sign === MINUS || sign === PLUS ? start + 2 : start + 1;
  const written = end - first <= MAX_EXPONENT_DIGITS ? readCount(first, end) : -1;
  if ((letter !== LETTER_D && letter !== LETTER_E) || written < 0) return NaN;
  const value = scaled(mantissa, sign === MINUS ? shift - written : shift + written);
  return isFinite(value) ? value : NaN;
}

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
  return isKnown ? system * SATELLITES_PER_SYSTEM + number - 1 : UNKNOWN_SATELLITE;
}
