// The work that is done for every byte, measurement and navigation page of a receiver's stream.
export { setClock, timeOfTag } from "./clock";
export { kindAt, kindCount, tallyOf } from "./framing/census";
export { badChecksums, scan, scanBuffer } from "./framing/scanner";
export { epochBuffer } from "./measurements/epoch";
export { msmBuffer, readMsm } from "./measurements/msm";
export {
  addRtcmObservation,
  beginRtcmMessage,
  removeRtcmSystem,
  rtcmChannelBuffer,
  rtcmEpochBuffer,
  takeRtcmLateness,
} from "./measurements/rtcm";
export { readMeasEpoch, readMeasExtra } from "./measurements/septentrio";
export { readRaw, readRawx } from "./measurements/ublox";
export { sbfSatellite } from "./numbering";
