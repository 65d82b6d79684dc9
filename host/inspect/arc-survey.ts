// Slips and multipath of each signal pair, from the pipeline's records.

import { ROW_STEC, ROW_STRIDE } from "../../assembly/contract/layout.js";
import { SYSTEM_LETTERS, SYSTEM_NAMES } from "../model/names.js";
import type { Batch, BatchSink } from "../records/batch.js";
import type { ArcRecord } from "../records/records.js";
import { rounded } from "../records/table.js";
import type { PairQuality } from "./report.js";

/** The root mean square of the arcs' own figures, each weighted by its epochs. */
class PooledRms {
  private squares = 0;
  private epochs = 0;

  add(rms: number | undefined, epochs: number): void {
    if (rms === undefined) return;
    this.squares += rms * rms * epochs;
    this.epochs += epochs;
  }

  get value(): number | undefined {
    return this.epochs > 0 ? rounded(Math.sqrt(this.squares / this.epochs), 3) : undefined;
  }
}

class PairTally {
  readonly satellites = new Set<string>();
  readonly mp1 = new PooledRms();
  readonly mp2 = new PooledRms();
  arcs = 0;
  breaks = 0;
  repaired = 0;

  constructor(
    readonly system: number,
    readonly signals: string,
  ) {}

  add(arc: ArcRecord): void {
    this.satellites.add(arc.sat);
    this.arcs++;
    if (arc.reason === "slip" || arc.reason === "lock") this.breaks++;
    this.repaired += arc.repairs;
    this.mp1.add(arc.mp1, arc.epochs);
    this.mp2.add(arc.mp2, arc.epochs);
  }
}

export class ArcSurvey implements BatchSink {
  /** Counts of `tec` records. */
  rows = 0;
  calibratedRows = 0;
  private readonly tallies = new Map<string, PairTally>();

  write({ tec, others }: Batch): void {
    this.rows += tec.count;
    for (let row = 0; row < tec.count; row++) {
      if (Number.isFinite(tec.values[row * ROW_STRIDE + ROW_STEC])) this.calibratedRows++;
    }
    for (const record of others) if (record.type === "arc") this.addArc(record);
  }

  pairs(): PairQuality[] {
    return [...this.tallies.values()]
      .sort((a, b) => a.system - b.system || b.satellites.size - a.satellites.size)
      .map(({ system, signals, satellites, arcs, breaks, repaired, mp1, mp2 }) => ({
        system: SYSTEM_NAMES[system],
        signals,
        satellites: satellites.size,
        arcs,
        slips: breaks + repaired,
        repaired,
        mp1: mp1.value,
        mp2: mp2.value,
      }));
  }

  private addArc(arc: ArcRecord): void {
    const key = arc.sat[0] + arc.signals;
    const tally = this.tallies.get(key) ?? new PairTally(SYSTEM_LETTERS.indexOf(arc.sat[0]), arc.signals);
    this.tallies.set(key, tally);
    tally.add(arc);
  }
}
