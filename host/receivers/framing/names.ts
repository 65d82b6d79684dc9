// The manuals' names for the messages that matter here or that logs often hold. Others are shown by number.

// biome-ignore format: a table
export const UBX_CLASS_NAMES: Record<number, string> = {
  1: "NAV", 2: "RXM", 4: "INF", 5: "ACK", 6: "CFG", 9: "UPD", 10: "MON", 13: "TIM", 16: "ESF", 19: "MGA", 33: "LOG",
  39: "SEC", 41: "NAV2",
};

// biome-ignore format: a table
export const UBX_NAMES: Record<number, string> = {
  257: "NAV-POSECEF", 258: "NAV-POSLLH", 259: "NAV-STATUS", 260: "NAV-DOP", 263: "NAV-PVT",
  288: "NAV-TIMEGPS", 289: "NAV-TIMEUTC", 290: "NAV-CLOCK", 309: "NAV-SAT", 323: "NAV-SIG",
  353: "NAV-EOE", 528: "RXM-RAW", 529: "RXM-SFRB", 531: "RXM-SFRBX", 532: "RXM-MEASX",
  533: "RXM-RAWX", 1280: "ACK-NAK", 1281: "ACK-ACK", 2564: "MON-VER",
};

// biome-ignore format: a table
export const SBF_NAMES: Record<number, string> = {
  4000: "MeasExtra", 4002: "GALNav", 4004: "GLONav", 4006: "PVTCartesian", 4007: "PVTGeodetic", 4017: "GPSRawCA",
  4022: "GALRawFNAV", 4023: "GALRawINAV", 4026: "GLORawCA", 4027: "MeasEpoch", 4031: "GALUtc", 4047: "BDSRaw",
  4066: "QZSRawL1CA", 4081: "BDSNav", 4095: "QZSNav", 4109: "Meas3Ranges", 5891: "GPSNav", 5893: "GPSIon",
  5894: "GPSUtc", 5902: "ReceiverSetup", 5914: "ReceiverTime", 5921: "EndOfPVT", 5922: "EndOfMeas",
};
