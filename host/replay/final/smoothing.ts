// A pipeline's journal on disk, and what the smoother makes of it: each arc's level, and each day's biases.

import * as journal from "../../../assembly/contract/journal-layout.js";
import { FinalCore } from "../../core/final-core.js";
import { doublesOf, ScratchFile } from "../../storage/scratch.js";
import { ArcLevel } from "./arc-level.js";
import { DailyBiases } from "./daily-biases.js";

export class Smoothing {
  readonly core = new FinalCore();
  private readonly journal = new ScratchFile();

  readonly onJournal = (block: Float64Array): void => void this.journal.append(block);

  /** Call it once, when the pipeline has finished. The levels come from the arc that began last to the first. */
  run(onLevel?: (mark: Float64Array) => void): DailyBiases {
    const biases = new DailyBiases();
    // Backward, an arc's end comes first. Its level waits here for the arc's start.
    const levels = new Map<number, ArcLevel>();
    for (const block of this.journal.backward()) {
      for (const mark of this.core.smooth(doublesOf(block))) {
        const satellite = mark[journal.MARK_SATELLITE];
        if (mark[journal.MARK_KIND] === journal.MARKED_BIAS) biases.add(mark);
        else if (mark[journal.MARK_KIND] === journal.MARKED_OFFSET) levels.set(satellite, new ArcLevel(mark));
        else if (mark[journal.MARK_KIND] === journal.MARKED_PASSING_OFFSET) levels.get(satellite)?.add(mark);
        else onLevel?.(levels.get(satellite)?.settle() ?? mark);
      }
    }
    this.close();
    return biases;
  }

  close(): void {
    this.journal.close();
  }
}
