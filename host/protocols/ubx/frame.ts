// UBX framing (u-blox F9 interface description, 3.2 and 3.4).
import { type Checksums, NOT_A_FRAME, UNDECIDED } from "../framing/frame.js";
import { RXM_RAWX } from "./messages.js";

export const UBX_SYNC = [0xb5, 0x62];
export const UBX_HEADER_BYTES = 6;
/** Header and checksum. */
export const UBX_OVERHEAD_BYTES = 8;
export const RAWX_HEADER_BYTES = 16;
const RAWX_MEASUREMENT_BYTES = 32;
/** RXM-RAWX with 255 measurements, the longest documented message, has 8,176. */
const MAX_PAYLOAD_BYTES = 8192;

export function measure(view: DataView, start: number, available: number): number {
  if (available < UBX_HEADER_BYTES) return UNDECIDED;
  const payloadBytes = view.getUint16(start + 4, true);
  if (payloadBytes > MAX_PAYLOAD_BYTES) return NOT_A_FRAME;
  if (view.getUint16(start + 2) === RXM_RAWX && payloadBytes > 0) {
    if (available < UBX_HEADER_BYTES + RAWX_HEADER_BYTES) return UNDECIDED;
    const count = view.getUint8(start + UBX_HEADER_BYTES + 11);
    if (payloadBytes !== RAWX_HEADER_BYTES + count * RAWX_MEASUREMENT_BYTES) return NOT_A_FRAME;
  }
  return payloadBytes + UBX_OVERHEAD_BYTES;
}

export function verify(view: DataView, start: number, length: number, checksums: Checksums): boolean {
  const end = start + length - 2;
  return checksums.fletcher8(start + 2, end) === view.getUint16(end, true);
}

/** A whole frame to send. */
export function ubxFrame(type: number, payload: ArrayLike<number> = []): Uint8Array {
  const frame = new Uint8Array(payload.length + UBX_OVERHEAD_BYTES);
  frame.set([...UBX_SYNC, type >> 8, type, payload.length, payload.length >> 8]);
  frame.set(payload, UBX_HEADER_BYTES);
  const checksum = frame.subarray(-2);
  for (const byte of frame.subarray(2, -2)) {
    checksum[0] += byte;
    checksum[1] += checksum[0];
  }
  return frame;
}
