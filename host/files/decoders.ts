import type { Decoder, DecoderSink } from "../model/decoder.js";
import { Epoch } from "../model/epoch.js";
import { InputError } from "../model/errors.js";
import { describeKind, type Kind } from "./kind.js";
import { NavigationDecoder } from "./rinex/navigation.js";
import { ObservationDecoder } from "./rinex/observations.js";
import { Sp3Decoder } from "./sp3.js";

export function isOrbitKind(kind: Kind): boolean {
  return kind === "navigation" || kind === "sp3";
}

/** Listens to nothing, as a base for a sink that wants little. */
export function deafSink(): DecoderSink {
  const ignore = (): void => {};
  return {
    epoch: new Epoch(),
    onEpoch: ignore,
    onEphemeris: ignore,
    onOrbitSample: ignore,
    onKlobuchar: ignore,
    onLeapSeconds: ignore,
    onPosition: ignore,
    onReceiver: ignore,
    onStationChange: ignore,
    onNotice: ignore,
  };
}

/** The decoder of one text file of observations or orbits. */
export function createFileDecoder(kind: Kind, sink: DecoderSink): Decoder {
  if (kind === "observations") return new ObservationDecoder(sink);
  if (kind === "navigation") return new NavigationDecoder(sink);
  if (kind === "sp3") return new Sp3Decoder(sink);
  throw new InputError(`the file is ${describeKind(kind)}, not observations or orbits`);
}
