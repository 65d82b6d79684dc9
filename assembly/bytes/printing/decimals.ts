// Numbers with up to three decimals, rounded as host/records/table.ts rounds.
import { putLargeNumber } from "./host";

const ZEROS: u32 = 0x30303030;
const MINUS: u8 = 0x2d;
const POINT: u32 = 0x2e;
/** Adding it and truncating rounds as Math.round does; 0.5 would round this very number up. */
const NEARLY_HALF = 0.49999999999999994;
/** 2^52. Adding it is quicker than a conversion, which has to check the range. */
const INTEGER_IN_LOW_BITS = 4503599627370496.0;

/** The four digits of 0000 to 9999. */
const DIGITS = memory.data(4 * 10000, 16);
for (let n: u32 = 0; n < 10000; n++) {
  store<u32>(DIGITS + 4 * n, ZEROS | (n / 1000) | (((n / 100) % 10) << 8) | (((n / 10) % 10) << 16) | ((n % 10) << 24));
}

/** It is inlined for each `power`, which turns the division into a product. */
function putNumber(start: usize, value: f64, decimals: u32, power: u32): usize {
  const rounded = abs(value) * f64(power) + NEARLY_HALF;
  if (!(rounded < f64(10000 * power))) return putLargeNumber(start, value, decimals);
  const scaled = u32(reinterpret<u64>(floor(rounded) + INTEGER_IN_LOW_BITS));
  store<u8>(start, MINUS);
  let at = start + (usize(value < 0) & usize(scaled !== 0));
  const whole = scaled / power;
  const digits = load<u32>(DIGITS + 4 * whole);
  // The last digit stays, even if it is a zero.
  const leadingZeroBits = ctz((digits ^ ZEROS) | 0x01000000) & ~7;
  store<u32>(at, digits >> leadingZeroBits);
  at += 4 - (leadingZeroBits >> 3);
  if (decimals === 0) return at;
  const fraction = load<u32>(DIGITS + 4 * (scaled - whole * power));
  store<u32>(at, ((fraction >> (8 * (4 - decimals))) << 8) | POINT);
  return at + 1 + decimals;
}

export function putDecimal(at: usize, value: f64, decimals: u32): usize {
  if (decimals === 3) return inline.always(putNumber(at, value, 3, 1000));
  if (decimals === 2) return inline.always(putNumber(at, value, 2, 100));
  if (decimals === 1) return inline.always(putNumber(at, value, 1, 10));
  return inline.always(putNumber(at, value, 0, 1));
}
