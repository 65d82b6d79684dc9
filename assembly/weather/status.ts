import * as layout from "../contract/weather-layout";

export const status = new StaticArray<f64>(layout.STATUS_LENGTH);
status[layout.STATUS_RATE_HZ] = NaN;

/** Tells the host that there is something to read. */
export function announce(): void {
  status[layout.STATUS_REVISION]++;
}
