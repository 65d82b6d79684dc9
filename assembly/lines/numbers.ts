// The numbers of a line, each with up to three decimals and rounded as model/records.ts rounds.
import { LITERAL_BYTES, MAX_LINE_NUMBERS } from "../../host/model/line-layout";
import { putLargeNumber } from "./host";
import { putLiteral } from "./literal";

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

// A field: where in the row its number is, its decimals, what comes before it, and what stands for an unknown one.
const FIELD_OFFSET = 0;
const FIELD_DECIMALS = 4;
const FIELD_BEFORE = 8;
const FIELD_ABSENT = FIELD_BEFORE + LITERAL_BYTES;
const FIELD_BYTES = FIELD_ABSENT + LITERAL_BYTES;

const FIELDS = memory.data(MAX_LINE_NUMBERS * FIELD_BYTES, 16);
let fieldsEnd = FIELDS;

/** Adds a number to every line. Returns the address of its two literals, before and absent, for the host to write. */
export function addNumber(column: i32, decimals: i32): usize {
  const field = fieldsEnd;
  if (field === FIELDS + MAX_LINE_NUMBERS * FIELD_BYTES || u32(decimals) > 3) unreachable();
  store<u32>(field, 8 * column, FIELD_OFFSET);
  store<u32>(field, decimals, FIELD_DECIMALS);
  fieldsEnd += FIELD_BYTES;
  return field + FIELD_BEFORE;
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

export function putNumbers(start: usize, row: usize): usize {
  let at = start;
  for (let field = FIELDS, end = fieldsEnd; field < end; field += FIELD_BYTES) {
    const value = load<f64>(row + load<u32>(field, FIELD_OFFSET));
    if (!(abs(value) < Infinity)) {
      at = inline.always(putLiteral(at, field + FIELD_ABSENT));
      continue;
    }
    at = inline.always(putLiteral(at, field + FIELD_BEFORE));
    const decimals = load<u32>(field, FIELD_DECIMALS);
    if (decimals === 3) at = inline.always(putNumber(at, value, 3, 1000));
    else if (decimals === 2) at = inline.always(putNumber(at, value, 2, 100));
    else if (decimals === 1) at = inline.always(putNumber(at, value, 1, 10));
    else at = inline.always(putNumber(at, value, 0, 1));
  }
  return at;
}
