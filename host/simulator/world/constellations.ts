// Which satellites there are, and where they fly. The sky is the same for every seed.
import { DEGREE } from "../geometry.js";
import { Random } from "../random.js";
import {
  beidouSignals,
  GALILEO_SIGNALS,
  GPS_SIGNALS,
  glonassSignals,
  QZSS_SIGNALS,
  type Signal,
  type System,
} from "../signals.js";
import type { OrbitDesign } from "./orbit.js";

export interface SatelliteDesign {
  name: string;
  system: System;
  number: number;
  /** GLONASS frequency channel; 0 for the other systems. */
  channel: number;
  geostationary: boolean;
  /** From the highest frequency down. */
  signals: Signal[];
  orbit: OrbitDesign;
}

interface Shell {
  first: number;
  planes: number;
  perPlane: number;
  revolutions: number;
  days: number;
  inclinationDeg: number;
  maxEccentricity: number;
}

// biome-ignore format: a table
const SHELLS: [System, Shell][] = [
  ["G", { first: 1,  planes: 6, perPlane: 5, revolutions: 2,  days: 1,  inclinationDeg: 55,   maxEccentricity: 0.015 }],
  ["R", { first: 1,  planes: 3, perPlane: 8, revolutions: 17, days: 8,  inclinationDeg: 64.8, maxEccentricity: 0.001 }],
  ["E", { first: 1,  planes: 3, perPlane: 8, revolutions: 17, days: 10, inclinationDeg: 56,   maxEccentricity: 0.0005 }],
  ["C", { first: 19, planes: 3, perPlane: 6, revolutions: 13, days: 7,  inclinationDeg: 55,   maxEccentricity: 0.001 }],
];

/** System, number, longitude, inclination, eccentricity and phase along the track, in degrees. */
// biome-ignore format: a table
const GEOSYNCHRONOUS: [System, number, number, number, number, number][] = [
  ["C", 1,  140,   1.4, 0.0005, 20],
  ["C", 5,  58.75, 1.8, 0.0008, 140],
  ["C", 59, 110.5, 1.1, 0.0003, 260],
  ["C", 6,  118,   55,  0.004,  0],
  ["C", 39, 118,   55,  0.002,  120],
  ["C", 40, 118,   55,  0.002,  240],
  ["J", 2,  139,   41,  0.075,  60],
  ["J", 3,  139,   41,  0.075,  180],
  ["J", 4,  139,   41,  0.075,  300],
];

/** By plane. Slots on opposite sides of the Earth share a channel. */
const GLONASS_CHANNELS = [
  [1, -4, 5, 6],
  [-2, -7, 0, -1],
  [4, -3, 3, 2],
];

function signalsOf(system: System, number: number, channel: number, geostationary: boolean): Signal[] {
  if (system === "R") return glonassSignals(channel);
  if (system === "C") return beidouSignals(number, geostationary);
  return { G: GPS_SIGNALS, E: GALILEO_SIGNALS, J: QZSS_SIGNALS }[system];
}

function satellite(system: System, number: number, channel: number, orbit: OrbitDesign): SatelliteDesign {
  const geostationary = orbit.unperturbed === true;
  const name = system + String(number).padStart(2, "0");
  return {
    name,
    system,
    number,
    channel,
    geostationary,
    orbit,
    signals: signalsOf(system, number, channel, geostationary),
  };
}

function shellSatellites(system: System, shell: Shell): SatelliteDesign[] {
  const { first, planes, perPlane, revolutions, days } = shell;
  const random = new Random("shell", system);
  const firstNode = random.angle();
  return Array.from({ length: planes * perPlane }, (_, index) => {
    const plane = Math.floor(index / perPlane);
    const slot = index % perPlane;
    return satellite(system, first + index, system === "R" ? GLONASS_CHANNELS[plane][slot % 4] : 0, {
      revolutions,
      days,
      inclination: (shell.inclinationDeg + random.within(0.8)) * DEGREE,
      eccentricity: shell.maxEccentricity * random.between(0.2, 1),
      perigee: random.angle(),
      node: firstNode + (2 * Math.PI * plane) / planes,
      phase: (2 * Math.PI * (slot + plane / planes)) / perPlane + random.within(0.05),
      // GLONASS broadcasts a state vector to integrate, so its orbits must obey the equations of motion alone.
      wobble: system === "R" ? 0 : random.within(1),
    });
  });
}

export const SATELLITE_DESIGNS: readonly SatelliteDesign[] = [
  ...SHELLS.flatMap(([system, shell]) => shellSatellites(system, shell)),
  ...GEOSYNCHRONOUS.map(([system, number, longitudeDeg, inclinationDeg, eccentricity, phaseDeg]) => {
    const geostationary = inclinationDeg < 5;
    return satellite(system, number, 0, {
      revolutions: 1,
      days: 1,
      inclination: inclinationDeg * DEGREE,
      eccentricity,
      perigee: -Math.PI / 2,
      node: (longitudeDeg - phaseDeg) * DEGREE,
      phase: phaseDeg * DEGREE,
      unperturbed: geostationary,
      wobble: geostationary ? 0 : 0.5,
    });
  }),
];
