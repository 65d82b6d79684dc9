// Keeps a core's orbit table (assembly/gnss/orbits.ts) filled with the best orbits for the current time.

import { QZSS } from "../../assembly/contract/constellations.js";
import * as layout from "../../assembly/contract/orbit-layout.js";
import { systemOf } from "../model/names.js";
import type { Ephemeris, KeplerEphemeris, OrbitSample } from "../model/orbits.js";
import type { OrbitStore } from "./orbit-store.js";

export interface OrbitExports {
  memory: WebAssembly.Memory;
  orbitBuffer(): number;
  loadBroadcastOrbit(satellite: number): void;
  loadPreciseOrbit(satellite: number, samples: number): void;
}

const RECHECK_S = 300;
/** A QZSS satellite sends L1 C/A or L1 C/B, and marks the other as unhealthy (IS-QZSS-PNT 4.1.2.3). */
const QZSS_EITHER_L1 = 0b010001;

function writeKepler(elements: Float64Array, orbit: KeplerEphemeris): void {
  elements[layout.KEPLER_SQRT_A] = orbit.sqrtA;
  elements[layout.KEPLER_ECCENTRICITY] = orbit.eccentricity;
  elements[layout.KEPLER_I0] = orbit.i0;
  elements[layout.KEPLER_OMEGA0] = orbit.omega0;
  elements[layout.KEPLER_OMEGA] = orbit.omega;
  elements[layout.KEPLER_M0] = orbit.m0;
  elements[layout.KEPLER_DELTA_N] = orbit.deltaN;
  elements[layout.KEPLER_OMEGA_DOT] = orbit.omegaDot;
  elements[layout.KEPLER_I_DOT] = orbit.iDot;
  elements[layout.KEPLER_CUC] = orbit.cuc;
  elements[layout.KEPLER_CUS] = orbit.cus;
  elements[layout.KEPLER_CRC] = orbit.crc;
  elements[layout.KEPLER_CRS] = orbit.crs;
  elements[layout.KEPLER_CIC] = orbit.cic;
  elements[layout.KEPLER_CIS] = orbit.cis;
}

export class OrbitFeed {
  private readonly buffer: Float64Array;
  private readonly elements: Float64Array;
  private readonly loadedEphemeris = new Map<number, Ephemeris>();
  private readonly loadedWindow = new Map<number, readonly OrbitSample[]>();
  private period = Number.NaN;
  private revision = -1;
  private correctedSystems: readonly number[] = [];

  constructor(
    private readonly core: OrbitExports,
    private readonly store: OrbitStore,
  ) {
    this.buffer = new Float64Array(core.memory.buffer, core.orbitBuffer(), layout.ORBIT_BUFFER_LENGTH);
    this.elements = this.buffer.subarray(layout.ORBIT_ELEMENTS);
  }

  /** Group delays do not apply to codes that have been corrected already. */
  omitGroupDelays(systems: readonly number[]): void {
    if (systems.join() === this.correctedSystems.join()) return;
    this.correctedSystems = systems;
    this.loadedEphemeris.clear();
    this.revision = -1;
  }

  /** Call it before each epoch; it seldom has anything to do. */
  advance(time: number): void {
    // Rounding first keeps time tags that are milliseconds early in the same period as punctual ones.
    const period = Math.floor(Math.round(time) / RECHECK_S);
    if (period === this.period && this.revision === this.store.revision) return;
    this.period = period;
    this.revision = this.store.revision;
    const middle = (period + 0.5) * RECHECK_S;
    for (const satellite of this.store.satellites) {
      const ephemeris = this.store.ephemerisAt(satellite, middle);
      if (ephemeris && ephemeris !== this.loadedEphemeris.get(satellite)) this.loadBroadcast(ephemeris);
      if (!this.store.hasSamples) continue;
      const window = this.store.samplesAt(satellite, middle);
      const loaded = this.loadedWindow.get(satellite);
      if (window[0] !== loaded?.[0] || window.at(-1) !== loaded?.at(-1)) this.loadPrecise(satellite, window);
    }
  }

  private loadBroadcast(orbit: Ephemeris): void {
    const buffer = this.buffer.fill(Number.NaN);
    buffer[layout.ORBIT_TOE] = orbit.toe;
    buffer[layout.ORBIT_HEALTH] = systemOf(orbit.satellite) === QZSS ? orbit.health & ~QZSS_EITHER_L1 : orbit.health;
    buffer[layout.ORBIT_GROUP_DELAY1_S] = orbit.groupDelay1S ?? Number.NaN;
    if (orbit.kind === "kepler") {
      buffer[layout.ORBIT_TOC] = orbit.toc;
      buffer[layout.ORBIT_AF0] = orbit.af0;
      buffer[layout.ORBIT_AF1] = orbit.af1;
      buffer[layout.ORBIT_AF2] = orbit.af2;
      buffer[layout.ORBIT_GROUP_DELAY2_S] = orbit.groupDelay2S ?? Number.NaN;
      writeKepler(this.elements, orbit);
    } else {
      buffer[layout.ORBIT_AF0] = orbit.clockBiasS;
      buffer[layout.ORBIT_AF1] = orbit.gamma;
      buffer[layout.ORBIT_CHANNEL] = orbit.channel;
      this.elements.set(orbit.positionM);
      this.elements.set(orbit.velocityMps, 3);
      this.elements.set(orbit.accelerationMps2, 6);
    }
    if (this.correctedSystems.includes(systemOf(orbit.satellite))) {
      buffer[layout.ORBIT_GROUP_DELAY1_S] = buffer[layout.ORBIT_GROUP_DELAY2_S] = Number.NaN;
    }
    this.core.loadBroadcastOrbit(orbit.satellite);
    this.loadedEphemeris.set(orbit.satellite, orbit);
  }

  private loadPrecise(satellite: number, window: readonly OrbitSample[]): void {
    window.forEach((sample, index) => {
      const at = index * layout.SAMPLE_STRIDE;
      this.buffer[at] = sample.time;
      for (let axis = 0; axis < 3; axis++) this.buffer[at + 1 + axis] = sample.positionM[axis];
      this.buffer[at + 4] = sample.clockS ?? Number.NaN;
    });
    this.core.loadPreciseOrbit(satellite, window.length);
    this.loadedWindow.set(satellite, window);
  }
}
