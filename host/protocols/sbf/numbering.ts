// Septentrio's numbers for satellites and signals (mosaic-X5 reference guide, 4.1.9 and 4.1.10). -1 is none that is known.
import {
  BEIDOU,
  frequencyHz,
  GALILEO,
  GLONASS,
  GPS,
  NAVIC,
  QZSS,
  SBAS,
} from "../../../assembly/contract/constellations.js";
import { bandOf, parseSignal, SYSTEM_LETTERS, satelliteOf } from "../../model/names.js";

/** 62 (a GLONASS satellite whose slot is not known) and 107 to 119 (L-band beams) are left out. */
// biome-ignore format: each is the first SVID, the last, the system, and the SVID less the satellite's number
const SVID_RANGES = [
  [1, 37, GPS, 0], [38, 61, GLONASS, 37], [63, 68, GLONASS, 38], [71, 106, GALILEO, 70],
  [120, 140, SBAS, 100], [141, 180, BEIDOU, 140], [181, 190, QZSS, 180], [191, 197, NAVIC, 190],
  [198, 215, SBAS, 157], [216, 222, NAVIC, 208], [223, 245, BEIDOU, 182],
];

/** By SVID. */
export const SBF_SATELLITES = new Int16Array(256).fill(-1);
for (const [first, last, system, offset] of SVID_RANGES) {
  for (let svid = first; svid <= last; svid++) SBF_SATELLITES[svid] = satelliteOf(system, svid - offset);
}

/** By signal number, ten to a row. */
const NAMES = [
  "G1C G1W G2W G2L G5Q G1L J1C J2L R1C R1P",
  "R2P R2C R3Q C1P C5P I5A --- E1C --- E6C",
  "E5Q E7Q E8Q --- S1C S5I J5Q J6L C2I C7I",
  "C6I --- J1L J1Z C7D --- --- I1P J1E J5P",
].flatMap((row) => row.split(" "));

export const SIGNAL_NUMBERS = 64;
const byNumber = (read: (name: string) => number) =>
  Int16Array.from({ length: SIGNAL_NUMBERS }, (_, number) => read(NAMES[number] ?? "---"));
export const SBF_SIGNALS = byNumber((name) => parseSignal(name.slice(1)));
export const SBF_SIGNAL_SYSTEMS = byNumber((name) => SYSTEM_LETTERS.indexOf(name[0]));

const GALILEO_E6 = 19;
const E6B_USED = 0x40;
const E6B = parseSignal("6B");

/** `commonFlags` are the measurement block's, and tell which of Galileo's E6 signals is tracked. */
export function signalOfNumber(number: number, commonFlags: number): number {
  return number === GALILEO_E6 && commonFlags & E6B_USED ? E6B : SBF_SIGNALS[number];
}

/** GPS's two P(Y) signals are weaker, so their C/N0 is coded differently. */
export const isPCode = (number: number): boolean => number === 1 || number === 2;

export function carrierHz(number: number, channel: number): number {
  const signal = SBF_SIGNALS[number];
  return signal < 0 ? Number.NaN : frequencyHz(SBF_SIGNAL_SYSTEMS[number], bandOf(signal), channel);
}
