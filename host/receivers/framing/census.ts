import { nmeaName } from "../nmea/frame.js";
import type { Frame, Protocol } from "./frame.js";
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

const PROTOCOLS = Object.keys(NAMERS) as Protocol[];
const TYPES = 65536;

/** Counts frames by protocol and type. */
export class Census {
  private readonly counts = new Float64Array(PROTOCOLS.length * TYPES);
  private readonly seen: number[] = [];
  private protocol: Protocol = PROTOCOLS[0];
  private base = 0;

  add(frame: Frame): void {
    if (frame.protocol !== this.protocol) {
      this.protocol = frame.protocol;
      this.base = PROTOCOLS.indexOf(frame.protocol) * TYPES;
    }
    if (this.counts[this.base + frame.type]++ === 0) this.seen.push(this.base + frame.type);
  }

  /** How many frames of a protocol came whose type passes the test. */
  count(protocol: Protocol, test: (type: number) => boolean = () => true): number {
    return this.seen
      .filter((key) => PROTOCOLS[Math.floor(key / TYPES)] === protocol && test(key % TYPES))
      .reduce((sum, key) => sum + this.counts[key], 0);
  }

  list(): FrameCount[] {
    return this.seen
      .toSorted((a, b) => a - b)
      .map((key) => {
        const protocol = PROTOCOLS[Math.floor(key / TYPES)];
        return { protocol, type: NAMERS[protocol](key % TYPES), count: this.counts[key] };
      });
  }
}
