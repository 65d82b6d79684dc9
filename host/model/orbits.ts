// Orbits and clocks as satellites and analysis centres give them. Angles are radians; times are GPS seconds.

export type Vector = readonly [x: number, y: number, z: number];

/** GPS, QZSS, Galileo and BeiDou. Members carry the names of the interface specifications. */
export interface KeplerEphemeris {
  kind: "kepler";
  satellite: number;
  message: "LNAV" | "INAV" | "FNAV" | "D1" | "D2";
  /** Reference times of orbit and clock. BeiDou's are moved to GPS time too. */
  toe: number;
  toc: number;
  sentAt?: number;
  iode: number;
  iodc: number;
  /** As in RINEX 3; 0 is healthy. */
  health: number;
  accuracyM: number;
  fitHours?: number;
  sqrtA: number;
  eccentricity: number;
  i0: number;
  omega0: number;
  omega: number;
  m0: number;
  deltaN: number;
  omegaDot: number;
  iDot: number;
  cuc: number;
  cus: number;
  crc: number;
  crs: number;
  cic: number;
  cis: number;
  af0: number;
  af1: number;
  af2: number;
  /** TGD; Galileo's BGD E5a/E1; BeiDou's TGD1. */
  groupDelay1S: number;
  /** Galileo's BGD E5b/E1 (I/NAV only); BeiDou's TGD2. */
  groupDelay2S?: number;
}

export interface GlonassEphemeris {
  kind: "glonass";
  satellite: number;
  channel: number;
  toe: number;
  sentAt?: number;
  /** 0 is healthy. */
  health: number;
  ageDays: number;
  positionM: Vector;
  velocityMps: Vector;
  accelerationMps2: Vector;
  /** -TauN, as in RINEX. */
  clockBiasS: number;
  gamma: number;
  /** Delta TauN: L2 minus L1. */
  groupDelay1S?: number;
}

export type Ephemeris = KeplerEphemeris | GlonassEphemeris;

/** One satellite at one epoch of an SP3 file. */
export interface OrbitSample {
  satellite: number;
  time: number;
  positionM: Vector;
  clockS?: number;
}

/** The GPS broadcast coefficients, in the units of IS-GPS-200 (seconds and semicircles). */
export interface Klobuchar {
  alpha: readonly [number, number, number, number];
  beta: readonly [number, number, number, number];
}
