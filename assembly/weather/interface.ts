// The buffers of space weather, as the host reaches them.
import { alertRows, thresholds } from "./alerts/alert";
import { scintRows } from "./scintillation/minute";
import { status } from "./status";

export { finishWeather } from "./epoch";

export function weatherStatusBuffer(): usize {
  return changetype<usize>(status);
}

export function alertBuffer(): usize {
  return changetype<usize>(alertRows);
}

export function thresholdBuffer(): usize {
  return changetype<usize>(thresholds);
}

/** It moves when the first minute is closed. */
export function scintBuffer(): usize {
  return changetype<usize>(scintRows);
}
