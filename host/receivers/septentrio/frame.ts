// SBF framing (mosaic-X5 reference guide, 4.1.1 and 4.1.12).
import { CRC16 } from "../../navigation/crc.js";
import { type Framing, NOT_A_FRAME, UNDECIDED } from "../framing/frame.js";

export const SBF_SYNC = 0x24;
export const SBF_SECOND_SYNC = 0x40;
const HEADER_BYTES = 8;
/** A MeasEpoch or MeasExtra with 1,000 signals fits. */
export const MAX_BLOCK_BYTES = 16384;

export const MEAS_EXTRA = 4000;
export const MEAS_EPOCH = 4027;
export const MEAS3_RANGES = 4109;
export const END_OF_MEAS = 5922;
/** Of MeasEpoch and of MeasExtra, up to the first sub-block. */
export const MEAS_HEADER_BYTES = 20;

/** No satellite has more signals on three antennas. */
const MAX_SIGNALS_PER_SATELLITE = 24;

function blockNumber(view: DataView, start: number): number {
  return view.getUint16(start + 4, true) & 0x1fff;
}

function fitsCounts(view: DataView, start: number, length: number): boolean {
  const count = view.getUint8(start + 14);
  const subBlockBytes = view.getUint8(start + 15);
  const bodyBytes = length - MEAS_HEADER_BYTES;
  if (blockNumber(view, start) === MEAS_EPOCH) {
    return bodyBytes <= count * (subBlockBytes + MAX_SIGNALS_PER_SATELLITE * view.getUint8(start + 16));
  }
  return Math.floor(bodyBytes / subBlockBytes) % 256 === count;
}

const isLengthChecked = (type: number): boolean => type === MEAS_EPOCH || type === MEAS_EXTRA;

export const SBF_FRAMING: Framing = {
  protocol: "SBF",
  measure(view, start, available) {
    if (available < HEADER_BYTES) return UNDECIDED;
    const length = view.getUint16(start + 6, true);
    if (length < HEADER_BYTES || length > MAX_BLOCK_BYTES || length % 4 !== 0) return NOT_A_FRAME;
    // Short blocks may be padded freely, and a wrong length there holds nothing up.
    if (length < 256 || !isLengthChecked(blockNumber(view, start))) return length;
    if (available < MEAS_HEADER_BYTES) return UNDECIDED;
    return fitsCounts(view, start, length) ? length : NOT_A_FRAME;
  },
  verify: (view, start, length) => CRC16.of(view, start + 4, start + length) === view.getUint16(start + 2, true),
  type: blockNumber,
  isLengthChecked,
};
