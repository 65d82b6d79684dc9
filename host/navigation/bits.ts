// Bit fields, counted from 0 at the highest bit of the first byte.

/** Up to 45 bits. */
export function unsignedBits(bytes: Uint8Array, start: number, length: number): number {
  const end = start + length;
  let value = bytes[start >> 3] & (255 >> (start & 7));
  for (let at = (start >> 3) + 1; at * 8 < end; at++) value = value * 256 + bytes[at];
  return Math.floor(value / (1 << (-end & 7)));
}

/** By exponent. V8 computes `2 ** n` as it would any power, which is slow. */
export const POWERS_OF_TWO = Float64Array.from({ length: 46 }, (_, exponent) => 2 ** exponent);

export function twosComplement(value: number, length: number): number {
  return value < POWERS_OF_TWO[length - 1] ? value : value - POWERS_OF_TWO[length];
}

export function signedBits(bytes: Uint8Array, start: number, length: number): number {
  return twosComplement(unsignedBits(bytes, start, length), length);
}

/** GLONASS's signed numbers: a sign bit, then the magnitude. */
export function signMagnitudeBits(bytes: Uint8Array, start: number, length: number): number {
  const magnitude = unsignedBits(bytes, start + 1, length - 1);
  return unsignedBits(bytes, start, 1) === 1 ? 0 - magnitude : magnitude;
}
