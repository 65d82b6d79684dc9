// A pipeline's journal on disk, and what the smoother makes of it: each arc's level, and each day's biases.

import * as journal from "../../../assembly/contract/journal-layout.js";
import { FinalCore } from "../../core/final-core.js";
import type { JournalSink } from "../../pipeline/options.js";
import { doublesOf, ScratchFile } from "../../storage/scratch.js";
import { ArcLevel } from "./arc-level.js";
import { DailyBiases, SpanBiases } from "./daily-biases.js";

export class Smoothing {
  readonly core = new FinalCore();
  private readonly journal = new ScratchFile();

  /** Each span's station and last time. In the journal, an empty block follows a span. */
  private readonly spans: [station: string, end: number][] = [];

  readonly journalSink: JournalSink = {
    write: (block) => void this.journal.append(block),
    endSpan: (station, time) => {
      this.spans.push([station, time]);
      this.journal.append(new Float64Array(0));
    },
  };

  /** Call it once, when the pipeline has finished. The levels come from the arc that began last to the first. */
  run(onLevel?: (mark: Float64Array) => void): DailyBiases {
    // Where time went back, as with a day that is given twice, the span before sets no start.
    const spans = this.spans.map(([station, end], index) => {
      const from = this.spans[index - 1]?.[1] < end ? this.spans[index - 1][1] : Number.NEGATIVE_INFINITY;
      return new SpanBiases(station, from, index + 1 < this.spans.length ? end : Number.POSITIVE_INFINITY);
    });
    let span = spans.length;
    // Backward, an arc's end comes first. Its level waits here for the arc's start.
    const levels = new Map<number, ArcLevel>();
    for (const block of this.journal.backward()) {
      if (block.length === 0) span--;
      for (const mark of this.core.smooth(doublesOf(block))) {
        const satellite = mark[journal.MARK_SATELLITE];
        if (mark[journal.MARK_KIND] === journal.MARKED_BIAS) spans[span].add(mark);
        else if (mark[journal.MARK_KIND] === journal.MARKED_OFFSET) levels.set(satellite, new ArcLevel(mark));
        else if (mark[journal.MARK_KIND] === journal.MARKED_PASSING_OFFSET) levels.get(satellite)?.add(mark);
        else onLevel?.(levels.get(satellite)?.settle() ?? mark);
      }
    }
    this.close();
    return new DailyBiases(spans);
  }

  close(): void {
    this.journal.close();
  }
}
