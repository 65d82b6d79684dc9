// One row for each constellation, and the numbers of satellites and signals. The host and the core both compile this file.

export class Constellation {
  /** As in RINEX 3. */
  letter!: string;
  name!: string;
  /** By RINEX band digit (RINEX 3.05, tables 14 onward); 0 where there is no such band. */
  bandsMhz!: number[];
  /** By band digit, for the bands on which each satellite has its own frequency channel. */
  channelSpacingsMhz!: number[];
  /** Pairs of band digits that give TEC, best first. Bands that lie close together, as B1I and B1C do, are no pair. */
  bandPairs!: string;
  /** The bands that may serve as a third frequency, best first. */
  thirdBands!: string;
  /** Each band's digit and then its attributes, best first: those with published biases and group delays lead. */
  attributes!: string;
  /** Signals that are the pilot, the data or both of one transmission. Their biases differ by hundredths of a nanosecond. */
  twins!: string;
  /** RINEX 2 does not say how a code was tracked, so each code stands for the usual signal. */
  rinex2Codes!: string;
  /** GPS time less the time scale of its Keplerian orbits. */
  timeOffsetS!: number;
  /** The Earth's gravitational constant and rate of rotation in its interface specification. */
  gravityM3S2!: number;
  rotationRadS!: number;
  /** The along-track standard error of a broadcast orbit, and the age up to which that holds. */
  orbitSigmaM!: number;
  orbitFreshS!: number;
  /** The standard deviation of its satellites' code biases about their mean. */
  biasSpreadTec!: number;
}

/** A system's number is its place here. Those that give TEC come first. */
// biome-ignore format: a few lines for each row
export const CONSTELLATIONS: Constellation[] = [
  {
    letter: "G", name: "GPS", bandsMhz: [0, 1575.42, 1227.6, 0, 0, 1176.45], channelSpacingsMhz: [],
    bandPairs: "12 15", thirdBands: "5", attributes: "1CWPYXLS 2WPYDLXSC 5QXI", twins: "1LSX 2LSX 5IQX",
    rinex2Codes: "C1=1C P1=1W C2=2X P2=2W C5=5X CA=1C CB=1X CC=2X",
    timeOffsetS: 0, gravityM3S2: 3.986005e14, rotationRadS: 7.2921151467e-5,
    orbitSigmaM: 1, orbitFreshS: 7200, biasSpreadTec: 15,
  },
  {
    letter: "R", name: "GLONASS", bandsMhz: [0, 1602, 1246, 1202.025, 1600.995, 0, 1248.06],
    channelSpacingsMhz: [0, 0.5625, 0.4375],
    bandPairs: "12 13 46 43", thirdBands: "", attributes: "1CP 2PC 3QXI", twins: "3IQX",
    rinex2Codes: "C1=1C P1=1P C2=2C P2=2P C3=3X CA=1C CD=2C",
    timeOffsetS: 0, gravityM3S2: 3.986004418e14, rotationRadS: 7.292115e-5,
    orbitSigmaM: 2, orbitFreshS: 900, biasSpreadTec: 20,
  },
  {
    letter: "E", name: "Galileo", bandsMhz: [0, 1575.42, 0, 0, 0, 1176.45, 1278.75, 1207.14, 1191.795],
    channelSpacingsMhz: [],
    bandPairs: "15 17 18 16", thirdBands: "7568", attributes: "1CXB 5QXI 6CXB 7QXI 8QXI",
    twins: "1BCX 5IQX 6BCX 7IQX 8IQX", rinex2Codes: "C1=1C C5=5Q C6=6C C7=7Q C8=8Q",
    timeOffsetS: 0, gravityM3S2: 3.986004418e14, rotationRadS: 7.2921151467e-5,
    orbitSigmaM: 0.5, orbitFreshS: 10800, biasSpreadTec: 15,
  },
  {
    letter: "C", name: "BeiDou", bandsMhz: [0, 1575.42, 1561.098, 0, 0, 1176.45, 1268.52, 1207.14, 1191.795],
    channelSpacingsMhz: [],
    bandPairs: "26 27 25 16 15 17 28 18", thirdBands: "756", attributes: "1PXD 2IXQ 5PXD 6IXQ 7IXQDPZ 8PXD",
    twins: "1DPX 2IQX 5DPX 6IQX 7IQX 7DPZ 8DPX", rinex2Codes: "C1=2I C2=2I C5=5X C6=6I C7=7I",
    timeOffsetS: 14, gravityM3S2: 3.986004418e14, rotationRadS: 7.292115e-5,
    orbitSigmaM: 1.5, orbitFreshS: 7200, biasSpreadTec: 40,
  },
  {
    letter: "J", name: "QZSS", bandsMhz: [0, 1575.42, 1227.6, 0, 0, 1176.45, 1278.75], channelSpacingsMhz: [],
    bandPairs: "12 15 16", thirdBands: "56", attributes: "1CELXSZ 2LXS 5QXI", twins: "1LSX 2LSX 5IQX",
    rinex2Codes: "C1=1C C2=2X C5=5X C6=6X CA=1C CB=1X CC=2X",
    timeOffsetS: 0, gravityM3S2: 3.986005e14, rotationRadS: 7.2921151467e-5,
    orbitSigmaM: 1, orbitFreshS: 7200, biasSpreadTec: 15,
  },
  {
    letter: "S", name: "SBAS", bandsMhz: [0, 1575.42, 0, 0, 0, 1176.45], channelSpacingsMhz: [],
    bandPairs: "", thirdBands: "", attributes: "", twins: "", rinex2Codes: "C1=1C C5=5X CA=1C",
    timeOffsetS: 0, gravityM3S2: 3.986005e14, rotationRadS: 7.2921151467e-5,
    orbitSigmaM: 0, orbitFreshS: 0, biasSpreadTec: 0,
  },
  {
    letter: "I", name: "NavIC", bandsMhz: [0, 1575.42, 0, 0, 0, 1176.45, 0, 0, 0, 2492.028], channelSpacingsMhz: [],
    bandPairs: "", thirdBands: "", attributes: "", twins: "", rinex2Codes: "C5=5A",
    timeOffsetS: 0, gravityM3S2: 3.986005e14, rotationRadS: 7.2921151467e-5,
    orbitSigmaM: 0, orbitFreshS: 0, biasSpreadTec: 0,
  },
];

