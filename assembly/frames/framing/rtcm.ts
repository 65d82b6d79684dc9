// The transport layer of RTCM 10403.
import { MAX_RTCM_MESSAGE_BYTES, RTCM_HEADER_BYTES, RTCM_OVERHEAD_BYTES } from "../../contract/frame-layout";
import { CRC24Q } from "../crc";
import { bigEndian16 } from "../memory";
import { Framing, NOT_A_FRAME, UNDECIDED } from "./framing";

export const RTCM_SYNC = 0xd3;
export const MAX_RTCM_FRAME_BYTES = MAX_RTCM_MESSAGE_BYTES + RTCM_OVERHEAD_BYTES;

export class RtcmFraming extends Framing {
  measure(start: usize, available: i32): i32 {
    if (available < RTCM_HEADER_BYTES) return UNDECIDED;
    const messageBytes = bigEndian16(start + 1);
    return messageBytes > MAX_RTCM_MESSAGE_BYTES ? NOT_A_FRAME : messageBytes + RTCM_OVERHEAD_BYTES;
  }

  verify(start: usize, length: i32): bool {
    return CRC24Q.of(start, start + length) === 0;
  }

  type(start: usize, length: i32): i32 {
    // Casters send empty messages to keep a link open.
    return length < RTCM_OVERHEAD_BYTES + 2 ? 0 : bigEndian16(start + RTCM_HEADER_BYTES) >> 4;
  }
}
