// The names of the F9's output messages and the mosaic-X5's blocks. Others are shown by number.

// biome-ignore format: a table
export const UBX_CLASS_NAMES: Record<number, string> = {
  1: "NAV", 2: "RXM", 4: "INF", 5: "ACK", 6: "CFG", 9: "UPD", 10: "MON", 13: "TIM", 16: "ESF", 19: "MGA", 33: "LOG",
  39: "SEC", 41: "NAV2",
};

// biome-ignore format: a table
export const UBX_NAMES: Record<number, string> = {
  257: "NAV-POSECEF", 258: "NAV-POSLLH", 259: "NAV-STATUS", 260: "NAV-DOP", 262: "NAV-SOL",
  263: "NAV-PVT", 265: "NAV-ODO", 272: "NAV-RESETODO", 273: "NAV-VELECEF", 274: "NAV-VELNED",
  275: "NAV-HPPOSECEF", 276: "NAV-HPPOSLLH", 288: "NAV-TIMEGPS", 289: "NAV-TIMEUTC", 290: "NAV-CLOCK",
  291: "NAV-TIMEGLO", 292: "NAV-TIMEBDS", 293: "NAV-TIMEGAL", 294: "NAV-TIMELS", 295: "NAV-TIMEQZSS",
  304: "NAV-SVINFO", 306: "NAV-SBAS", 308: "NAV-ORB", 309: "NAV-SAT", 310: "NAV-COV",
  313: "NAV-GEOFENCE", 315: "NAV-SVIN", 316: "NAV-RELPOSNED", 322: "NAV-SLAS", 323: "NAV-SIG",
  353: "NAV-EOE", 354: "NAV-PL", 528: "RXM-RAW", 529: "RXM-SFRB", 531: "RXM-SFRBX",
  532: "RXM-MEASX", 533: "RXM-RAWX", 562: "RXM-RTCM", 563: "RXM-SPARTN", 564: "RXM-COR",
  566: "RXM-SPARTNKEY", 577: "RXM-PMREQ", 601: "RXM-RLM", 626: "RXM-PMP", 627: "RXM-QZSSL6",
  1024: "INF-ERROR", 1025: "INF-WARNING", 1026: "INF-NOTICE", 1027: "INF-TEST", 1028: "INF-DEBUG",
  1280: "ACK-NAK", 1281: "ACK-ACK", 2562: "MON-IO", 2564: "MON-VER", 2566: "MON-MSGPP", 2567: "MON-RXBUF",
  2568: "MON-TXBUF", 2569: "MON-HW", 2571: "MON-HW2", 2593: "MON-RXR", 2599: "MON-PATCH",
  2600: "MON-GNSS", 2609: "MON-SPAN", 2614: "MON-COMMS", 2615: "MON-HW3", 2616: "MON-RF", 2617: "MON-SYS",
  3329: "TIM-TP", 3331: "TIM-TM2", 3334: "TIM-VRFY", 9987: "SEC-UNIQID",
};

// biome-ignore format: a table
export const SBF_NAMES: Record<number, string> = {
  4000: "MeasExtra", 4001: "DOP", 4002: "GALNav", 4003: "GALAlm", 4004: "GLONav", 4005: "GLOAlm",
  4006: "PVTCartesian", 4007: "PVTGeodetic", 4012: "SatVisibility", 4013: "ChannelStatus", 4014: "ReceiverStatus",
  4015: "Commands", 4017: "GPSRawCA", 4018: "GPSRawL2C", 4019: "GPSRawL5", 4020: "GEORawL1", 4021: "GEORawL5",
  4022: "GALRawFNAV", 4023: "GALRawINAV", 4024: "GALRawCNAV", 4026: "GLORawCA", 4027: "MeasEpoch",
  4028: "BaseVectorGeod", 4030: "GALIon", 4031: "GALUtc", 4032: "GALGstGps", 4034: "GALSARRLM", 4036: "GLOTime",
  4037: "ExtEventPVTCartesian", 4038: "ExtEventPVTGeodetic", 4040: "BBSamples", 4042: "GPSCNav",
  4043: "BaseVectorCart", 4044: "PosCart", 4047: "BDSRaw", 4049: "RTCMDatum", 4052: "PosLocal",
  4053: "NTRIPClientStatus", 4058: "IPStatus", 4059: "DiskStatus", 4066: "QZSRawL1CA", 4067: "QZSRawL2C",
  4068: "QZSRawL5", 4075: "ASCIIIn", 4076: "PVTSupport", 4079: "PVTSupportA", 4081: "BDSNav", 4082: "QualityInd",
  4090: "InputLink", 4091: "OutputLink", 4092: "RFStatus", 4093: "NAVICRaw", 4094: "PosProjected", 4095: "QZSNav",
  4097: "EncapsulatedOutput", 4103: "RxMessage", 4105: "DynDNSStatus", 4109: "Meas3Ranges", 4110: "Meas3CN0HiRes",
  4111: "Meas3Doppler", 4112: "Meas3PP", 4113: "Meas3MP", 4116: "QZSAlm", 4119: "BDSAlm", 4120: "BDSIon",
  4121: "BDSUtc", 4122: "NTRIPServerStatus", 4201: "LBandTrackerStatus", 4204: "LBandBeams", 4212: "LBandRaw",
  4217: "ExtEventBaseVectGeod", 4218: "BDSRawB1C", 4219: "BDSRawB2a", 4237: "ExtEventAttEuler", 4238: "P2PPStatus",
  4242: "BDSRawB2b", 4245: "GALAuthStatus", 4251: "BDSCNav1", 4252: "BDSCNav2", 4253: "BDSCNav3", 4254: "NavICLNav",
  5891: "GPSNav", 5892: "GPSAlm", 5893: "GPSIon", 5894: "GPSUtc", 5896: "GEONav", 5897: "GEOAlm",
  5902: "ReceiverSetup", 5905: "PosCovCartesian", 5906: "PosCovGeodetic", 5907: "VelCovCartesian",
  5908: "VelCovGeodetic", 5911: "xPPSOffset", 5914: "ReceiverTime", 5917: "GEOServiceLevel", 5918: "GEONetworkTime",
  5919: "DiffCorrIn", 5921: "EndOfPVT", 5922: "EndOfMeas", 5924: "ExtEvent", 5925: "GEOMT00", 5926: "GEOPRNMask",
  5927: "GEOFastCorr", 5928: "GEOIntegrity", 5929: "GEOFastCorrDegr", 5930: "GEODegrFactors", 5931: "GEOIGPMask",
  5932: "GEOLongTermCorr", 5933: "GEOIonoDelay", 5934: "GEOClockEphCovMatrix", 5936: "Comment", 5938: "AttEuler",
  5939: "AttCovEuler", 5943: "EndOfAtt", 5949: "BaseStation",
};
