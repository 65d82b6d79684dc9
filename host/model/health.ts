export const ANTENNA_STATES = ["ok", "open", "short", "off"] as const;
export const JAMMING_STATES = ["none", "warning", "critical"] as const;
export const SPOOFING_STATES = ["none", "suspected", "detected"] as const;

/** What a receiver says of itself. Whatever it does not know is left out. */
export interface ReceiverHealth {
  temperatureC?: number;
  antenna?: (typeof ANTENNA_STATES)[number];
  jamming?: (typeof JAMMING_STATES)[number];
  spoofing?: (typeof SPOOFING_STATES)[number];
}
