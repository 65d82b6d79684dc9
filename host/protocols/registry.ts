// The one list of protocols. Nothing else outside a protocol's folder imports from it.
import type { Framing } from "./framing/frame.js";
import type { Make } from "./make.js";
import { NMEA } from "./nmea/index.js";
import type { Protocol } from "./protocol.js";
import { RTCM } from "./rtcm/index.js";
import { SBF } from "./sbf/index.js";
import { UBX } from "./ubx/index.js";

export const PROTOCOLS: Protocol[] = [UBX, SBF, RTCM, NMEA];

/**
 * By the name that `--make` takes, in the order of greeting. Text goes first: a receiver with binary commands ignores
 * it, while one with text commands complains of binary.
 */
export function makes(): Record<string, Make> {
  const all = PROTOCOLS.flatMap(({ make }) => make ?? []);
  all.sort((a, b) => Number(b.hasTextCommands) - Number(a.hasTextCommands));
  return Object.fromEntries(all.map((make) => [make.id, make]));
}

export function makeOfUsbId(id: string): Make | undefined {
  return PROTOCOLS.find(({ make }) => make?.usbId.test(id))?.make;
}

export function makeOfProtocol(framing: Framing): Make | undefined {
  return PROTOCOLS.find((protocol) => protocol === framing)?.make;
}

/** "UBX, SBF or RTCM 3". */
export function alternatives(names: readonly string[]): string {
  return names.join(", ").replace(/, ([^,]*)$/, " or $1");
}
