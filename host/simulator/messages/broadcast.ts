// Which frames a receiver gets from one satellite, and when.
import type { Scenario } from "../scenario.js";
import { floorTo } from "../time.js";
import type { SatelliteDesign } from "../world/constellations.js";
import type { Satellite } from "../world/satellite.js";
import { BEIDOU_D1, BEIDOU_D2 } from "./beidou.js";
import type { Bits } from "./bits.js";
import { GLONASS_STRINGS } from "./glonass.js";
import { GALILEO_INAV } from "./inav.js";
import { GPS_LNAV, QZSS_LNAV } from "./lnav.js";
import { CYCLE_S, type FrameMaker, type Message } from "./message.js";

export interface NavigationFrame {
  satellite: SatelliteDesign;
  /** The GPS time of its last bit. */
  endTime: number;
  bits: Bits;
}

const MESSAGES = { G: GPS_LNAV, J: QZSS_LNAV, E: GALILEO_INAV, R: GLONASS_STRINGS, C: BEIDOU_D1 };

export class Broadcast {
  private readonly message: Message;
  private readonly onlyChanges: boolean;
  /** The start of the next frame, on the message's own scale. */
  private next: number;
  private issued: { since: number; frameAt: FrameMaker } | undefined;

  /** Begins with the cycle that is under way, so that the first ephemeris is whole within 30 seconds. */
  constructor(
    private readonly satellite: Satellite,
    private readonly scenario: Scenario,
    time: number,
  ) {
    const { system, geostationary } = satellite.design;
    this.message = geostationary ? BEIDOU_D2 : MESSAGES[system];
    this.onlyChanges = scenario.navigation ? scenario.navigation === "changes" : scenario.intervalMs > 1000;
    this.next = floorTo(time - this.message.lagS, CYCLE_S);
  }

  /** Hands over the frames that have ended by this GPS time. */
  deliver(time: number, receive: (frame: NavigationFrame) => void): void {
    const { lagS, frameS, renewalS } = this.message;
    while (this.next + frameS + lagS <= time) {
      const start = this.next;
      const since = floorTo(start, renewalS);
      if (this.issued?.since !== since) {
        this.issued = { since, frameAt: this.message.issue(this.satellite, since, this.scenario) };
      }
      const bits = this.issued.frameAt(start, (start % CYCLE_S) / frameS);
      receive({ satellite: this.satellite.design, endTime: start + frameS + lagS, bits });
      this.next += frameS;
      if (this.onlyChanges && this.next % CYCLE_S === 0) this.next = since + renewalS;
    }
  }
}
