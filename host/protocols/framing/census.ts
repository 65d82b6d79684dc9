import { FRAME_TYPES } from "../../../assembly/contract/frame-layout.js";
import { nmeaName } from "../nmea/names.js";
import type { FrameCore } from "./core.js";
import { PROTOCOLS, type Protocol } from "./frame.js";
import { SBF_NAMES, UBX_CLASS_NAMES, UBX_NAMES } from "./names.js";

export interface FrameCount {
  protocol: Protocol;
  /** As the manuals have it: "RXM-RAWX", "MeasEpoch", "1077", "GGA". */
  type: string;
  count: number;
}

const hex = (byte: number): string => `0x${byte.toString(16).padStart(2, "0")}`;

const NAMERS: Record<Protocol, (type: number) => string> = {
  UBX: (type) => UBX_NAMES[type] ?? `${UBX_CLASS_NAMES[type >> 8] ?? hex(type >> 8)}-${hex(type & 255)}`,
  SBF: (type) => SBF_NAMES[type] ?? String(type),
  RTCM: String,
  NMEA: nmeaName,
};

/** The module's counts of frames by protocol and type. */
export class Census {
  constructor(private readonly core: FrameCore) {}

  /** How many frames of a protocol came whose type passes the test. */
  count(wanted: Protocol, test: (type: number) => boolean = () => true): number {
    return this.tallies()
      .filter(({ protocol, type }) => protocol === wanted && test(type))
      .reduce((sum, { count }) => sum + count, 0);
  }

  list(): FrameCount[] {
    return this.tallies().map(({ protocol, type, count }) => ({ protocol, type: NAMERS[protocol](type), count }));
  }

  private tallies() {
    const { core } = this;
    const kinds = Int32Array.from({ length: core.kindCount() }, (_, index) => core.kindAt(index));
    return Array.from(kinds.sort(), (kind) => ({
      protocol: PROTOCOLS[Math.floor(kind / FRAME_TYPES)],
      type: kind % FRAME_TYPES,
      count: core.tallyOf(kind),
    }));
  }
}
