// The transport layer of RTCM 10403: a preamble, six zero bits, ten bits of length, the message and a CRC.
import { CRC24Q } from "../../navigation/crc.js";
import { type Framing, NOT_A_FRAME, UNDECIDED } from "../framing/frame.js";

export const RTCM_SYNC = 0xd3;
export const RTCM_HEADER_BYTES = 3;
/** Header and CRC. */
export const RTCM_OVERHEAD_BYTES = 6;
const MAX_MESSAGE_BYTES = 1023;
export const MAX_RTCM_FRAME_BYTES = MAX_MESSAGE_BYTES + RTCM_OVERHEAD_BYTES;

export const RTCM_FRAMING: Framing = {
  protocol: "RTCM",
  measure(view, start, available) {
    if (available < RTCM_HEADER_BYTES) return UNDECIDED;
    const messageBytes = view.getUint16(start + 1);
    return messageBytes > MAX_MESSAGE_BYTES ? NOT_A_FRAME : messageBytes + RTCM_OVERHEAD_BYTES;
  },
  verify: (view, start, length) => CRC24Q.of(view, start, start + length) === 0,
  // Casters send empty messages to keep a link open.
  type: (view, start, length) => (length < RTCM_OVERHEAD_BYTES + 2 ? 0 : view.getUint16(start + 3) >> 4),
};
