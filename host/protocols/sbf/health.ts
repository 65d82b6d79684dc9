// What a Septentrio says of itself: ReceiverStatus and RFStatus (mosaic-X5 reference guide, 4.2).
import type { ReceiverHealth } from "../../model/health.js";
import type { StreamContext } from "../context.js";
import type { Frame } from "../framing/frame.js";

const ANTENNA_DRAWS_CURRENT = 1 << 1;
const ANTENNA_OVERCURRENT = 1 << 5;
const TEMPERATURE_OFFSET_C = 100;

const RF_BANDS_START = 20;
const FAILED_OWN_TESTS = 1;
const FAILED_AUTHENTICATION = 2;
// A band's Info on the main antenna. Mode 1, a notch that the user has set, is no interference.
const CANCELLED = 2;
const NOT_MITIGATED = 8;

export function readReceiverStatus({ sink }: StreamContext, { bytes, start }: Frame): void {
  const [state, errors, temperature] = [bytes[start + 20], bytes[start + 24], bytes[start + 31]];
  sink.onHealth?.({
    temperatureC: temperature === 0 ? undefined : temperature - TEMPERATURE_OFFSET_C,
    antenna: errors & ANTENNA_OVERCURRENT ? "short" : state & ANTENNA_DRAWS_CURRENT ? "ok" : "open",
  });
}

export function readRfStatus({ sink }: StreamContext, { bytes, start, length }: Frame): void {
  const [count, size, flags] = bytes.subarray(start + 14, start + 17);
  if (count > 0 && (size < 7 || RF_BANDS_START + count * size > length)) return;
  const modes = Array.from({ length: count }, (_, band) => bytes[start + RF_BANDS_START + band * size + 6] & 0xcf);
  const health: ReceiverHealth = {
    jamming: modes.includes(NOT_MITIGATED) ? "critical" : modes.includes(CANCELLED) ? "warning" : "none",
    spoofing: flags & FAILED_AUTHENTICATION ? "detected" : flags & FAILED_OWN_TESTS ? "suspected" : "none",
  };
  sink.onHealth?.(health);
}
