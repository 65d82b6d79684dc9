// The slips that hindsight found, taken out of the first pass's results. A day has a few dozen.
import * as journal from "../../../assembly/contract/journal-layout.js";
import * as layout from "../../../assembly/contract/layout.js";
import { parseSatellite } from "../../model/names.js";
import type { OutputRecord } from "../../records/records.js";

interface Slip {
  gpsTime: number;
  steadyTime: number;
  jumpTec: number;
}

/** How long a step stays in `rot` and in `roti`. */
const IN_ROT_S = 60;
const IN_ROTI_S = 330;

export class LateSlips {
  /** By satellite, and then by arc. */
  private readonly slips: Map<number, Slip[]>[] = [];

  add(satellite: number, arc: number, slip: Slip): void {
    this.slips[satellite] ??= new Map();
    this.slips[satellite].set(arc, [...this.of(satellite, arc), slip]);
  }

  /** What the slips have added to an arc's phase TEC by this time. */
  addedTec(satellite: number, arc: number, time: number): number {
    const slips = this.slips[satellite]?.get(arc);
    return slips?.reduce((sum, { steadyTime, jumpTec }) => (time >= steadyTime ? sum + jumpTec : sum), 0) ?? 0;
  }

  repairRows(rows: Float64Array, count: number, time: number): void {
    for (let row = 0; row < count * layout.ROW_STRIDE; row += layout.ROW_STRIDE) {
      const slips = this.slips[rows[row + layout.ROW_SATELLITE]]?.get(rows[row + layout.ROW_ARC]);
      if (!slips) continue;
      for (const { steadyTime, jumpTec } of slips) {
        if (time < steadyTime) break;
        rows[row + layout.ROW_PHASE_TEC] -= jumpTec;
        rows[row + layout.ROW_TRIPLE_TEC] = Number.NaN;
        if (time < steadyTime + IN_ROT_S) rows[row + layout.ROW_ROT] = Number.NaN;
        if (time < steadyTime + IN_ROTI_S) rows[row + layout.ROW_ROTI] = Number.NaN;
      }
    }
  }

  /** The filter averaged over the slip, so its offset holds the slip for the share of the arc that came after. */
  repairLevel(mark: Float64Array): Float64Array {
    for (const { gpsTime, jumpTec } of this.of(mark[journal.MARK_SATELLITE], mark[journal.MARK_ARC])) {
      const share = (mark[journal.MARK_END] - gpsTime) / (mark[journal.MARK_END] - mark[journal.MARK_START]);
      mark[journal.MARK_VALUE] -= share * jumpTec;
      mark[journal.MARK_LOWEST_TEC] -= Math.max(jumpTec, 0);
      mark[journal.MARK_LEVELLING_TEC] += share * jumpTec;
      mark[journal.MARK_UNMODELLED_VARIANCE] += share * (1 - share) * jumpTec ** 2;
    }
    return mark;
  }

  readonly counted = (record: OutputRecord): OutputRecord =>
    record.type === "arc"
      ? { ...record, repairs: record.repairs + this.of(parseSatellite(record.sat), record.arc).length }
      : record;

  private of(satellite: number, arc: number): Slip[] {
    return this.slips[satellite]?.get(arc) ?? [];
  }
}
