// Configuration keys (u-blox F9 HPG 1.32 interface description, 6.9). Those of L5, E6 and L1 C/B are from the F9T and X20P.

export type Port = "UART1" | "UART2" | "USB";
/** A key and its value. */
export type Item = readonly [number, number];

export const OUTPROT_UBX: Record<Port, number> = { UART1: 0x10740001, UART2: 0x10760001, USB: 0x10780001 };
export const UART1_OUTPROT_NMEA = 0x10740002;

export const MSGOUT_RXM_RAWX: Record<Port, number> = { UART1: 0x209102a5, UART2: 0x209102a6, USB: 0x209102a7 };
export const MSGOUT_RXM_SFRBX: Record<Port, number> = { UART1: 0x20910232, UART2: 0x20910233, USB: 0x20910234 };
export const MSGOUT_NAV_PVT: Record<Port, number> = { UART1: 0x20910007, UART2: 0x20910008, USB: 0x20910009 };

export const RATE_MEAS = 0x30210001;
export const RATE_NAV = 0x30210002;
export const RATE_TIMEREF = 0x20210003;
export const TIMEREF_GPS = 1;

/** GPS L5 is broadcast as unhealthy. With this, its health is taken from L1 C/A. */
export const GPS_L5_HEALTH_OVERRIDE = 0x10320001;
export const SIGNAL_GPS_L5 = 0x10310004;
/** The wild card for all of CFG-SIGNAL. */
export const ALL_SIGNAL_KEYS = 0x1031ffff;

/** CFG-SIGNAL keys, in the groups that a model has or lacks together. */
export const SIGNAL_BANDS: Record<string, number>[] = [
  {
    GPS: 0x1031001f,
    Galileo: 0x10310021,
    BeiDou: 0x10310022,
    QZSS: 0x10310024,
    "GPS L1 C/A": 0x10310001,
    "Galileo E1": 0x10310007,
    "BeiDou B1I": 0x1031000d,
    "QZSS L1 C/A": 0x10310012,
  },
  { GLONASS: 0x10310025, "GLONASS L1": 0x10310018, "GLONASS L2": 0x1031001a },
  { "GPS L2C": 0x10310003, "QZSS L2C": 0x10310015 },
  { "Galileo E5b": 0x1031000a, "BeiDou B2I": 0x1031000e },
  { "GPS L5": SIGNAL_GPS_L5, "Galileo E5a": 0x10310009, "BeiDou B2a": 0x10310028, "QZSS L5": 0x10310017 },
  { "Galileo E6": 0x1031000b, "BeiDou B3I": 0x10310010 },
  // The newer QZSS satellites send this in place of L1 C/A.
  { "QZSS L1 C/B": 0x10310039 },
];

/** Bits 28 to 30 of a key give the size of its value (6.2). */
export function valueBytes(key: number): number {
  return [1, 1, 1, 2, 4, 8, 8, 8][(key >>> 28) & 7];
}
