import { BeidouDecoder } from "./beidou.js";
import { FnavDecoder } from "./fnav.js";
import { GlonassDecoder } from "./glonass.js";
import { InavDecoder } from "./inav.js";
import { LnavDecoder } from "./lnav.js";
import type { Reporter } from "./reporter.js";

/** A decoder for each broadcast message, for any receiver's raw navigation bits. */
export function navigationDecoders(reporter: Reporter) {
  return {
    lnav: new LnavDecoder(reporter),
    inav: new InavDecoder(reporter),
    fnav: new FnavDecoder(reporter),
    beidou: new BeidouDecoder(reporter),
    glonass: new GlonassDecoder(reporter),
  };
}

export type NavigationDecoders = ReturnType<typeof navigationDecoders>;
