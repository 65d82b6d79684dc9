import { MEAS_EPOCH, RXM_RAW, RXM_RAWX } from "../../../assembly/contract/frame-layout.js";
import type { Make } from "../../protocols/configure/channel.js";
import type { Frame } from "../../protocols/framing/frame.js";
import { detailOf } from "../../protocols/rtcm/header.js";
import { SEPTENTRIO } from "../../protocols/sbf/configure.js";
import { UBLOX } from "../../protocols/ubx/configure.js";

/** In the order of greeting: a u-blox ignores Septentrio's text, while a Septentrio complains of UBX. */
export const MAKES = { septentrio: SEPTENTRIO, ublox: UBLOX };

export function makeOfUsbId(id: string): Make | undefined {
  return Object.values(MAKES).find((make) => make.usbId.test(id));
}

export function makeOfFrame({ protocol }: Frame): Make | undefined {
  return protocol === "UBX" ? UBLOX : protocol === "SBF" ? SEPTENTRIO : undefined;
}

/** RTCM's measurements count only if the receiver cannot be asked for its own, richer ones. */
export function isMeasurement({ protocol, type }: Frame, canAskForMore: boolean): boolean {
  if (protocol === "UBX") return type === RXM_RAWX || type === RXM_RAW;
  return protocol === "SBF" ? type === MEAS_EPOCH : !canAskForMore && protocol === "RTCM" && detailOf(type) > 0;
}
