// The kinds of value that only `simulate` reads.
import { UsageError } from "../../model/errors.js";
import * as value from "../../settings/values.js";
import type { BiasJump, Flare, Outage, ScintillationLevel } from "../../simulator/scenario.js";
import { SYSTEMS, type System } from "../../simulator/signals.js";
import { SATELLITE_DESIGNS } from "../../simulator/world/constellations.js";

const YEAR_S = 366 * 86400;
const HIGHEST_M = 9000;
const SYSTEM_NAMES: Record<string, System> = { gps: "G", glonass: "R", galileo: "E", beidou: "C", qzss: "J" };

function refuse(expected: string, given: unknown): never {
  throw new UsageError(`must be ${expected}, not ${JSON.stringify(String(given).slice(0, 80))}.`);
}

/** Reads a value, and names its place in what is wrong with it. */
export function readAs<T>(place: string, read: value.Reader<T>, given: unknown): T {
  try {
    return read(given);
  } catch (error) {
    throw error instanceof UsageError ? new UsageError(`${place} ${error.message}`) : error;
  }
}

export const span = value.duration(0.001, YEAR_S);
export const receiver = value.oneOf(["ublox", "septentrio"] as const);
export const radius = value.between(0, 2000, "metres");
const offset = value.duration(0, YEAR_S);

export const position: typeof value.position = (given) => {
  const place = value.position(given);
  return place.heightM <= HIGHEST_M ? place : refuse(`a place on the ground, at most ${HIGHEST_M} m high`, given);
};

/** From a rate in hertz, which may be a fraction, to milliseconds between epochs. */
export const intervalMs: value.Reader<number> = (given) => {
  const [, epochs, seconds = "1"] = /^([\d.]+)(?:\/([\d.]+))?$/.exec(String(given).trim()) ?? [];
  const exactMs = (1000 * Number(seconds)) / Number(epochs);
  // 0.0333 means one epoch in 30 s.
  const wholeSecondsMs = Math.round(exactMs / 1000) * 1000;
  const ms = Math.abs(wholeSecondsMs - exactMs) < 0.011 * exactMs ? wholeSecondsMs : Math.round(exactMs);
  return ms >= 20 && ms <= 300_000 ? ms : refuse("from 1/300 to 50 Hz, such as 1, 20 or 1/30", given);
};

export const start: value.Reader<Date> = (given) => {
  const text = String(given).trim().toUpperCase();
  if (text === "NOW") return new Date();
  const [, day, clock = "00:00", seconds = ":00"] =
    /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d(?:\.\d{1,3})?)?Z?)?$/.exec(text) ?? [];
  const date = new Date(`${day}T${clock}${seconds}Z`);
  const year = date.getUTCFullYear();
  if (year >= 2017 && year < 2077 && date.toISOString().startsWith(day)) return date;
  return refuse('"now" or a UTC time from 2017 to 2076, such as 2025-03-20 or 2025-03-20T12:00:00Z', given);
};

export const systems: value.Reader<System[]> = (given) => {
  const letters = String(given)
    .toLowerCase()
    .split(",")
    .map((word) => word.trim())
    .flatMap((word) => (Object.hasOwn(SYSTEM_NAMES, word) ? SYSTEM_NAMES[word] : [...word.toUpperCase()]));
  const chosen = SYSTEMS.filter((system) => letters.includes(system));
  if (chosen.length > 0 && chosen.length === new Set(letters).size) return chosen;
  return refuse(`letters of ${SYSTEMS.join("")}, or a list of ${Object.keys(SYSTEM_NAMES).join(", ")}`, given);
};

export const biasJump: value.Reader<BiasJump> = (given) => {
  const parts = String(given).split(",");
  if (parts.length !== 3) refuse("SATELLITE,AFTER,METRES, such as G05,2h,3 or receiver,2h,-4", given);
  const names = ["receiver", ...SATELLITE_DESIGNS.map(({ name }) => name)];
  const target = names.find((name) => name.toLowerCase() === parts[0].trim().toLowerCase());
  return {
    target: target ?? refuse('for "receiver" or a simulated satellite, such as G05', parts[0]),
    afterS: offset(parts[1]),
    metres: value.between(-30, 30, "metres")(parts[2]),
  };
};

export const outage: value.Reader<Outage> = (given) => {
  const parts = String(given).split(",");
  if (parts.length !== 2) refuse("AFTER,LENGTH, such as 1h,5m", given);
  return { afterS: offset(parts[0]), lengthS: span(parts[1]) };
};

export const flare: value.Reader<Flare> = (given) => {
  const parts = String(given).split(",");
  if (parts.length !== 2) refuse("AFTER,TECU, such as 30m,15", given);
  return { afterS: offset(parts[0]), tec: value.between(0, 100, "TECU")(parts[1]) };
};

export const scintillation: value.Reader<ScintillationLevel> = (given) => {
  const parts = String(given).split(",");
  if (parts.length !== 2 && parts.length !== 4) refuse("S4,SIGMAPHI such as 0.6,0.4, or with AFTER,LENGTH too", given);
  return {
    s4: value.between(0, 1.2, "an S4")(parts[0]),
    sigmaPhiRad: value.between(0, 3, "radians")(parts[1]),
    afterS: offset(parts[2] ?? 0),
    lengthS: span(parts[3] ?? YEAR_S),
  };
};
