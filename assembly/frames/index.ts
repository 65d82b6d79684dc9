// The work that is done for every byte, measurement and navigation page of a receiver's stream.
export { setClock, timeOfTag } from "./clock";
export { kindAt, kindCount, tallyOf } from "./framing/census";
export { badChecksums, scan, scanBuffer } from "./framing/scanner";
export { epochBuffer } from "./measurements/epoch";
export { updateRtcmLock } from "./measurements/locks";
export { readMeasEpoch, readMeasExtra } from "./measurements/septentrio";
export { readRaw, readRawx } from "./measurements/ublox";
export { sbfSatellite } from "./numbering";
