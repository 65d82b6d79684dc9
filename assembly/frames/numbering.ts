// The protocols' numbers for satellites and signals. Where a number names none, the answer is -1.
import {
  BEIDOU,
  GALILEO,
  GLONASS,
  GPS,
  NAVIC,
  QZSS,
  SATELLITES_PER_SYSTEM,
  SBAS,
  SIGNALS_PER_BAND,
  SYSTEMS,
} from "../contract/constellations";

export function systemOf(satellite: i32): i32 {
  return u32(satellite) / SATELLITES_PER_SYSTEM;
}

function satelliteOf(system: i32, number: i32): i32 {
  return u32(number - 1) < u32(SATELLITES_PER_SYSTEM) ? system * SATELLITES_PER_SYSTEM + number - 1 : -1;
}

function digitAt(text: string, at: i32): i32 {
  return text.charCodeAt(at) - 0x30;
}

/** The signal whose RINEX name, such as "1C", starts at `at`. */
export function signalAt(names: string, at: i32): i32 {
  const band = digitAt(names, at);
  return band >= 1 && band <= 9 ? band * SIGNALS_PER_BAND + names.charCodeAt(at + 1) - 64 : -1;
}

// u-blox (interface descriptions of the F9 and X20, 1.5). gnssId 4 was IMES.
const UBX_SYSTEMS: StaticArray<i32> = [GPS, SBAS, GALILEO, BEIDOU, -1, QZSS, GLONASS, NAVIC];
const GNSS_IDS = 8;
export const UBX_SIGNAL_IDS = 16;

/** A row is a gnssId, and a column a sigId. */
const UBX_SIGNAL_NAMES: StaticArray<string> = [
  "1C -- -- 2L 2S -- 5I 5Q",
  "1C",
  "1C 1B -- 5I 5Q 7I 7Q -- 6B 6C 6A",
  "2I 2I 7I 7I 6I 1P 1D 5P 5D -- 6I",
  "",
  "1C 1Z -- -- 2S 2L -- -- 5I 5Q -- -- 1E",
  "1C -- 2C",
  "5A",
];

const UBX_SIGNALS = new StaticArray<i32>(GNSS_IDS * UBX_SIGNAL_IDS);
for (let i = 0; i < UBX_SIGNALS.length; i++) {
  UBX_SIGNALS[i] = signalAt(UBX_SIGNAL_NAMES[i / UBX_SIGNAL_IDS], 3 * (i % UBX_SIGNAL_IDS));
}

/** GLONASS's svId is 255 until the receiver has read the slot. */
export function ubxSatellite(gnssId: i32, svId: i32): i32 {
  const system = gnssId < GNSS_IDS ? UBX_SYSTEMS[gnssId] : -1;
  return system < 0 ? -1 : satelliteOf(system, system === SBAS ? svId - 100 : svId);
}

export function ubxSignal(gnssId: i32, sigId: i32): i32 {
  return gnssId < GNSS_IDS && sigId < UBX_SIGNAL_IDS ? UBX_SIGNALS[gnssId * UBX_SIGNAL_IDS + sigId] : -1;
}

/** RXM-RAW and RXM-SFRB know only GPS and SBAS, by PRN. */
export function legacySatellite(prn: i32): i32 {
  return prn <= 32 ? satelliteOf(GPS, prn) : satelliteOf(SBAS, prn - 100);
}

// Septentrio (mosaic-X5 reference guide, 4.1.9 and 4.1.10).
/** 62 (a GLONASS satellite whose slot is not known) and 107 to 119 (L-band beams) are left out. */
// biome-ignore format: each four are the first SVID, the last, the system, and the SVID less the satellite's number
const SVID_RANGES: StaticArray<i32> = [
  1, 37, GPS, 0,          38, 61, GLONASS, 37,    63, 68, GLONASS, 38,    71, 106, GALILEO, 70,
  120, 140, SBAS, 100,    141, 180, BEIDOU, 140,  181, 190, QZSS, 180,    191, 197, NAVIC, 190,
  198, 215, SBAS, 157,    216, 222, NAVIC, 208,   223, 245, BEIDOU, 182,
];

