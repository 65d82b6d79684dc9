// The solution after the fact (docs/archives.md). The live pipeline runs once, while its batches and its filter's journal
// go to disk. The smoother reads the journal backward, and the batches then come out with their arcs' final levels.

import * as journal from "../../../assembly/contract/journal-layout.js";
import { ROW_ARC, ROW_SATELLITE, ROW_STRIDE } from "../../../assembly/contract/layout.js";
import * as report from "../../../assembly/contract/report-layout.js";
import { InputError } from "../../model/errors.js";
import type { PipelineOptions } from "../../pipeline/options.js";
import { Pipeline } from "../../pipeline/pipeline.js";
import { type Batch, NO_ROWS, type Rows } from "../../records/batch.js";
import { keptPositive } from "./arc-level.js";
import type { DailyBiases } from "./daily-biases.js";
import { FirstPass } from "./first-pass.js";
import { NumberSpool, type SpoolReader } from "./number-spool.js";
import { Smoothing } from "./smoothing.js";

const { MARK_LENGTH } = journal;

/** Feed and finish `pipeline`, call `solve`, read `batches`, and close it whatever happens. */
export class FinalSolution {
  readonly pipeline: Pipeline;
  private readonly smoothing = new Smoothing();
  private readonly core = this.smoothing.core;
  private readonly firstPass: FirstPass;
  private readonly levels = new NumberSpool(MARK_LENGTH);
  private readonly wantsTec: boolean;
  private readonly maskDeg: number;

  constructor({ records = ["tec", "zenith"], maskDeg = 10, ...options }: PipelineOptions) {
    this.wantsTec = records.includes("tec");
    this.maskDeg = maskDeg > 0 ? maskDeg : -90;
    this.firstPass = new FirstPass(options.intervalS ?? 0, this.maskDeg);
    const { takesEpoch, onLateSlip } = this.firstPass;
    const hooks = { takesEpoch, onLateSlip, journalSink: this.smoothing.journalSink };
    this.pipeline = new Pipeline({ ...options, ...hooks, maskDeg: 0, records: [...records, "tec"] }, this.firstPass);
  }

  get hasRecords(): boolean {
    return this.firstPass.anyShown;
  }

  solve(): DailyBiases {
    if (!this.hasRecords) {
      throw new InputError(
        "no TEC to report: no epoch on the interval has a satellite above the mask. Lower --mask, shorten --interval, or check the position",
      );
    }
    return this.smoothing.run((mark) => this.levels.add(keptPositive(this.firstPass.slips.repairLevel(mark))));
  }

  /** Each is valid until the next is asked for. */
  *batches(): Generator<Batch> {
    const { core } = this;
    const { slips } = this.firstPass;
    const readLevels = this.levels.reader("backward");
    const readSamples = this.firstPass.samples.reader("forward");
    for (const [batch, steadyTime] of this.firstPass.batches.read()) {
      readSamples((values, at) => {
        if (values[at] > steadyTime + journal.TREND_REACH_S + journal.TREND_KNOT_S) return false;
        core.addSample(
          values[at + 1],
          values[at + 2],
          values[at],
          values[at + 3] - slips.addedTec(values[at + 1], values[at + 2], values[at]),
        );
        return true;
      });
      this.loadLevels(batch.tec, readLevels);
      core.rows.set(batch.tec.values);
      slips.repairRows(core.rows, batch.tec.count, steadyTime);
      const count = core.finishRows(batch.tec.count, steadyTime, this.maskDeg, batch.zenith !== undefined);
      const zenith = batch.zenith && this.zenithAfter(batch.zenith);
      yield {
        ...batch,
        tec: this.wantsTec ? { values: core.rows, count } : NO_ROWS,
        zenith,
        others: batch.others.map(slips.counted),
      };
    }
  }

  close(): void {
    for (const part of [this.smoothing, this.firstPass, this.levels]) part.close();
  }

  /** Levels come in the order in which their arcs began, so none that is passed over is needed any more. */
  private loadLevels({ values, count }: Rows, readLevels: SpoolReader): void {
    const { levels } = this.core;
    for (let row = 0; row < count * ROW_STRIDE; row += ROW_STRIDE) {
      const held = values[row + ROW_SATELLITE] * MARK_LENGTH + journal.MARK_ARC;
      if (levels[held] === values[row + ROW_ARC]) continue;
      readLevels((marks, at) => {
        if (levels[held] === values[row + ROW_ARC]) return false;
        levels.set(marks.subarray(at, at + MARK_LENGTH), marks[at + journal.MARK_SATELLITE] * MARK_LENGTH);
        return true;
      });
    }
  }

  private zenithAfter(live: Float64Array): Float64Array | undefined {
    const { zenith } = this.core;
    for (const column of [report.ZENITH_KLOBUCHAR, report.ZENITH_AATR]) zenith[column] = live[column];
    return Number.isFinite(zenith[report.ZENITH_VTEC] + zenith[report.ZENITH_SIGMA]) ? zenith : undefined;
  }
}
