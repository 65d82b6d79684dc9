// Checksums of the bytes from `start` to `end` in this module's memory.
import { Crc } from "./crc";

export { fletcher8 } from "./fletcher";

const CCITT = new Crc(16, 0x1021);
const CRC24Q = new Crc(24, 0x864cfb);

/** Room for the host's bytes. `fletcher8` loads 16 at a time, also at the end. */
export function reserve(bytes: i32): usize {
  return heap.alloc(bytes + 16);
}

export function crc16Ccitt(start: usize, end: usize): i32 {
  return CCITT.of(start, end);
}

export function crc24q(start: usize, end: usize): i32 {
  return CRC24Q.of(start, end);
}
