// Systems, satellites and signals. The core compiles this file too, so it keeps to what both languages accept.

export const GPS = 0;
export const GLONASS = 1;
export const GALILEO = 2;
export const BEIDOU = 3;
export const QZSS = 4;
export const SBAS = 5;
export const NAVIC = 6;
/** The systems below this number give TEC; the others only pass through `inspect` and `convert`. */
export const TEC_SYSTEMS = 5;
export const SYSTEMS = 7;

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

/** RINEX 3.05 table 14 onward; 0 where the system has no such band. GLONASS bands 1 and 2 are for channel 0. */
// biome-ignore format: a row is a system, a column is a band
const BAND_MHZ: number[] = [
  0, 1575.42, 1227.6,   0,        0,        1176.45, 0,       0,       0,        0,
  0, 1602,    1246,     1202.025, 1600.995, 0,       1248.06, 0,       0,        0,
  0, 1575.42, 0,        0,        0,        1176.45, 1278.75, 1207.14, 1191.795, 0,
  0, 1575.42, 1561.098, 0,        0,        1176.45, 1268.52, 1207.14, 1191.795, 0,
  0, 1575.42, 1227.6,   0,        0,        1176.45, 1278.75, 0,       0,        0,
  0, 1575.42, 0,        0,        0,        1176.45, 0,       0,       0,        0,
  0, 1575.42, 0,        0,        0,        1176.45, 0,       0,       0,        2492.028,
];

/** The carrier frequency; 0 for an unknown band, and NaN for a GLONASS band that needs a channel which is NaN. */
export function frequencyHz(system: number, band: number, channel: number): number {
  const megahertz = BAND_MHZ[<i32>(system * BANDS + band)];
  if (system === GLONASS && band === 1) return (megahertz + channel * 0.5625) * 1e6;
  if (system === GLONASS && band === 2) return (megahertz + channel * 0.4375) * 1e6;
  return Math.round(megahertz * 1e6);
}
