import { messageOf } from "../../model/errors.js";
import { makeOfUsbId, makes } from "../../protocols/registry.js";
import type { Connection } from "../../sources/reconnecting.js";
import { SerialLine } from "../../sources/serial-line.js";
import { SilenceWatch } from "../../sources/silence.js";
import { type Device, DeviceFinder } from "./device.js";
import type { SourceOptions } from "./options.js";
import { BAUD_RATES } from "./search.js";
import { SerialSession } from "./serial-session.js";

/** Longer than the wait for frames, so that a receiver which has gone wholly silent is reported only as that. */
const MEASUREMENT_PATIENCE = 1.2;

/** The first that opens: a mosaic has two ports, and another program may hold one. */
async function openFirst(devices: Device[], baudOf: (device: Device) => number): Promise<[Device, SerialLine]> {
  let cause: string | undefined;
  for (const device of devices) {
    try {
      return [device, await SerialLine.open(device.path, baudOf(device))];
    } catch (error) {
      cause ??= messageOf(error);
    }
  }
  throw new Error(cause);
}

export function serialConnection(path: string | undefined, options: SourceOptions, silenceMs: number): Connection {
  const finder = new DeviceFinder(path, options.systemRoot);
  const frameSilence = new SilenceWatch(silenceMs);
  const measurementSilence = new SilenceWatch(silenceMs * MEASUREMENT_PATIENCE);
  const makeOf = ({ usb }: Device) => (usb && makeOfUsbId(usb.id)) ?? (options.make && makes()[options.make]);
  let knownBaud = options.baud;

  return async (listener, stop) => {
    const baudOf = (device: Device): number => knownBaud ?? makeOf(device)?.factoryBaud ?? BAUD_RATES[0];
    const [device, line] = await openFirst(finder.candidates(), baudOf);
    const onFound = (description: string): void => {
      finder.remember(device);
      knownBaud = line.baud;
      listener.onFound(description);
    };
    const plan = {
      device,
      make: makeOf(device),
      baudIsGiven: options.baud !== undefined,
      configure: options.configure ?? true,
      rateHz: options.rateHz ?? 1,
      frameSilence,
      measurementSilence,
    };
    return new SerialSession(line, plan, { ...listener, onFound }).run(stop);
  };
}
