// What the first pass keeps of a pipeline that runs without a mask: the batches to report, and samples for the trend.

import { TREND_REACH_S, TREND_SAMPLE_S } from "../../../assembly/contract/journal-layout.js";
import * as layout from "../../../assembly/contract/layout.js";
import { parseSatellite } from "../../model/names.js";
import { Decimator } from "../../pipeline/timing.js";
import { type Batch, type BatchSink, NO_ROWS } from "../../records/batch.js";
import type { OutputRecord } from "../../records/records.js";
import { BatchSpool } from "./batch-spool.js";
import { LateSlips } from "./late-slips.js";
import { NumberSpool } from "./number-spool.js";

export class FirstPass implements BatchSink {
  readonly batches = new BatchSpool();
  /** Steady time, satellite, arc and phase TEC. */
  readonly samples = new NumberSpool(4);
  readonly slips = new LateSlips();
  /** Whether any row that is to be reported was at or above the mask. */
  anyShown = false;
  private readonly reports: Decimator;
  private readonly sampling = new Decimator(TREND_SAMPLE_S);
  private isReported = false;
  private isSample = false;
  /** GPS time, but for whole hours that are added wherever the input's time goes back. */
  private steadyTime = Number.NEGATIVE_INFINITY;
  private addedS = 0;
  /** By satellite: its last arc that reached the mask, and whether it was below the mask when last seen. */
  private readonly shownArcs: number[] = [];
  private readonly isLow: boolean[] = [];

  constructor(
    intervalS: number,
    private readonly maskDeg: number,
  ) {
    this.reports = new Decimator(intervalS);
  }

  readonly takesEpoch = (time: number): boolean => {
    const backS = this.steadyTime - this.addedS - time;
    if (backS > 0) this.addedS += TREND_REACH_S * (2 + Math.ceil(backS / TREND_REACH_S));
    this.steadyTime = time + this.addedS;
    this.isReported = this.reports.takes(time);
    this.isSample = this.sampling.takes(time);
    return this.isReported || this.isSample;
  };

  readonly onLateSlip = (satellite: number, arc: number, gpsTime: number, jumpTec: number): void =>
    this.slips.add(satellite, arc, { gpsTime, steadyTime: gpsTime + this.addedS, jumpTec });

  write(batch: Batch): void {
    const others = batch.others.filter((record) => this.isShown(record));
    const { values, count } = batch.tec;
    for (let row = 0; row < count * layout.ROW_STRIDE; row += layout.ROW_STRIDE) {
      const satellite = values[row + layout.ROW_SATELLITE];
      const arc = values[row + layout.ROW_ARC];
      if (this.isSample) this.samples.add([this.steadyTime, satellite, arc, values[row + layout.ROW_PHASE_TEC]]);
      this.isLow[satellite] = values[row + layout.ROW_ELEVATION_DEG] < this.maskDeg;
      if (this.isLow[satellite]) continue;
      this.shownArcs[satellite] = arc;
      this.anyShown ||= this.isReported;
    }
    // Scintillation, alerts and events between epochs come in batches without rows.
    if (this.isReported && batch.tec !== NO_ROWS) this.batches.write({ ...batch, others }, this.steadyTime);
    else if (others.length > 0)
      this.batches.write({ ...batch, tec: NO_ROWS, zenith: undefined, others }, this.steadyTime);
  }

  close(): void {
    this.batches.close();
    this.samples.close();
  }

  private isShown(record: OutputRecord): boolean {
    if (record.type === "scint") return !((record.el ?? 90) < this.maskDeg);
    if (record.type !== "arc") return true;
    const satellite = parseSatellite(record.sat);
    return this.shownArcs[satellite] === record.arc || !this.isLow[satellite];
  }
}
