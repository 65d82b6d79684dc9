// NMEA 0183: `$`, an address, printable fields, `*` and two hexadecimal digits. The line end is not needed.
import { NOT_A_FRAME, UNDECIDED } from "../framing/frame.js";
import type { Protocol } from "../protocol.js";
import { ggaPosition } from "./gga.js";

/** The standard allows 82, but the vendors' own sentences are far longer. */
const MAX_SENTENCE_BYTES = 1024;
const MIN_ADDRESS_BYTES = 4;
const DOLLAR = 0x24;
const STAR = 0x2a;

/** A type is the sentence's three capitals, five bits each. */
const typeOfLetters = (letters: number): number =>
  ((letters >> 6) & 0x7c00) | ((letters >> 3) & 0x3e0) | (letters & 31);
const GGA = typeOfLetters(0x474741);

/** -1 for any other character. */
function hexDigit(byte: number): number {
  if (byte >= 0x30 && byte <= 0x39) return byte - 0x30;
  const lower = byte | 0x20;
  return lower >= 0x61 && lower <= 0x66 ? lower - 0x57 : -1;
}

export const NMEA: Protocol = {
  name: "NMEA",
  title: "NMEA",
  sync: [DOLLAR],
  isText: true,
  measure(view, start, available) {
    for (let i = 1; i < MAX_SENTENCE_BYTES - 2; i++) {
      if (i === available) return UNDECIDED;
      const byte = view.getUint8(start + i);
      if (i <= MIN_ADDRESS_BYTES ? byte < 0x41 || byte > 0x5a : byte < 0x20 || byte > 0x7e || byte === DOLLAR) break;
      if (byte === STAR) return i + 3;
    }
    return NOT_A_FRAME;
  },
  verify(view, start, length) {
    const star = start + length - 3;
    let sum = 0;
    for (let at = start + 1; at < star; at++) sum ^= view.getUint8(at);
    return sum === ((hexDigit(view.getUint8(star + 1)) << 4) | hexDigit(view.getUint8(star + 2)));
  },
  // A vendor's sentence is `P` and the vendor's three letters; the others have a talker's two letters first.
  typeOf: (view, start) => typeOfLetters(view.getInt32(start + (view.getUint8(start + 1) === 0x50 ? 1 : 2))),
  typeName: (type) => String.fromCharCode(64 + (type >> 10), 64 + ((type >> 5) & 31), 64 + (type & 31)),
  roleOf: () => "other",
  createDecoder: (context) => ({
    decode(frame) {
      const positionM = frame.type === GGA && context.wantsCoarseFix && ggaPosition(frame);
      if (positionM) context.position(positionM, "coarse");
    },
    explainNoEpochs: () => ({
      message:
        "the stream is NMEA, which has positions but no measurements; enable UBX-RXM-RAWX (u-blox) or MeasEpoch (Septentrio), which `tecsonde run` does by itself",
    }),
  }),
};
