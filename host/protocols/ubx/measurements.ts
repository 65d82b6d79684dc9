// The headers of RXM-RAWX (F9 interface description, 3.17.6), and of RXM-RAW, which u-blox 4 to 7 sent in its place.
import { RAW_HEADER_BYTES, RAW_MEASUREMENT_BYTES, RAWX_HEADER_BYTES } from "../../../assembly/contract/frame-layout.js";
import type { StreamContext } from "../context.js";

const LEAP_SECONDS_KNOWN = 1;

function isWanted(context: StreamContext, time: number, count: number): boolean {
  // Until it tracks something, a receiver may hold any date.
  if (count === 0) return false;
  if (Number.isNaN(time)) {
    context.undated = true;
    return false;
  }
  context.clock.tag(time);
  return context.admits("UBX", time);
}

export function readRawx(context: StreamContext, view: DataView, payload: number, length: number): void {
  if (length < RAWX_HEADER_BYTES) return;
  const time = context.core.timeOfTag(view.getUint16(payload + 8, true), view.getFloat64(payload, true));
  if (view.getUint8(payload + 12) & LEAP_SECONDS_KNOWN) context.reporter.leapSeconds(view.getInt8(payload + 10));
  if (!isWanted(context, time, view.getUint8(payload + 11))) return;
  context.core.readRawx(payload, time);
  context.finishEpoch("UBX", context.coreEpoch);
}

export function readRaw(context: StreamContext, view: DataView, payload: number, length: number): void {
  if (length < RAW_HEADER_BYTES) return;
  const count = view.getUint8(payload + 6);
  if (length !== RAW_HEADER_BYTES + count * RAW_MEASUREMENT_BYTES) return;
  const time = context.core.timeOfTag(view.getInt16(payload + 4, true), view.getInt32(payload, true) / 1000);
  if (!isWanted(context, time, count)) return;
  context.core.readRaw(payload, time);
  context.finishEpoch("UBX", context.coreEpoch);
}
