import { BeidouMessage } from "./beidou.js";
import { FnavMessage } from "./fnav.js";
import { GlonassMessage } from "./glonass.js";
import { InavMessage } from "./inav.js";
import { LnavMessage } from "./lnav.js";
import type { NavigationRelay } from "./relay.js";

export type Broadcasts = ReturnType<typeof createBroadcasts>;

/** The readers of one stream's raw pages, whichever protocol carries them. */
export function createBroadcasts(navigation: NavigationRelay) {
  return {
    lnav: new LnavMessage(navigation),
    inav: new InavMessage(navigation),
    fnav: new FnavMessage(navigation),
    beidou: new BeidouMessage(navigation),
    glonass: new GlonassMessage(navigation),
  };
}
