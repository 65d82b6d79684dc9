import {
  UBX_HEADER_BYTES,
  UBX_OVERHEAD_BYTES,
  UBX_SECOND_SYNC,
  UBX_SYNC,
} from "../../../assembly/contract/frame-layout.js";

/** A whole frame to send (u-blox F9 interface description, 3.2 and 3.4). `type` is class * 256 + id. */
export function ubxFrame(type: number, payload: ArrayLike<number> = []): Uint8Array {
  const frame = new Uint8Array(payload.length + UBX_OVERHEAD_BYTES);
  frame.set([UBX_SYNC, UBX_SECOND_SYNC, type >> 8, type, payload.length, payload.length >> 8]);
  frame.set(payload, UBX_HEADER_BYTES);
  const checksum = frame.subarray(-2);
  for (const byte of frame.subarray(2, -2)) {
    checksum[0] += byte;
    checksum[1] += checksum[0];
  }
  return frame;
}
