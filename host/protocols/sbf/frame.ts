// SBF framing (mosaic-X5 reference guide, 4.1.1 and 4.1.12).
import { timeOfTag } from "../../navigation/stream-clock.js";
import { type Frame, MAX_FRAME_BYTES, NOT_A_FRAME, UNDECIDED } from "../framing/frame.js";
import { MEAS_EPOCH, MEAS_EXTRA } from "./blocks.js";

const HEADER_BYTES = 8;
/** After the header and the time stamp. */
export const SBF_BODY = 14;
/** Of MeasEpoch and of MeasExtra, up to the first sub-block. */
export const MEAS_HEADER_BYTES = 20;
/** No satellite has more signals on three antennas. */
const MAX_SIGNALS_PER_SATELLITE = 24;

export const typeOf = (view: DataView, start: number): number => view.getUint16(start + 4, true) & 0x1fff;
export const isLengthChecked = (type: number): boolean => type === MEAS_EPOCH || type === MEAS_EXTRA;

function fitsCounts(view: DataView, start: number, length: number): boolean {
  const count = view.getUint8(start + 14);
  const subBlockBytes = view.getUint8(start + 15);
  const bodyBytes = length - MEAS_HEADER_BYTES;
  if (typeOf(view, start) === MEAS_EXTRA) return Math.floor(bodyBytes / subBlockBytes) % 256 === count;
  return bodyBytes <= count * (subBlockBytes + MAX_SIGNALS_PER_SATELLITE * view.getUint8(start + 16));
}

export function measure(view: DataView, start: number, available: number): number {
  if (available < HEADER_BYTES) return UNDECIDED;
  const length = view.getUint16(start + 6, true);
  if (length < HEADER_BYTES || length > MAX_FRAME_BYTES || length % 4 !== 0) return NOT_A_FRAME;
  // Short blocks may be padded freely, and a wrong length there holds nothing up.
  if (length < 256 || !isLengthChecked(typeOf(view, start))) return length;
  if (available < MEAS_HEADER_BYTES) return UNDECIDED;
  return fitsCounts(view, start, length) ? length : NOT_A_FRAME;
}

/** The block's time stamp in GPS seconds, or NaN. */
export function blockTime({ view, start, length }: Frame): number {
  if (length < SBF_BODY) return Number.NaN;
  return timeOfTag(view.getUint16(start + 12, true), view.getUint32(start + 8, true) / 1000);
}
