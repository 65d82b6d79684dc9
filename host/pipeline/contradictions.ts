// The core's findings as messages: where the measurements contradict themselves, the header or the orbits.
import * as layout from "../../assembly/contract/screening-layout.js";
import type { Finding } from "../core/screening.js";
import { type Account, satelliteList, signalList } from "./account.js";

export const IN_ORBIT =
  "a receiver in orbit is not supported for directions and calibration, so its records have uncalibrated TEC alone";

const WRONG_NAME = "the orbit is filed under the wrong satellite, or the receiver has mistaken the satellite";

function rateText(rate: number): string {
  if (!(Math.abs(rate) < 1e5)) return "the code stands still while the phase moves";
  const hint =
    rate > 0.18 && rate < 0.26 ? "as a phase in metres would" : "as under a wrong band, unit or scale factor";
  return `the phase moves ${rate.toFixed(3)} times as far as the code, ${hint}`;
}

/** `kind` is one of FINDING_... */
export function describeFinding(kind: number, { satellites, value }: Finding, account: Account): string {
  const names = satelliteList(satellites);
  const signals = (fate: number): string =>
    signalList(
      account.of(fate).filter((tally) => tally.satellites.some((satellite) => satellites.includes(satellite))),
    );
  switch (kind) {
    case layout.FINDING_INVERTED_PHASE:
      return `the phase runs against the code on ${names}: it has the opposite sign, and was turned round`;
    case layout.FINDING_PHASE_RATE:
      return `the phase does not follow the code on ${names} (${signals(layout.FATE_PHASE_RATE)}): ${rateText(value)}. The signal is left out while that lasts`;
    case layout.FINDING_COPY:
      return `a second signal only repeats the first on ${names} (${signals(layout.FATE_COPY)}): its code or phase is a copy and no measurement. It is left out while that lasts`;
    case layout.FINDING_TWO_CHANNELS:
      return `the observations and the orbits disagree on the frequency channel of ${names}; the one that fits the measurements is used`;
    case layout.FINDING_WRONG_CHANNEL:
      return `the phase of ${names} shows another frequency channel than the input names; the measured one is used`;
    case layout.FINDING_PRECISE_ORBIT:
      return `the SP3 orbit of ${names} contradicts the measured range, and is not used while it does: ${WRONG_NAME}`;
    case layout.FINDING_BROADCAST_ORBIT:
      return `the broadcast orbit of ${names} contradicts the measured range, and is not used while it does: ${WRONG_NAME}`;
    case layout.FINDING_ALL_ORBITS:
      return "the orbits and the measured ranges fit no position, so directions and calibrated TEC may be wrong. Check the date and time system of the observations, and that the orbits are theirs";
    case layout.FINDING_IN_ORBIT:
      return `the measurements put the antenna over 100 km up: ${IN_ORBIT}`;
    case layout.FINDING_TIME_OFFSET:
      return `by the orbits, the time tags are ${Math.abs(value).toFixed(0)} s ${value > 0 ? "early" : "late"}, and so are the records. Check the time system in the header: UTC and BeiDou time lag GPS time`;
    case layout.FINDING_RANGE_SCALE:
      return `the codes are far too ${value < 1e7 ? "short" : "long"} for ranges in metres, so TEC is wrong by the same factor. Check the header's scale factors`;
    case layout.FINDING_SWAPPED_CODES:
      return "code TEC runs against phase TEC, so levelled and calibrated TEC are wrong. Check that the codes of two bands have not changed places in the list of observation types";
    default:
      return `with the published biases the TEC of ${names} is far below zero, so they do not fit this receiver or these codes. Try without --bias`;
  }
}
