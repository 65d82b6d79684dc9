// The typed face of the core's screening (assembly/tec/screening/).
import { SATELLITES_PER_SYSTEM, SYSTEMS } from "../../assembly/contract/constellations.js";
import * as layout from "../../assembly/contract/screening-layout.js";

export interface ScreeningExports {
  memory: WebAssembly.Memory;
  accountBuffer(): number;
  signalInColumn(column: number): number;
  findingBuffer(): number;
}

/** The measurements of one system's signal that met one fate. */
export interface Tally {
  system: number;
  /** 0 for those past a system's first 31 signals. */
  signal: number;
  /** One of FATE_... of contract/screening-layout.ts. */
  fate: number;
  count: number;
  satellites: number[];
}

export interface Finding {
  satellites: number[];
  value: number;
}

export class Screening {
  constructor(private readonly core: ScreeningExports) {}

  tallies(): Tally[] {
    const start = this.core.accountBuffer();
    const counts = new Float64Array(this.core.memory.buffer, start);
    const tallies: Tally[] = [];
    for (let column = 0; column < SYSTEMS * layout.COLUMNS; column++) {
      const signal = this.core.signalInColumn(column);
      if (signal === 0 && column % layout.COLUMNS > 0) continue;
      const system = Math.floor(column / layout.COLUMNS);
      for (let fate = 0; fate < layout.FATES; fate++) {
        const cell = (column * layout.FATES + fate) * layout.CELL_LENGTH;
        const count = counts[cell + layout.CELL_COUNT];
        if (count === 0) continue;
        const satellites = this.satellitesAt(start + 8 * (cell + layout.CELL_SATELLITES), system);
        tallies.push({ system, signal, fate, count, satellites });
      }
    }
    return tallies.sort((a, b) => a.system - b.system || a.signal - b.signal);
  }

  /** `kind` is one of FINDING_... */
  finding(kind: number): Finding | undefined {
    const start = this.core.findingBuffer() + 8 * kind * (SYSTEMS + 1);
    if (new Int32Array(this.core.memory.buffer, start, 2 * SYSTEMS).every((bits) => bits === 0)) return undefined;
    const satellites = Array.from({ length: SYSTEMS }, (_, system) => this.satellitesAt(start + 8 * system, system));
    return {
      satellites: satellites.flat(),
      value: new Float64Array(this.core.memory.buffer, start, SYSTEMS + 1)[SYSTEMS],
    };
  }

  private satellitesAt(address: number, system: number): number[] {
    const bytes = new Uint8Array(this.core.memory.buffer, address);
    const satellites: number[] = [];
    for (let bit = 0; bit < SATELLITES_PER_SYSTEM; bit++) {
      if ((bytes[bit >> 3] >> (bit & 7)) & 1) satellites.push(system * SATELLITES_PER_SYSTEM + bit);
    }
    return satellites;
  }
}
