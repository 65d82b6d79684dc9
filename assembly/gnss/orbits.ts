// Each satellite's current orbits. host/core/orbit-feed.ts chooses them, and loads them through the three exports
// `orbitBuffer`, `loadBroadcastOrbit` and `loadPreciseOrbit`.

import { GLONASS, SATELLITES_PER_SYSTEM, TEC_SATELLITES } from "../contract/constellations";
import * as layout from "../contract/orbit-layout";
import { GlonassPath } from "./glonass";
import { keplerState } from "./kepler";
import { PreciseOrbit } from "./precise";
import { BROADCAST_ORBIT, PRECISE_ORBIT, rejectedOrbits } from "./rejected-orbits";
import { SatelliteState } from "./satellite-state";

const LOWEST_ORBIT_M: f64 = 1.5e7;
const HIGHEST_ORBIT_M: f64 = 6e7;

class Orbits {
  readonly broadcast: StaticArray<f64> = new StaticArray<f64>(layout.BROADCAST_LENGTH);
  readonly path: GlonassPath = new GlonassPath();
  readonly precise: PreciseOrbit = new PreciseOrbit();
  revision: i32 = 0;
}

const buffer = new StaticArray<f64>(layout.ORBIT_BUFFER_LENGTH);
const table = new StaticArray<Orbits>(TEC_SATELLITES);
for (let satellite = 0; satellite < TEC_SATELLITES; satellite++) {
  table[satellite] = new Orbits();
  table[satellite].broadcast.fill(NaN);
}

export function orbitBuffer(): usize {
  return changetype<usize>(buffer);
}

export function loadBroadcastOrbit(satellite: i32): void {
  if (u32(satellite) >= u32(TEC_SATELLITES)) return;
  const orbits = table[satellite];
  for (let i = 0; i < layout.BROADCAST_LENGTH; i++) orbits.broadcast[i] = buffer[i];
  orbits.path.restart(orbits.broadcast);
  rejectedOrbits[satellite] &= ~BROADCAST_ORBIT;
  orbits.revision++;
}

export function loadPreciseOrbit(satellite: i32, samples: i32): void {
  if (u32(satellite) >= u32(TEC_SATELLITES)) return;
  table[satellite].precise.load(buffer, min(samples, layout.PRECISE_WINDOW));
  table[satellite].revision++;
}

/** Changes whenever the satellite gets another orbit. Positions from two orbits can differ by metres. */
export function orbitRevision(satellite: i32): i32 {
  return table[satellite].revision;
}

/** One ORBIT_... member of the satellite's broadcast orbit; NaN if it has none. */
export function broadcastValue(satellite: i32, member: i32): f64 {
  return rejectedOrbits[satellite] & BROADCAST_ORBIT ? NaN : table[satellite].broadcast[member];
}

function broadcastState(satellite: i32, time: f64, out: SatelliteState): bool {
  const orbits = table[satellite];
  const glonass = satellite / SATELLITES_PER_SYSTEM === GLONASS;
  out.ageS = abs(time - orbits.broadcast[layout.ORBIT_TOE]);
  if (!(out.ageS <= f64(glonass ? layout.GLONASS_REACH_S : layout.KEPLER_REACH_S))) return false;
  if (glonass) orbits.path.stateAt(orbits.broadcast, time, out);
  else keplerState(satellite, orbits.broadcast, time, out);
  return true;
}

/** The satellite at a GPS time, from the precise orbit where there is one. False if no orbit reaches that time. */
export function satelliteState(satellite: i32, time: f64, out: SatelliteState): bool {
  const orbits = table[satellite];
  const rejected = rejectedOrbits[satellite];
  out.precise = !(rejected & PRECISE_ORBIT) && orbits.precise.stateAt(time, out);
  if (!out.precise && (rejected & BROADCAST_ORBIT || !broadcastState(satellite, time, out))) return false;
  out.healthy = !(orbits.broadcast[layout.ORBIT_HEALTH] > 0);
  const radiusM = out.position.length();
  return radiusM > LOWEST_ORBIT_M && radiusM < HIGHEST_ORBIT_M;
}
