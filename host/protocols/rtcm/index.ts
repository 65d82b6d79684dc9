// The transport layer of RTCM 10403: a preamble, six zero bits, ten bits of length, the message and a CRC.
import { NOT_A_FRAME, UNDECIDED } from "../framing/frame.js";
import type { Protocol } from "../protocol.js";
import { RtcmDecoder, roleOf } from "./decoder.js";
import { RTCM_HEADER_BYTES, RTCM_OVERHEAD_BYTES } from "./message.js";

const MAX_MESSAGE_BYTES = 1023;

export const RTCM: Protocol = {
  name: "RTCM",
  title: "RTCM 3",
  sync: [0xd3],
  measure(view, start, available) {
    if (available < RTCM_HEADER_BYTES) return UNDECIDED;
    const messageBytes = view.getUint16(start + 1);
    return messageBytes > MAX_MESSAGE_BYTES ? NOT_A_FRAME : messageBytes + RTCM_OVERHEAD_BYTES;
  },
  verify: (_view, start, length, checksums) => checksums.crc24q(start, start + length) === 0,
  // Casters send empty messages to keep a link open.
  typeOf: (view, start, length) =>
    length < RTCM_OVERHEAD_BYTES + 2 ? 0 : view.getUint16(start + RTCM_HEADER_BYTES) >> 4,
  typeName: String,
  roleOf,
  createDecoder: (context) => new RtcmDecoder(context),
};
