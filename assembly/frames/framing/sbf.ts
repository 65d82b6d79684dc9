// SBF framing (mosaic-X5 reference guide, 4.1.1 and 4.1.12).
import { MAX_FRAME_BYTES, MEAS_EPOCH, MEAS_EXTRA, MEAS_HEADER_BYTES } from "../../contract/frame-layout";
import { CRC16 } from "../crc";
import { byteAt, littleEndian16 } from "../memory";
import { Framing, NOT_A_FRAME, UNDECIDED } from "./framing";

export const SBF_SECOND_SYNC = 0x40;
const HEADER_BYTES = 8;
/** No satellite has more signals on three antennas. */
const MAX_SIGNALS_PER_SATELLITE = 24;

function fitsCounts(type: i32, start: usize, length: i32): bool {
  const count = byteAt(start + 14);
  const subBlockBytes = byteAt(start + 15);
  const bodyBytes = length - MEAS_HEADER_BYTES;
  if (type === MEAS_EPOCH) return bodyBytes <= count * (subBlockBytes + MAX_SIGNALS_PER_SATELLITE * byteAt(start + 16));
  return subBlockBytes > 0 && (bodyBytes / subBlockBytes) % 256 === count;
}

export class SbfFraming extends Framing {
  measure(start: usize, available: i32): i32 {
    if (available < HEADER_BYTES) return UNDECIDED;
    const length = littleEndian16(start + 6);
    if (length < HEADER_BYTES || length > MAX_FRAME_BYTES || length % 4 !== 0) return NOT_A_FRAME;
    const type = this.type(start, length);
    // Short blocks may be padded freely, and a wrong length there holds nothing up.
    if (length < 256 || !this.isLengthChecked(type)) return length;
    if (available < MEAS_HEADER_BYTES) return UNDECIDED;
    return fitsCounts(type, start, length) ? length : NOT_A_FRAME;
  }

  verify(start: usize, length: i32): bool {
    return CRC16.of(start + 4, start + length) === littleEndian16(start + 2);
  }

  type(start: usize, _length: i32): i32 {
    return littleEndian16(start + 4) & 0x1fff;
  }

  isLengthChecked(type: i32): bool {
    return type === MEAS_EPOCH || type === MEAS_EXTRA;
  }
}