/** The system with this RINEX letter, given by its character code, or -1. */
export function systemOfLetter(code: i32): i32 {
  for (let system = 0; system < CONSTELLATIONS.length; system++) {
    if (CONSTELLATIONS[system].letter.charCodeAt(0) === code) return system;
  }
  return -1;
}

function countTecSystems(): i32 {
  let count = 0;
  while (count < CONSTELLATIONS.length && CONSTELLATIONS[count].bandPairs.length > 0) count++;
  return count;
}

// The rows that code needs by name.
export const GPS = 0;
export const GLONASS = 1;
export const GALILEO = 2;
export const BEIDOU = 3;
export const QZSS = 4;
export const SBAS = 5;
export const NAVIC = 6;
/** The systems below this number give TEC; the others only pass through `inspect` and `convert`. */
export const TEC_SYSTEMS = countTecSystems();
export const SYSTEMS = CONSTELLATIONS.length;

/** A satellite is `system * SATELLITES_PER_SYSTEM + number - 1`, with the number of its RINEX 3 name. */
export const SATELLITES_PER_SYSTEM = 64;
export const SATELLITES = SYSTEMS * SATELLITES_PER_SYSTEM;
export const TEC_SATELLITES = TEC_SYSTEMS * SATELLITES_PER_SYSTEM;

/** A signal is `band * SIGNALS_PER_BAND + letter`, with RINEX 3's band digit and its attribute counted from A = 1. */
export const SIGNALS_PER_BAND = 32;
export const BANDS = 10;
export const SIGNALS = BANDS * SIGNALS_PER_BAND;

export const LIGHT_SPEED = 299792458.0;
/** Metres of delay at 1 Hz for one TECU. */
export const IONOSPHERE_CONSTANT = 40.3e16;

/** The carrier frequency; 0 for an unknown band, and NaN for a GLONASS band that needs a channel which is NaN. */
export function frequencyHz(system: number, band: number, channel: number): number {
  const row = CONSTELLATIONS[<i32>system];
  const megahertz = band < row.bandsMhz.length ? row.bandsMhz[<i32>band] : 0;
  const spacingMhz = band < row.channelSpacingsMhz.length ? row.channelSpacingsMhz[<i32>band] : 0;
  return spacingMhz > 0 ? (megahertz + channel * spacingMhz) * 1e6 : Math.round(megahertz * 1e6);
}
