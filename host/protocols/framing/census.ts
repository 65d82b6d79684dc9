import type { Framing } from "./frame.js";

export interface FrameCount {
  protocol: string;
  /** As the manuals have it: "RXM-RAWX", "MeasEpoch", "1077", "GGA". */
  type: string;
  count: number;
}

/** Counts one protocol's frames by type. */
export class Census {
  readonly counts = new Float64Array(65536);
  private readonly types: number[] = [];

  constructor(private readonly protocol: Framing) {}

  add(type: number): void {
    if (this.counts[type]++ === 0) this.types.push(type);
  }

  list(): FrameCount[] {
    const { protocol, counts } = this;
    const types = this.types.sort((a, b) => a - b);
    return types.map((type) => ({ protocol: protocol.name, type: protocol.typeName(type), count: counts[type] }));
  }
}
