// Finds the UBX, SBF, RTCM 3 and NMEA frames in one stream. What it finds never depends on where the chunks end.
import {
  GAP_CHECKSUM,
  GAP_CUT_SHORT,
  GAP_TEXT,
  GAP_UNFRAMED,
  PROTOCOL_NMEA,
  PROTOCOL_RTCM,
  PROTOCOL_SBF,
  PROTOCOL_UBX,
  SCAN_BYTES,
  UBX_SYNC,
} from "../../contract/frame-layout";
import { onFrame, onGap } from "../host";
import { byteAt, reserve } from "../memory";
import { holdsPage, readPage } from "../pages/carriers";
import { countFrame } from "./census";
import { Framing, NOT_A_FRAME, UNDECIDED } from "./framing";
import { DOLLAR, NmeaFraming } from "./nmea";
import { MAX_RTCM_FRAME_BYTES, RTCM_SYNC, RtcmFraming } from "./rtcm";
import { SBF_SECOND_SYNC, SbfFraming } from "./sbf";
import { UbxFraming } from "./ubx";

const UBX: Framing = new UbxFraming(PROTOCOL_UBX);
const SBF: Framing = new SbfFraming(PROTOCOL_SBF);
const RTCM: Framing = new RtcmFraming(PROTOCOL_RTCM);
const NMEA: Framing = new NmeaFraming(PROTOCOL_NMEA);

/** UBX's checksum loads 16 bytes at a time, also at the end. */
const buffer = reserve(SCAN_BYTES + 16);
let bufferEnd = buffer;
let failedChecksums: f64 = 0;
/** The bytes since the last frame, and what is wrong with them if they are more than text. */
let gapBytes: f64 = 0;
let gapCause = GAP_TEXT;
/** Whether the host wants to see the next frame even if it is a navigation page, as most frames are. */
let hostWatches = true;

export function scanBuffer(): usize {
  return buffer;
}

export function badChecksums(): f64 {
  return failedChecksums;
}

/**
 * Reports the frames and gaps in the first `filled` bytes of the buffer. Returns how many bytes are still undecided,
 * which are then at its start. `atEnd` gives up on them instead, and finds the frames behind a false start.
 */
export function scan(filled: i32, atEnd: bool, readsPages: bool): i32 {
  bufferEnd = buffer + min<u32>(filled, SCAN_BYTES);
  let at = buffer;
  while (at < bufferEnd) {
    const framing = framingAt(at);
    const length = framing ? frameLength(framing, at) : NOT_A_FRAME;
    if (framing && length > 0) {
      deliver(framing, at, length, readsPages);
      at += length;
      continue;
    }
    if (length === UNDECIDED) {
      if (!atEnd) break;
      if (framing !== NMEA) blame(GAP_CUT_SHORT);
    }
    // One byte only: the length may be what is damaged, and good frames may lie within it.
    if (!isText(byteAt(at))) blame(GAP_UNFRAMED);
    gapBytes++;
    at++;
  }
  if (atEnd && gapBytes > 0) closeGap(at);
  memory.copy(buffer, at, bufferEnd - at);
  return i32(bufferEnd - at);
}

function isText(byte: i32): bool {
  return (byte >= 0x20 && byte < 0x7f) || (byte >= 9 && byte <= 13);
}

function framingAt(at: usize): Framing | null {
  const byte = byteAt(at);
  if (byte === UBX_SYNC) return UBX;
  if (byte === RTCM_SYNC) return RTCM;
  if (byte !== DOLLAR) return null;
  return at + 1 < bufferEnd && byteAt(at + 1) === SBF_SECOND_SYNC ? SBF : NMEA;
}

/** The length of the sound frame at `at`, NOT_A_FRAME or UNDECIDED. */
function frameLength(framing: Framing, at: usize): i32 {
  const available = i32(bufferEnd - at);
  const length = framing.measure(at, available);
  if (length <= 0) return length;
  const complete = length <= available;
  if ((complete && !framing.verify(at, length)) || isOverlong(framing, at, length)) {
    failedChecksums++;
    blame(GAP_CHECKSUM);
    return NOT_A_FRAME;
  }
  return complete ? length : UNDECIDED;
}

/**
 * A long frame with a sound UBX or SBF frame inside has a damaged length, and a live stream need not wait for its
 * end. Complete frames are held to the same rule, or the result would depend on the chunks.
 */
function isOverlong(framing: Framing, start: usize, length: i32): bool {
  if (length <= MAX_RTCM_FRAME_BYTES || framing.isLengthChecked(framing.type(start, length))) return false;
  const end = min(start + length, bufferEnd);
  for (let at = start + 1; at < end; at++) {
    const inner = framingAt(at);
    if (!inner || inner === RTCM || inner === NMEA) continue;
    const innerLength = inner.measure(at, i32(end - at));
    if (innerLength > 0 && at + innerLength <= end && inner.verify(at, innerLength)) return true;
  }
  return false;
}

function deliver(framing: Framing, at: usize, length: i32, readsPages: bool): void {
  if (gapBytes > 0) closeGap(at);
  const protocol = framing.protocol;
  const type = framing.type(at, length);
  countFrame(protocol, type);
  const isPage = readsPages && holdsPage(protocol, type);
  if (hostWatches || !isPage) hostWatches = onFrame(protocol, type, at, length);
  if (isPage) readPage(type, at, length);
}

/** A gap is put down to the first thing that was wrong in it. */
function blame(cause: i32): void {
  if (gapCause === GAP_TEXT) gapCause = cause;
}

function closeGap(at: usize): void {
  const length = gapBytes;
  const cause = gapCause;
  gapBytes = 0;
  gapCause = GAP_TEXT;
  onGap(at, length, cause);
}
