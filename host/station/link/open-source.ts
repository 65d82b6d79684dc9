import { readFileSync, statSync } from "node:fs";
import { messageOf, UsageError } from "../../model/errors.js";
import type { LiveSource } from "../../model/source.js";
import { allowSlowLinks } from "../../platform/dialing.js";
import { type Address, parseAddress } from "../../sources/address.js";
import { ntripConnection } from "../../sources/ntrip/connection.js";
import { type BackOff, ReconnectingSource } from "../../sources/reconnecting.js";
import { tcpConnection } from "../../sources/tcp.js";
import type { SourceOptions } from "./options.js";
import { serialConnection } from "./serial-connection.js";

/** A local port costs nothing to try. */
const SERIAL_BACK_OFF: BackOff = { firstMs: 100, longestMs: 500 };
const TCP_BACK_OFF: BackOff = { firstMs: 250, longestMs: 5000 };
/** Casters shut out clients that knock too often. */
const NTRIP_BACK_OFF: BackOff = { firstMs: 1000, longestMs: 30_000 };

function addressOf(source: string): Address {
  try {
    return parseAddress(source);
  } catch (error) {
    throw new UsageError(`the source ${messageOf(error)}`);
  }
}

/** Waiting would not turn a file into a device. */
function refuseFile(path: string): void {
  let isFile = path === "-";
  try {
    isFile ||= !statSync(path).isCharacterDevice();
  } catch {
    // Opening it will say what is wrong.
  }
  if (isFile)
    throw new UsageError(`${path} is not a serial device. For a file or a pipe, use: tecsonde replay ${path}`);
}

/** A serial device, tcp:// or ntrip://. With no `source`, a known receiver on USB. Nothing is opened until `start`. */
export function openSource(options: SourceOptions): LiveSource {
  const address = options.source === undefined ? undefined : addressOf(options.source);
  const silenceMs = options.silenceMs ?? Math.max(10_000, 3000 / (options.rateHz ?? 1));
  allowSlowLinks();
  if (address?.kind === "tcp") return new ReconnectingSource(tcpConnection(address, silenceMs), TCP_BACK_OFF);
  if (address?.kind === "ntrip") {
    const ca = options.sourceCa === undefined ? undefined : readFileSync(options.sourceCa);
    return new ReconnectingSource(ntripConnection(address, silenceMs, ca), NTRIP_BACK_OFF);
  }
  if (address) refuseFile(address.path);
  return new ReconnectingSource(serialConnection(address?.path, options, silenceMs), SERIAL_BACK_OFF);
}
