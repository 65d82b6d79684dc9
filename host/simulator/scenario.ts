// Everything that decides a simulated stream. docs/simulator.md describes each setting.
import type { Place } from "./geometry.js";
import { SYSTEMS, type System } from "./signals.js";

export interface BiasJump {
  /** A satellite's name, or "receiver" for all of them. */
  target: string;
  afterS: number;
  /** Added to the code on the highest frequency. */
  metres: number;
}

export interface Outage {
  afterS: number;
  lengthS: number;
}

export interface Flare {
  afterS: number;
  /** The vertical TEC that it adds under the Sun. */
  tec: number;
}

/** The indices are those of L1. */
export interface ScintillationLevel {
  s4: number;
  sigmaPhiRad: number;
  afterS: number;
  lengthS: number;
}

/** What all stations of one network share. */
export interface WorldSettings {
  seed: number;
  systems: readonly System[];
  /** Roughly the vertical TEC of an afternoon at middle latitudes. */
  tecLevel: number;
  storm: boolean;
  /** The vertical TEC of a great storm's plumes; 0 for none. */
  plumeTec: number;
  flares: readonly Flare[];
  start: Date;
  orbitErrorM: number;
  /** Spits and Warnant's conditions: no delays, multipath or noise in the phases, and small delays in the codes. */
  ideal: boolean;
}

export interface Scenario extends WorldSettings {
  station: string;
  receiver: "ublox" | "septentrio";
  position: Place;
  /** The radius of the circle that the antenna drives around `position`. */
  moveM: number;
  trees: boolean;
  /** On every third satellite. */
  scintillation?: ScintillationLevel;
  durationS: number;
  intervalMs: number;
  slipsPerHour: number;
  /** Seconds between the receiver clock's 1 ms steps; 0 for a steered clock. */
  clockStepS: number;
  clockStepIn: "all" | "codes";
  tagOffsetMs: number;
  /** By default "all" at 1 Hz and faster, and "changes" below, where the frames would outweigh the measurements. */
  navigation?: "all" | "changes" | "none";
  biasJumps: readonly BiasJump[];
  outages: readonly Outage[];
  /** Seconds between the truth's records of TEC and position; 0 for every epoch. Undefined: no truth is kept. */
  truthIntervalS?: number;
}

export const DEFAULT_SCENARIO: Scenario = {
  seed: 1,
  systems: SYSTEMS,
  tecLevel: 30,
  storm: false,
  plumeTec: 0,
  flares: [],
  orbitErrorM: 1,
  ideal: false,
  station: "SIM",
  receiver: "ublox",
  // Japan sees every kind of orbit. The start is noon there, and 03:00:00 in GPS time.
  position: { latitudeDeg: 36, longitudeDeg: 140, heightM: 100 },
  moveM: 0,
  trees: false,
  start: new Date("2025-03-20T02:59:42Z"),
  durationS: 600,
  intervalMs: 1000,
  slipsPerHour: 0.2,
  clockStepS: 0,
  clockStepIn: "all",
  tagOffsetMs: 0,
  biasJumps: [],
  outages: [],
};
