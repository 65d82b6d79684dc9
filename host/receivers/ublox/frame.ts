// UBX framing (u-blox F9 interface description, 3.2 and 3.4).
import { type Framing, NOT_A_FRAME, UNDECIDED } from "../framing/frame.js";

export const UBX_SYNC = 0xb5;
const SECOND_SYNC = 0x62;
export const UBX_HEADER_BYTES = 6;
/** Header and checksum. */
export const UBX_OVERHEAD_BYTES = 8;
/** RXM-RAWX with 255 measurements, the longest documented message, has 8,176. */
const MAX_PAYLOAD_BYTES = 8192;

export const NAV_PVT = 0x0107;
export const RXM_RAW = 0x0210;
export const RXM_SFRB = 0x0211;
export const RXM_SFRBX = 0x0213;
export const RXM_RAWX = 0x0215;
export const MON_VER = 0x0a04;

export const RAWX_HEADER_BYTES = 16;
export const RAWX_MEASUREMENT_BYTES = 32;

const EVERY_OTHER_BYTE = 0x00ff00ff;

/** The Fletcher checksum, CK_A + 256 * CK_B. It takes four bytes a step, with a pair of sums for each place. */
function ubxChecksum(view: DataView, start: number, end: number): number {
  let even = 0;
  let odd = 0;
  let sumOfSums = 0;
  let at = start;
  for (; at + 4 <= end; at += 4) {
    const word = view.getInt32(at, true);
    even = (even + (word & EVERY_OTHER_BYTE)) & EVERY_OTHER_BYTE;
    odd = (odd + ((word >>> 8) & EVERY_OTHER_BYTE)) & EVERY_OTHER_BYTE;
    sumOfSums = (sumOfSums + even + odd) & EVERY_OTHER_BYTE;
  }
  let a = even + odd + (even >>> 16) + (odd >>> 16);
  let b = 4 * ((sumOfSums + (sumOfSums >>> 16)) & 255) - odd - 2 * (even >>> 16) - 3 * (odd >>> 16);
  for (; at < end; at++) {
    a += view.getUint8(at);
    b += a;
  }
  return (a & 255) | ((b & 255) << 8);
}

/** A whole frame. `type` is class * 256 + id. */
export function ubxFrame(type: number, payload: ArrayLike<number> = []): Uint8Array {
  const frame = new Uint8Array(payload.length + UBX_OVERHEAD_BYTES);
  const view = new DataView(frame.buffer);
  frame.set([UBX_SYNC, SECOND_SYNC, type >> 8, type & 255]);
  view.setUint16(4, payload.length, true);
  frame.set(payload, UBX_HEADER_BYTES);
  view.setUint16(frame.length - 2, ubxChecksum(view, 2, frame.length - 2), true);
  return frame;
}

export const UBX_FRAMING: Framing = {
  protocol: "UBX",
  measure(view, start, available) {
    if (available < 2) return UNDECIDED;
    if (view.getUint8(start + 1) !== SECOND_SYNC) return NOT_A_FRAME;
    if (available < UBX_HEADER_BYTES) return UNDECIDED;
    const payloadBytes = view.getUint16(start + 4, true);
    if (payloadBytes > MAX_PAYLOAD_BYTES) return NOT_A_FRAME;
    if (view.getUint16(start + 2) === RXM_RAWX && payloadBytes > 0) {
      if (available < UBX_HEADER_BYTES + RAWX_HEADER_BYTES) return UNDECIDED;
      const count = view.getUint8(start + UBX_HEADER_BYTES + 11);
      if (payloadBytes !== RAWX_HEADER_BYTES + count * RAWX_MEASUREMENT_BYTES) return NOT_A_FRAME;
    }
    return payloadBytes + UBX_OVERHEAD_BYTES;
  },
  verify: (view, start, length) =>
    ubxChecksum(view, start + 2, start + length - 2) === view.getUint16(start + length - 2, true),
  type: (view, start) => view.getUint16(start + 2),
  isLengthChecked: (type) => type === RXM_RAWX,
};
