// u-blox's numbers for satellites and signals (F9 and X20 interface descriptions, 1.5). -1 is none that is known.
import { BEIDOU, GALILEO, GLONASS, GPS, NAVIC, QZSS, SBAS } from "../../../assembly/contract/constellations.js";
import { parseSignal, satelliteOf } from "../../model/names.js";

/** By gnssId; 4 was IMES. */
const SYSTEMS = [GPS, SBAS, GALILEO, BEIDOU, -1, QZSS, GLONASS, NAVIC];

/** A row is a gnssId, and a column a sigId. */
const SIGNALS = [
  "1C -- -- 2L 2S -- 5I 5Q",
  "1C",
  "1C 1B -- 5I 5Q 7I 7Q -- 6B 6C 6A",
  "2I 2I 7I 7I 6I 1P 1D 5P 5D -- 6I",
  "",
  "1C 1Z -- -- 2S 2L -- -- 5I 5Q -- -- 1E",
  "1C -- 2C",
  "5A",
].map((names) => names.split(" ").map(parseSignal));

/** GLONASS's svId is 255 until the receiver has read the slot. */
export function ubxSatellite(gnssId: number, svId: number): number {
  const system = gnssId < SYSTEMS.length ? SYSTEMS[gnssId] : -1;
  return satelliteOf(system, system === SBAS ? svId - 100 : svId);
}

export function ubxSignal(gnssId: number, sigId: number): number {
  return SIGNALS[gnssId]?.[sigId] ?? -1;
}

/** RXM-RAW and RXM-SFRB know only GPS and SBAS, by PRN. */
export function legacySatellite(prn: number): number {
  return prn <= 32 ? satelliteOf(GPS, prn) : satelliteOf(SBAS, prn - 100);
}
