// Numbers in fixed columns. One of up to 15 digits is read as the very double that its text means.
import { byteAt } from "./lines";
import { scaled } from "./powers-of-ten";

export const SPACE = 0x20;
export const MINUS = 0x2d;
export const POINT = 0x2e;
export const ZERO = 0x30;
const PLUS = 0x2b;
const LOWER_CASE = 0x20;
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

/** 0 to 9, or more for any other character. */
export function digitAt(at: i32): u32 {
  return <u32>(byteAt(at) - ZERO);
}

function skipSpaces(start: i32, end: i32): i32 {
  let at = start;
  while (at < end && byteAt(at) === SPACE) at++;
  return at;
}

export function isBlank(start: i32, end: i32): bool {
  return skipSpaces(start, end) >= end;
}

/** Up to 18 digits and nothing else, or -1. No digits are 0. */
function readDigits(start: i32, end: i32): i64 {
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
export function eightDigitsAt(at: i32): u64 {
  return load<u64>(at) ^ (EVERY_BYTE * ZERO);
}

/** How many of the eight, from the first on, are digits. */
export function leadingDigits(digits: u64): i32 {
  return <i32>ctz((digits | (digits + EVERY_BYTE * (0x80 - 10))) & (EVERY_BYTE * 0x80)) >> 3;
}

/** Neighbours are joined into pairs, fours, and then the whole. */
export function numberOf(digits: u64): u64 {
  const pairs = (digits * 10 + (digits >> 8)) & (EVERY_PAIR * 0xff);
  const fours = (pairs * 100 + (pairs >> 16)) & (EVERY_FOUR * 0xffff);
  return u32(fours * 10000 + (fours >> 32));
}

/** The 13 digits of a field in Fortran's E19.12, `-1.234567890123E-04`. Otherwise -1. */
function usualMantissa(start: i32): i64 {
  const sign = byteAt(start);
  const first = digitAt(start + 1);
  const middle = eightDigitsAt(start + 3);
  const last = eightDigitsAt(start + 11) << 32;
  const isUsual = (sign === SPACE || sign === MINUS) && first <= 9 && byteAt(start + 2) === POINT;
  if (!isUsual || leadingDigits(middle) < 8 || leadingDigits(last) < 8) return -1;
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
