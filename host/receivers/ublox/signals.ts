// u-blox's numbering of satellites and signals (interface descriptions of the F9 and X20, 1.5).
import { satelliteOf } from "../../model/names.js";
import { BEIDOU, GALILEO, GLONASS, GPS, NAVIC, QZSS, SBAS } from "../../model/signals.js";
import { signalTable } from "../measurement.js";

const SIGNAL_IDS = 16;

/** By gnssId. Number 4 was IMES. */
const SYSTEMS = [GPS, SBAS, GALILEO, BEIDOU, -1, QZSS, GLONASS, NAVIC];

// biome-ignore format: a row is a gnssId
const SIGNAL_NAMES: Record<number, string>[] = [
  { 0: "1C", 3: "2L", 4: "2S", 6: "5I", 7: "5Q" },
  { 0: "1C" },
  { 0: "1C", 1: "1B", 3: "5I", 4: "5Q", 5: "7I", 6: "7Q", 8: "6B", 9: "6C", 10: "6A" },
  { 0: "2I", 1: "2I", 2: "7I", 3: "7I", 4: "6I", 10: "6I", 5: "1P", 6: "1D", 7: "5P", 8: "5D" },
  {},
  { 0: "1C", 1: "1Z", 4: "2S", 5: "2L", 8: "5I", 9: "5Q", 12: "1E" },
  { 0: "1C", 2: "2C" },
  { 0: "5A" },
];

const SIGNALS = Int16Array.from(SIGNAL_NAMES.flatMap((names) => [...signalTable(SIGNAL_IDS, names)]));

/** -1 for an unknown one, such as GLONASS's 255, whose slot the receiver has not read yet. */
export function ubxSatellite(gnssId: number, svId: number): number {
  if (gnssId >= SYSTEMS.length) return -1;
  const system = SYSTEMS[gnssId];
  return satelliteOf(system, system === SBAS ? svId - 100 : svId);
}

export function ubxSignal(gnssId: number, sigId: number): number {
  return gnssId < SYSTEMS.length && sigId < SIGNAL_IDS ? SIGNALS[gnssId * SIGNAL_IDS + sigId] : -1;
}

/** RXM-RAW and RXM-SFRB know only GPS and SBAS, by PRN. */
export function legacySatellite(prn: number): number {
  return prn <= 32 ? satelliteOf(GPS, prn) : satelliteOf(SBAS, prn - 100);
}
