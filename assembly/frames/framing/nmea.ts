// NMEA 0183 framing: `$`, an address, printable fields, `*` and two hexadecimal digits. The line end is not needed.
import { byteAt } from "../memory";
import { Framing, NOT_A_FRAME, UNDECIDED } from "./framing";

/** The standard allows 82, but the vendors' own sentences are far longer. */
const MAX_SENTENCE_BYTES = 1024;
const MIN_ADDRESS_BYTES = 4;
export const DOLLAR = 0x24;
const STAR = 0x2a;

function isCapital(byte: i32): bool {
  return byte >= 0x41 && byte <= 0x5a;
}

/** -1 for any other character. */
function hexDigit(byte: i32): i32 {
  if (byte >= 0x30 && byte <= 0x39) return byte - 0x30;
  const lower = byte | 0x20;
  return lower >= 0x61 && lower <= 0x66 ? lower - 0x57 : -1;
}

export class NmeaFraming extends Framing {
  measure(start: usize, available: i32): i32 {
    for (let i = 1; i < MAX_SENTENCE_BYTES - 2; i++) {
      if (i === available) return UNDECIDED;
      const byte = byteAt(start + i);
      if (i <= MIN_ADDRESS_BYTES ? !isCapital(byte) : byte < 0x20 || byte > 0x7e || byte === DOLLAR) break;
      if (byte === STAR) return i + 3;
    }
    return NOT_A_FRAME;
  }

  verify(start: usize, length: i32): bool {
    const star = start + length - 3;
    let sum = 0;
    for (let at = start + 1; at < star; at++) sum ^= byteAt(at);
    return sum === ((hexDigit(byteAt(star + 1)) << 4) | hexDigit(byteAt(star + 2)));
  }

  /** The sentence's three capitals, five bits each. */
  type(start: usize, _length: i32): i32 {
    // A vendor's sentence is `P` and the vendor's three letters; the others have a talker's two letters first.
    const at = start + (byteAt(start + 1) === 0x50 ? 2 : 3);
    return ((byteAt(at) & 31) << 10) | ((byteAt(at + 1) & 31) << 5) | (byteAt(at + 2) & 31);
  }
}
