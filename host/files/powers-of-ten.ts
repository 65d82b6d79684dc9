// A whole number times a power of ten, rounded as Number() would round its text.

/** Up to here the powers are exact doubles, so that one multiplication or division rounds correctly. */
const MAX_EXACT = 22;
const POWERS = Float64Array.from({ length: MAX_EXACT + 1 }, (_, exponent) => Number(`1e${exponent}`));
const SPLITTER = 2 ** 27 + 1;

export function isScalable(exponent: number): boolean {
  return exponent >= -2 * MAX_EXACT && exponent <= MAX_EXACT;
}

export function scaled(mantissa: number, exponent: number): number {
  if (exponent > 0) return mantissa * POWERS[exponent];
  if (exponent >= -MAX_EXACT) return mantissa / POWERS[0 - exponent];
  // Clock drifts are this small. Two divisions, each with its remainder carried along, are good to 100 bits.
  const divisor = POWERS[-exponent - MAX_EXACT];
  const first = mantissa / POWERS[MAX_EXACT];
  const second = first / divisor;
  const carried = remainder(mantissa, POWERS[MAX_EXACT], first) / POWERS[MAX_EXACT];
  return second + (remainder(first, divisor, second) + carried) / divisor;
}

/** `dividend - divisor * quotient` without rounding, from halves whose products are exact (Dekker 1971). */
function remainder(dividend: number, divisor: number, quotient: number): number {
  const a = SPLITTER * divisor - (SPLITTER * divisor - divisor);
  const b = SPLITTER * quotient - (SPLITTER * quotient - quotient);
  const product = divisor * quotient;
  const lost = a * b - product + a * (quotient - b) + (divisor - a) * b + (divisor - a) * (quotient - b);
  return dividend - product - lost;
}
