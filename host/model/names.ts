// RINEX 3 names of satellites and signals, and the numbers that stand for them.
import {
  CONSTELLATIONS,
  SATELLITES,
  SATELLITES_PER_SYSTEM,
  SIGNALS,
  SIGNALS_PER_BAND,
} from "../../assembly/contract/constellations.js";

export const SYSTEM_LETTERS = CONSTELLATIONS.map(({ letter }) => letter).join("");
export const SYSTEM_NAMES: readonly string[] = CONSTELLATIONS.map(({ name }) => name);

/** The satellite with this RINEX number (J01 is PRN 193, S20 is PRN 120), or -1 if there can be none. */
export function satelliteOf(system: number, number: number): number {
  return system >= 0 && number >= 1 && number <= SATELLITES_PER_SYSTEM
    ? system * SATELLITES_PER_SYSTEM + number - 1
    : -1;
}

export function systemOf(satellite: number): number {
  return (satellite / SATELLITES_PER_SYSTEM) | 0;
}

export function numberOf(satellite: number): number {
  return (satellite % SATELLITES_PER_SYSTEM) + 1;
}

const SATELLITE_NAMES = Array.from(
  { length: SATELLITES },
  (_, satellite) => SYSTEM_LETTERS[systemOf(satellite)] + String(numberOf(satellite)).padStart(2, "0"),
);

export function satelliteName(satellite: number): string {
  return SATELLITE_NAMES[satellite];
}

/** "E11" as a satellite, or -1. */
export function parseSatellite(name: string): number {
  return /^[A-Z][ \d]\d$/.test(name) ? satelliteOf(SYSTEM_LETTERS.indexOf(name[0]), Number(name.slice(1))) : -1;
}

/** "1C" as a signal, or -1. */
export function parseSignal(name: string): number {
  return /^[1-9][A-Z]$/.test(name) ? Number(name[0]) * SIGNALS_PER_BAND + name.charCodeAt(1) - 64 : -1;
}

export function bandOf(signal: number): number {
  return (signal / SIGNALS_PER_BAND) | 0;
}

const SIGNAL_NAMES = Array.from(
  { length: SIGNALS },
  (_, signal) => `${bandOf(signal)}${String.fromCharCode(64 + (signal % SIGNALS_PER_BAND))}`,
);

export function signalName(signal: number): string {
  return SIGNAL_NAMES[signal];
}

export function pairName(signal1: number, signal2: number): string {
  return `${signalName(signal1)}-${signalName(signal2)}`;
}
