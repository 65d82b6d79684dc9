// The core's events as messages.
import * as report from "../../assembly/contract/report-layout.js";
import { satelliteName, signalName } from "../model/names.js";

export function describeEvent(kind: number, satellite: number, value: number): [kind: string, message: string] {
  switch (kind) {
    case report.EVENT_CLOCK_STEP:
      return ["clock step", `the receiver's clock stepped by ${(value * 1000).toPrecision(3)} ms; the arcs go on`];
    case report.EVENT_SATELLITE_BIAS_JUMP:
      return [
        "calibration reset",
        `the bias of ${satelliteName(satellite)} jumped by about ${value.toFixed(0)} TECU and is being relearned`,
      ];
    case report.EVENT_RECEIVER_BIAS_JUMP:
      return [
        "calibration reset",
        `the receiver's biases jumped by about ${value.toFixed(0)} TECU, as after a change of receiver, cable or antenna, and are being relearned`,
      ];
    case report.EVENT_SIGNAL_REPLACED:
    case report.EVENT_SIGNAL_SLIPPING: {
      const outcome =
        kind === report.EVENT_SIGNAL_REPLACED
          ? ", so another pair of signals is used for now"
          : " and there is no other pair, so its arcs are short and roti may be missing";
      return [
        "slips",
        `the phase of ${signalName(value)} keeps slipping on ${satelliteName(satellite)}${outcome}. Check the antenna, the cable and the receiver's firmware`,
      ];
    }
    case report.EVENT_USER_POSITION_CONTRADICTED:
      return [
        "position",
        `the measurements put the antenna ${(value / 1000).toFixed(0)} km from --position, which is still used. Is it LAT,LON,HEIGHT, with south and west negative?`,
      ];
    default:
      return [
        "position",
        `the position in the input is implausible: the measurements put the antenna ${(value / 1000).toFixed(0)} km from it. Their position is used; --position overrides both`,
      ];
  }
}
