import type { Decoder, DecoderSink } from "../model/decoder.js";
import { InputError } from "../model/errors.js";
import { describeKind, type Kind } from "./kind.js";
import { NavigationDecoder } from "./rinex/navigation.js";
import { ObservationDecoder } from "./rinex/observations.js";
import { Sp3Decoder } from "./sp3.js";

export function isOrbitKind(kind: Kind): boolean {
  return kind === "navigation" || kind === "sp3";
}

/** The decoder of one text file of observations or orbits. */
export function createFileDecoder(kind: Kind, sink: DecoderSink): Decoder {
  if (kind === "observations") return new ObservationDecoder(sink);
  if (kind === "navigation") return new NavigationDecoder(sink);
  if (kind === "sp3") return new Sp3Decoder(sink);
  throw new InputError(`the file is ${describeKind(kind)}, not observations or orbits`);
}
