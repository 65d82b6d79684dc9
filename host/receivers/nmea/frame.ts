// NMEA 0183 framing: `$`, an address, printable fields, `*` and two hexadecimal digits. The line end is not needed.
import { type Framing, NOT_A_FRAME, UNDECIDED } from "../framing/frame.js";

/** The standard allows 82, but the vendors' own sentences are far longer. */
const MAX_SENTENCE_BYTES = 1024;
const MIN_ADDRESS_BYTES = 4;
const DOLLAR = 0x24;
const STAR = 0x2a;

const isCapital = (byte: number): boolean => byte >= 0x41 && byte <= 0x5a;

function hexDigit(byte: number): number {
  if (byte >= 0x30 && byte <= 0x39) return byte - 0x30;
  const lower = byte | 0x20;
  return lower >= 0x61 && lower <= 0x66 ? lower - 0x57 : Number.NaN;
}

/** Three capitals, such as "GGA", as a frame's type. */
export function nmeaType(name: string): number {
  return ((name.charCodeAt(0) & 31) << 10) | ((name.charCodeAt(1) & 31) << 5) | (name.charCodeAt(2) & 31);
}

export function nmeaName(type: number): string {
  return String.fromCharCode(64 + (type >> 10), 64 + ((type >> 5) & 31), 64 + (type & 31));
}

export const NMEA_FRAMING: Framing = {
  protocol: "NMEA",
  measure(view, start, available) {
    for (let i = 1; i < MAX_SENTENCE_BYTES - 2; i++) {
      if (i === available) return UNDECIDED;
      const byte = view.getUint8(start + i);
      if (i <= MIN_ADDRESS_BYTES ? !isCapital(byte) : byte < 0x20 || byte > 0x7e || byte === DOLLAR) break;
      if (byte === STAR) return i + 3;
    }
    return NOT_A_FRAME;
  },
  verify(view, start, length) {
    const star = start + length - 3;
    let sum = 0;
    for (let at = start + 1; at < star; at++) sum ^= view.getUint8(at);
    return sum === hexDigit(view.getUint8(star + 1)) * 16 + hexDigit(view.getUint8(star + 2));
  },
  type(view, start) {
    // A vendor's sentence is `P` and the vendor's three letters; the others have a talker's two letters first.
    const at = start + (view.getUint8(start + 1) === 0x50 ? 2 : 3);
    return ((view.getUint8(at) & 31) << 10) | ((view.getUint8(at + 1) & 31) << 5) | (view.getUint8(at + 2) & 31);
  },
};
