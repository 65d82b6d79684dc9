// Numbers in fixed columns, read from the bytes in place. Each result is the very double that Number() would give.
import { calendarSeconds } from "../model/time.js";
import { isScalable, scaled } from "./powers-of-ten.js";

export const SPACE = 0x20;
export const MINUS = 0x2d;
export const POINT = 0x2e;
export const ZERO = 0x30;
const PLUS = 0x2b;
const LOWER_CASE = 0x20;
const LETTER_D = 0x64;
const LETTER_E = 0x65;
const USUAL_EXPONENT = 30;

export function isBlank(bytes: Buffer, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (bytes[at] !== SPACE) return false;
  return true;
}

/** Digits after any spaces, or -1. */
export function readCount(bytes: Buffer, start: number, end: number): number {
  let at = start;
  while (at < end && bytes[at] === SPACE) at++;
  return at < end ? readDigits(bytes, at, end) : -1;
}

/** Digits alone, or -1. No digits are 0. */
export function readDigits(bytes: Buffer, start: number, end: number): number {
  let count = 0;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) return -1;
    count = count * 10 + digit;
  }
  return count;
}

/** A Fortran real such as `-.25D-03`, with spaces around it. NaN for anything else, a blank field included. */
export function readReal(bytes: Buffer, start: number, end: number): number {
  let at = start;
  let stop = end;
  while (at < stop && bytes[at] === SPACE) at++;
  while (stop > at && bytes[stop - 1] === SPACE) stop--;
  const sign = bytes[at] === MINUS ? -1 : 1;
  if (sign < 0 || bytes[at] === PLUS) at++;
  const first = at;
  let mantissa = 0;
  let point = -1;
  for (; at < stop; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0 && digit <= 9) mantissa = mantissa * 10 + digit;
    else if (digit === POINT - ZERO && point < 0) point = at;
    else break;
  }
  if (at - first <= (point < 0 ? 0 : 1)) return Number.NaN;
  const written = at < stop ? readExponent(bytes, at, stop) : 0;
  const exponent = point < 0 ? written : written - (at - point - 1);
  if (mantissa <= Number.MAX_SAFE_INTEGER && isScalable(exponent)) return sign * scaled(mantissa, exponent);
  const value = sign * Number(`${bytes.toString("latin1", first, at)}e${written}`);
  return Number.isFinite(value) ? value : Number.NaN;
}

/** As `readReal` for the 19 columns at `start`, but quick when they have the usual form, `-1.234567890123E-04`. */
export function readScientific(bytes: Buffer, start: number): number {
  const sign = bytes[start];
  const units = bytes[start + 1] - ZERO;
  const high = readDigits(bytes, start + 3, start + 9);
  const low = readDigits(bytes, start + 9, start + 15);
  const letter = bytes[start + 15] | LOWER_CASE;
  const exponentSign = bytes[start + 16];
  const size = readDigits(bytes, start + 17, start + 19);
  const isUsual =
    (sign === SPACE || sign === MINUS) &&
    (units | (9 - units) | high | low | size | (USUAL_EXPONENT - size)) >= 0 &&
    bytes[start + 2] === POINT &&
    (letter === LETTER_E || letter === LETTER_D) &&
    (exponentSign === PLUS || exponentSign === MINUS);
  if (!isUsual) return readReal(bytes, start, start + 19);
  const value = scaled(units * 1e12 + high * 1e6 + low, (exponentSign === PLUS ? size : 0 - size) - 12);
  return sign === MINUS ? -value : value;
}

function readExponent(bytes: Buffer, start: number, end: number): number {
  const letter = bytes[start] | LOWER_CASE;
  if (letter !== LETTER_D && letter !== LETTER_E) return Number.NaN;
  const sign = bytes[start + 1];
  const size = readCount(bytes, sign === MINUS || sign === PLUS ? start + 2 : start + 1, end);
  if (size < 0) return Number.NaN;
  return sign === MINUS ? -size : size;
}

/** The numbers in a header's text. Fortran lets a negative one touch the one before it. */
export function realsIn(text: string): number[] {
  const found = text.match(/[-+]?(?:\d+\.?\d*|\.\d+)(?:[DE][-+]?\d+)?/gi) ?? [];
  return found.map((real) => Number(real.replace(/d/i, "e")));
}

/**
 * The time of RINEX and SP3 records, on the file's own scale: a year that starts at `start`, four fields of three
 * columns, then seconds up to `end`. NaN if there is no such time.
 */
export function readTime(bytes: Buffer, start: number, yearDigits: number, end: number): number {
  const at = start + yearDigits;
  const written = readCount(bytes, start, at);
  const year = yearDigits === 2 && written >= 0 ? written + (written < 80 ? 2000 : 1900) : written;
  const month = readCount(bytes, at, at + 3);
  const day = readCount(bytes, at + 3, at + 6);
  const hour = readCount(bytes, at + 6, at + 9);
  const minute = readCount(bytes, at + 9, at + 12);
  const second = readReal(bytes, at + 12, end);
  const isDate = year >= 1980 && year < 2200 && month >= 1 && month <= 12 && day >= 1 && day <= 31;
  const isTime = hour >= 0 && hour <= 24 && minute >= 0 && minute <= 60 && second >= 0 && second < 61;
  return isDate && isTime ? calendarSeconds(year, month, day, hour, minute, second) : Number.NaN;
}