const SBF_SATELLITES = new StaticArray<i32>(256).fill(-1);
for (let i = 0; i < SVID_RANGES.length; i += 4) {
  for (let svid = SVID_RANGES[i]; svid <= SVID_RANGES[i + 1]; svid++) {
    SBF_SATELLITES[svid] = satelliteOf(SVID_RANGES[i + 2], svid - SVID_RANGES[i + 3]);
  }
}

export function sbfSatellite(svid: i32): i32 {
  return SBF_SATELLITES[svid & 255];
}

/** By signal number, ten to a row. */
const SBF_SIGNAL_NAMES: StaticArray<string> = [
  "G1C G1W G2W G2L G5Q G1L J1C J2L R1C R1P",
  "R2P R2C R3Q C1P C5P I5A --- E1C --- E6C",
  "E5Q E7Q E8Q --- S1C S5I J5Q J6L C2I C7I",
  "C6I --- J1L J1Z C7D --- --- I1P J1E J5P",
];

export const SBF_SIGNAL_NUMBERS = 64;
export const SBF_SIGNALS = new StaticArray<i32>(SBF_SIGNAL_NUMBERS).fill(-1);
export const SBF_SIGNAL_SYSTEMS = new StaticArray<i32>(SBF_SIGNAL_NUMBERS).fill(-1);
for (let number = 0; number < 10 * SBF_SIGNAL_NAMES.length; number++) {
  const names = SBF_SIGNAL_NAMES[number / 10];
  const at = 4 * (number % 10);
  SBF_SIGNALS[number] = signalAt(names, at + 1);
  SBF_SIGNAL_SYSTEMS[number] = "GRECJSI".indexOf(names.charAt(at));
}

// RTCM's multiple signal messages (RTCM 10403.3, 3.5.12).
export const MSM_SIGNAL_IDS = 32;
/** SBAS's satellite 1 is PRN 120. */
const MSM_SBAS_OFFSET = 19;

/** A row is a system, and gives the name of each signal ID. */
const MSM_SIGNAL_NAMES: StaticArray<string> = [
  "02=1C 03=1P 04=1W 08=2C 09=2P 10=2W 15=2S 16=2L 17=2X 22=5I 23=5Q 24=5X 30=1S 31=1L 32=1X",
  "02=1C 03=1P 08=2C 09=2P",
  "02=1C 03=1A 04=1B 05=1X 06=1Z 08=6C 09=6A 10=6B 11=6X 12=6Z 14=7I 15=7Q 16=7X 18=8I 19=8Q 20=8X 22=5I 23=5Q 24=5X",
  "02=2I 03=2Q 04=2X 08=6I 09=6Q 10=6X 14=7I 15=7Q 16=7X 22=5D 23=5P 24=5X 25=7D 26=7P 27=7Z 30=1D 31=1P 32=1X",
  "02=1C 09=6S 10=6L 11=6X 15=2S 16=2L 17=2X 22=5I 23=5Q 24=5X 30=1S 31=1L 32=1X",
  "02=1C 22=5I 23=5Q 24=5X",
  "22=5A",
];

const MSM_SIGNALS = new StaticArray<i32>(SYSTEMS * MSM_SIGNAL_IDS).fill(-1);
for (let system = 0; system < SYSTEMS; system++) {
  const names = MSM_SIGNAL_NAMES[system];
  for (let at = 0; at < names.length; at += 6) {
    const id = 10 * digitAt(names, at) + digitAt(names, at + 1);
    MSM_SIGNALS[system * MSM_SIGNAL_IDS + id - 1] = signalAt(names, at + 3);
  }
}

export function msmSatellite(system: i32, id: i32): i32 {
  return satelliteOf(system, system === SBAS ? id + MSM_SBAS_OFFSET : id);
}

/** IDs count from 1. */
export function msmSignal(system: i32, id: i32): i32 {
  return u32(system) < u32(SYSTEMS) ? MSM_SIGNALS[system * MSM_SIGNAL_IDS + id - 1] : -1;
}
