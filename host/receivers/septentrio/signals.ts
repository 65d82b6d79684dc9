// SBF's numbering of satellites and signals (mosaic-X5 reference guide, 4.1.9 and 4.1.10).
import { parseSignal, SYSTEM_LETTERS, satelliteOf } from "../../model/names.js";
import { BEIDOU, GALILEO, GLONASS, GPS, NAVIC, QZSS, SBAS } from "../../model/signals.js";

/** 62 (a GLONASS satellite whose slot is not known) and 107 to 119 (L-band beams) are left out. */
// biome-ignore format: a table
const SVID_RANGES: [first: number, last: number, system: number, offset: number][] = [
  [1, 37, GPS, 0], [38, 61, GLONASS, 37], [63, 68, GLONASS, 38], [71, 106, GALILEO, 70], [120, 140, SBAS, 100],
  [141, 180, BEIDOU, 140], [181, 190, QZSS, 180], [191, 197, NAVIC, 190], [198, 215, SBAS, 157],
  [216, 222, NAVIC, 208], [223, 245, BEIDOU, 182],
];

/** By SVID; -1 where there is none. */
export const SBF_SATELLITES = Int16Array.from({ length: 256 }, (_, svid) => {
  const range = SVID_RANGES.find(([first, last]) => svid >= first && svid <= last);
  return range ? satelliteOf(range[2], svid - range[3]) : -1;
});

// biome-ignore format: a table
const SIGNAL_NAMES: Record<number, string> = {
  0: "G1C", 1: "G1W", 2: "G2W", 3: "G2L", 4: "G5Q", 5: "G1L", 6: "J1C", 7: "J2L", 8: "R1C", 9: "R1P", 10: "R2P",
  11: "R2C", 12: "R3Q", 13: "C1P", 14: "C5P", 15: "I5A", 17: "E1C", 19: "E6C", 20: "E5Q", 21: "E7Q", 22: "E8Q",
  24: "S1C", 25: "S5I", 26: "J5Q", 27: "J6L", 28: "C2I", 29: "C7I", 30: "C6I", 32: "J1L", 33: "J1Z", 34: "C7D",
  37: "I1P", 38: "J1E", 39: "J5P",
};

export const SIGNAL_NUMBERS = 64;
const NAMES = Array.from({ length: SIGNAL_NUMBERS }, (_, number) => SIGNAL_NAMES[number] ?? "?");

/** By signal number; -1 where there is none. */
export const SBF_SIGNALS = Int16Array.from(NAMES, (name) => parseSignal(name.slice(1)));
export const SBF_SIGNAL_SYSTEMS = Int8Array.from(NAMES, (name) => SYSTEM_LETTERS.indexOf(name[0]));

/** From a sub-block's Type, and the byte whose top five bits extend it. */
export function signalNumber(type: number, extension: number): number {
  return (type & 31) === 31 ? 32 + (extension >> 3) : type & 31;
}

export function isMainAntenna(type: number): boolean {
  return type >> 5 === 0;
}
