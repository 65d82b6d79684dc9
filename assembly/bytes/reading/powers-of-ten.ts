/** Up to here the powers are exact doubles, so that one multiplication or division rounds correctly. */
const MAX_EXACT = 22;
// biome-ignore format: a table
const POWERS: StaticArray<f64> = [
  1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
  1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
];
/** 2^27 + 1. */
const SPLITTER = 134217729.0;

/** A whole number times a power of ten. From 1e-44 to 1e22 it is rounded as its text would be. */
export function scaled(mantissa: f64, exponent: i32): f64 {
  if (exponent > MAX_EXACT || exponent < -2 * MAX_EXACT) return mantissa * Math.pow(10, exponent);
  if (exponent > 0) return mantissa * POWERS[exponent];
  if (exponent >= -MAX_EXACT) return mantissa / POWERS[-exponent];
  // Two divisions, each with its remainder carried along, are good to 100 bits.
  const divisor = POWERS[-exponent - MAX_EXACT];
  const first = mantissa / POWERS[MAX_EXACT];
  const second = first / divisor;
  const carried = remainder(mantissa, POWERS[MAX_EXACT], first) / POWERS[MAX_EXACT];
  return second + (remainder(first, divisor, second) + carried) / divisor;
}

/** `dividend - divisor * quotient` without rounding, from halves whose products are exact (Dekker's method). */
function remainder(dividend: f64, divisor: f64, quotient: f64): f64 {
  const a = SPLITTER * divisor - (SPLITTER * divisor - divisor);
  const b = SPLITTER * quotient - (SPLITTER * quotient - quotient);
  const product = divisor * quotient;
  const lost = a * b - product + a * (quotient - b) + (divisor - a) * b + (divisor - a) * (quotient - b);
  return dividend - product - lost;
}
