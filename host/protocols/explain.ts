// Why a receiver's stream gave no epoch, and what to change.

import { MEAS_EPOCH, MEAS3_RANGES, RXM_RAW, RXM_RAWX, RXM_SFRBX } from "../../assembly/contract/frame-layout.js";
import type { Census } from "./framing/census.js";
import { NO_DATE_ADVICE } from "./rtcm/date-search.js";
import { SCRAMBLED_ADVICE } from "./sbf/measurements.js";

export interface Evidence {
  census: Census;
  bytes: number;
  textBytes: number;
  badChecksums: number;
  /** UBX or SBF measurements came while the receiver had no date. */
  undated: boolean;
  scrambled: boolean;
  rtcmLacksDate: boolean;
}

const ENABLE_RAWX =
  "enable UBX-RXM-RAWX and UBX-RXM-SFRBX on the port (CFG-MSGOUT-UBX_RXM_RAWX_USB or _UART1 = 1), " +
  "which `tecsonde run` does by itself";
const ENABLE_MEAS_EPOCH =
  "enable them with `setSBFOutput, Stream1, USB1, Measurements+GPS+GLO+GAL+BDS+QZS, sec1` " +
  "(name your own port or disk), which `tecsonde run` does by itself";

function emptyMessages(name: string, count: number, undated: boolean): string {
  const messages = count === 1 ? `the one ${name} message` : `all ${count} ${name} messages`;
  return undated
    ? `the receiver had no fix and did not know the date in ${messages}; record for longer, with a clear view of the sky`
    : `no measurements: ${messages} ${count === 1 ? "is" : "are"} empty, so the receiver tracked no satellite and had no fix; ` +
        "check the antenna, its cable and its view of the sky";
}

export function explainNoEpochs({
  census,
  bytes,
  textBytes,
  badChecksums,
  undated,
  scrambled,
  rtcmLacksDate,
}: Evidence): string {
  const rawx = census.count("UBX", (type) => type === RXM_RAWX || type === RXM_RAW);
  const measEpochs = census.count("SBF", (type) => type === MEAS_EPOCH);
  if (scrambled) return SCRAMBLED_ADVICE;
  if (rtcmLacksDate) return NO_DATE_ADVICE;
  if (rawx > 0) return emptyMessages("RXM-RAWX", rawx, undated);
  if (measEpochs > 0) return emptyMessages("MeasEpoch", measEpochs, undated);
  if (census.count("SBF", (type) => type === MEAS3_RANGES) > 0) {
    return (
      `the measurements are in Meas3 blocks, which tecsonde cannot read, and not in MeasEpoch blocks; ${ENABLE_MEAS_EPOCH}, ` +
      "or convert this log to RINEX with Septentrio's sbf2rin"
    );
  }
  if (census.count("SBF") > 0) return `the SBF stream has no measurements (MeasEpoch blocks); ${ENABLE_MEAS_EPOCH}`;
  if (census.count("UBX", (type) => type === RXM_SFRBX) > 0) {
    return `the UBX stream has navigation data but no measurements (RXM-RAWX); ${ENABLE_RAWX}`;
  }
  if (census.count("UBX") > 0) {
    return `the UBX stream has no measurements (RXM-RAWX); ${ENABLE_RAWX}; the F9P, F9T and X20P have these messages, but most cheaper modules do not`;
  }
  if (census.count("RTCM") > 0) {
    return "the RTCM stream has no measurements that can be read; set the base station to send MSM4, MSM5, MSM6 or MSM7 (such as 1077, 1087, 1097 and 1127)";
  }
  if (census.count("NMEA") > 0) {
    return "the stream is NMEA, which has positions but no measurements; enable UBX-RXM-RAWX (u-blox) or MeasEpoch (Septentrio), which `tecsonde run` does by itself";
  }
  if (bytes === 0) return "no bytes came";
  if (textBytes === bytes) {
    return "this is plain text, but not RINEX, SP3 or NMEA; give a receiver's binary log (UBX, SBF, RTCM 3) or a RINEX file";
  }
  const damaged = badChecksums > 0 ? ` (${badChecksums} had a bad checksum)` : "";
  return `${bytes} bytes hold no sound UBX, SBF or RTCM 3 frame${damaged}; check the baud rate, and that the log was saved as binary and not as text`;
}
