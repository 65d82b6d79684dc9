// The delays in a receiver's hardware. They are the same for all satellites, but for GLONASS's channels.
import type { Signal } from "../signals.js";
import type { SatelliteDesign } from "../world/constellations.js";
import { delayScales } from "../world/satellite.js";
import type { Site } from "./site.js";

/** Receivers of one make agree on GLONASS's phases; between makes they differ in proportion to the channel. */
const PHASE_CYCLES_PER_CHANNEL = { ublox: 0, septentrio: 0.03 };

export function receiverDelays(
  site: Site,
  { system, channel }: SatelliteDesign,
  signal: Signal,
): { codeM: number; phaseCycles: number } {
  const random = site.random("delays", system, signal.name);
  const scales = delayScales(site.scenario);
  const rippleM = system === "R" ? site.random("ripple", signal.name, channel).within(0.3) : 0;
  return {
    codeM: (random.within(2.5) + channel * random.within(0.12) + rippleM) * scales.code,
    phaseCycles: (random.within(0.5) + channel * PHASE_CYCLES_PER_CHANNEL[site.scenario.receiver]) * scales.phase,
  };
}
