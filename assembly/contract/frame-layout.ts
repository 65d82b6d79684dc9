// What the host and the frames module (assembly/frames) agree on. Both compile this file.

export const PROTOCOL_UBX = 0;
export const PROTOCOL_SBF = 1;
export const PROTOCOL_RTCM = 2;
export const PROTOCOL_NMEA = 3;
export const PROTOCOL_COUNT = 4;
/** A kind of frame is `protocol * FRAME_TYPES + type`. */
export const FRAME_TYPES = 65536;

/** The longest frame of any protocol: an SBF MeasEpoch or MeasExtra with 1,000 signals fits. */
export const MAX_FRAME_BYTES = 16384;
/** The scanner's buffer holds a chunk of a file behind an unfinished frame. */
export const SCAN_BYTES = 65536 + MAX_FRAME_BYTES;

// What a stretch between two frames is.
export const GAP_TEXT = 0;
export const GAP_CHECKSUM = 1;
export const GAP_CUT_SHORT = 2;
export const GAP_UNFRAMED = 3;

// UBX (u-blox F9 interface description, 3.2). A type is class * 256 + id.
export const UBX_SYNC = 0xb5;
export const UBX_SECOND_SYNC = 0x62;
export const UBX_HEADER_BYTES = 6;
/** Header and checksum. */
export const UBX_OVERHEAD_BYTES = 8;
export const NAV_PVT = 0x0107;
export const RXM_RAW = 0x0210;
export const RXM_SFRB = 0x0211;
export const RXM_SFRBX = 0x0213;
export const RXM_RAWX = 0x0215;
export const MON_VER = 0x0a04;
export const RAWX_HEADER_BYTES = 16;
export const RAWX_MEASUREMENT_BYTES = 32;
export const RAW_HEADER_BYTES = 8;
export const RAW_MEASUREMENT_BYTES = 24;

// SBF (mosaic-X5 reference guide, 4.1.1). A type is a block number.
/** After the header and the time stamp. */
export const SBF_BODY = 14;
export const MEAS_EXTRA = 4000;
export const GPS_RAW_CA = 4017;
export const GAL_RAW_FNAV = 4022;
export const GAL_RAW_INAV = 4023;
export const GLO_RAW_CA = 4026;
export const MEAS_EPOCH = 4027;
export const BDS_RAW = 4047;
export const QZS_RAW_L1CA = 4066;
export const MEAS3_RANGES = 4109;
export const END_OF_MEAS = 5922;
/** Of MeasEpoch and of MeasExtra, up to the first sub-block. */
export const MEAS_HEADER_BYTES = 20;

// RTCM 10403: a preamble, six zero bits, ten bits of length, the message and a CRC.
export const RTCM_HEADER_BYTES = 3;
/** Header and CRC. */
export const RTCM_OVERHEAD_BYTES = 6;
export const MAX_RTCM_MESSAGE_BYTES = 1023;

// The satellites' messages.
export const MESSAGE_LNAV = 0;
export const MESSAGE_LNAV_IONOSPHERE = 1;
export const MESSAGE_INAV = 2;
export const MESSAGE_FNAV = 3;
export const MESSAGE_BEIDOU = 4;
export const MESSAGE_GLONASS = 5;
/** In the bytes of a complete set of pages, page n starts at bit n * PAGE_BITS. */
export const PAGE_BITS = 320;

/** BeiDou's geostationary satellites, by their RINEX numbers, send D2. The others send D1. */
export function sendsD2(beidouNumber: number): boolean {
  return beidouNumber <= 5 || beidouNumber >= 59;
}
