// Text built directly as bytes: no string is made for a number.

/** Text prepared for copying eight bytes at a time. */
export class Literal {
  readonly length: number;
  /** UTF-8 has no byte pattern that is a NaN, so these pass through floating-point registers unchanged. */
  readonly words: Float64Array;

  constructor(text: string) {
    this.length = Buffer.byteLength(text);
    this.words = new Float64Array(Math.ceil(this.length / 8));
    Buffer.from(this.words.buffer).write(text);
  }
}

const POWERS = [1, 10, 100, 1000];
/** The four digits of 0000 to 9999, as little-endian words. */
const DIGITS = new Uint32Array(10000);
for (let n = 0; n < 10000; n++) {
  DIGITS[n] = 0x30303030 | (n / 1000) | (((n / 100) % 10) << 8) | (((n / 10) % 10) << 16) | ((n % 10) << 24);
}

/** Both writers may spill this many bytes past what they write, and a number takes at most this many. */
export const SLACK_BYTES = 32;

export function putLiteral(view: DataView, at: number, { words, length }: Literal): number {
  for (let i = 0; i < words.length; i++) view.setFloat64(at + 8 * i, words[i], true);
  return at + length;
}

/** Writes a finite number with up to three decimals, rounded as model/records.ts rounds. Returns the end. */
export function putNumber(view: DataView, start: number, value: number, decimals: number): number {
  const power = POWERS[decimals];
  const exact = Math.round(Math.abs(value) * power);
  if (exact >= 10000 * power) return putLargeNumber(view, start, (Math.sign(value) * exact) / power, decimals);
  const scaled = exact | 0;
  let at = start;
  if (value < 0 && scaled !== 0) view.setUint8(at++, 0x2d);
  const whole = (scaled / power) | 0;
  const zeros = whole < 10 ? 3 : whole < 100 ? 2 : whole < 1000 ? 1 : 0;
  view.setUint32(at, DIGITS[whole] >>> (8 * zeros), true);
  at += 4 - zeros;
  if (decimals === 0) return at;
  view.setUint32(at, ((DIGITS[scaled - whole * power] >>> (8 * (4 - decimals))) << 8) | 0x2e, true);
  return at + 1 + decimals;
}

function putLargeNumber(view: DataView, at: number, value: number, decimals: number): number {
  return putLiteral(view, at, new Literal(value.toFixed(decimals)));
}
