// The signals that are simulated, with their numbers in both receivers' protocols.

export const LIGHT_SPEED = 299792458;
export const SYSTEMS = ["G", "R", "E", "C", "J"] as const;
export type System = (typeof SYSTEMS)[number];

export interface Signal {
  /** RINEX 3 band and attribute. */
  name: string;
  frequencyHz: number;
  /** GPS and Galileo: Spits and Warnant's Table 2. The others follow the signal of the same chip rate. */
  codeNoiseM: number;
  ubxId: number;
  sbfId: number;
}

function signal(name: string, megahertz: number, codeNoiseM: number, ubxId: number, sbfId: number): Signal {
  return { name, frequencyHz: Math.round(megahertz * 1e6), codeNoiseM, ubxId, sbfId };
}

export const GPS_SIGNALS = [
  signal("1C", 1575.42, 0.3, 0, 0),
  signal("2L", 1227.6, 0.3, 3, 3),
  signal("5Q", 1176.45, 0.14, 7, 4),
];

export const QZSS_SIGNALS = [
  signal("1C", 1575.42, 0.3, 0, 6),
  signal("2L", 1227.6, 0.3, 5, 7),
  signal("5Q", 1176.45, 0.14, 9, 26),
];

export const GALILEO_SIGNALS = [
  signal("1C", 1575.42, 0.17, 0, 17),
  signal("7Q", 1207.14, 0.11, 6, 21),
  signal("5Q", 1176.45, 0.11, 4, 20),
];

export function glonassSignals(channel: number): Signal[] {
  return [signal("1C", 1602 + channel * 0.5625, 0.45, 0, 8), signal("2C", 1246 + channel * 0.4375, 0.45, 2, 11)];
}

/** BeiDou-3, from C19 up, has B2a where BeiDou-2 has B2I. u-blox numbers a geostationary satellite's signals apart. */
export function beidouSignals(number: number, geostationary: boolean): Signal[] {
  return [
    signal("2I", 1561.098, 0.25, geostationary ? 1 : 0, 28),
    signal("6I", 1268.52, 0.14, geostationary ? 10 : 4, 30),
    number >= 19 ? signal("5P", 1176.45, 0.14, 7, 14) : signal("7I", 1207.14, 0.25, geostationary ? 3 : 2, 29),
  ];
}
