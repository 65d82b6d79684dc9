// Time series of any length in bounded memory: values gather in bins, which double in width as they fill.
import { Extremes, type Range } from "./extremes.js";
import { peakOf } from "./quantities.js";

/** About one for each pixel of a panel. */
const MAX_BINS = 800;
/** A pause of this many usual steps between epochs is a gap. */
const GAP_STEPS = 2.5;

export interface Bin {
  first: number;
  last: number;
  count: number;
  sum: number;
  peak: number;
}

export const meanOf = (bin: Bin): number => bin.sum / bin.count;
export const middleOf = (bin: Bin): number => (bin.first + bin.last) / 2;

function absorb(bins: Map<number, Bin>, index: number, bin: Bin): void {
  const held = bins.get(index);
  if (!held) bins.set(index, bin);
  else {
    held.first = Math.min(held.first, bin.first);
    held.last = Math.max(held.last, bin.last);
    held.count += bin.count;
    held.sum += bin.sum;
    held.peak = peakOf(held.peak, bin.peak);
  }
}

function rebinned(narrow: Map<number, Bin>, binS: number): Map<number, Bin> {
  const wide = new Map<number, Bin>();
  for (const bin of narrow.values()) absorb(wide, Math.floor(bin.first / binS), bin);
  return wide;
}

/** One quantity of one source. */
export class Series {
  private bins = new Map<number, Bin>();
  private previous = Number.NaN;

  constructor(private readonly timeline: Timeline) {}

  /** Values may come in any order of time. */
  add(time: number, value: number): void {
    this.timeline.cover(time, Math.abs(time - this.previous));
    this.previous = time;
    const bin = { first: time, last: time, count: 1, sum: value, peak: value };
    absorb(this.bins, Math.floor(time / this.timeline.binS), bin);
  }

  /** The bins in order of time, cut where the records have a gap. */
  runs(): Bin[][] {
    const gapS = GAP_STEPS * this.timeline.usualStepS();
    const { low, high } = this.timeline.range();
    const bins = [...this.bins.values()].filter(({ first, last }) => last >= low && first <= high);
    const runs: Bin[][] = [];
    let end = Number.NEGATIVE_INFINITY;
    for (const bin of bins.sort((a, b) => a.first - b.first)) {
      if (bin.first - end > gapS) runs.push([]);
      runs[runs.length - 1].push(bin);
      end = bin.last;
    }
    return runs;
  }

  rebin(): void {
    this.bins = rebinned(this.bins, this.timeline.binS);
  }
}

/** The span and the bins that its series share. Times are in seconds. */
export class Timeline {
  binS = 1 / 64;
  /** The times of all series. Empty bins do not count, so a stray time does not widen them. */
  private filled = new Map<number, Bin>();
  private latest = Number.NaN;
  private knownRange?: Range;
  private readonly all: Series[] = [];
  /** How often each step between a series' values occurred, by quarter octave. */
  private readonly steps = new Map<number, number>();

  get isEmpty(): boolean {
    return this.filled.size === 0;
  }

  series(): Series {
    const series = new Series(this);
    this.all.push(series);
    return series;
  }

  cover(time: number, stepS: number): void {
    if (stepS > 0) {
      const size = Math.round(4 * Math.log2(stepS));
      this.steps.set(size, (this.steps.get(size) ?? 0) + 1);
    }
    if (time === this.latest) return;
    this.latest = time;
    this.knownRange = undefined;
    absorb(this.filled, Math.floor(time / this.binS), { first: time, last: time, count: 1, sum: 0, peak: 0 });
    while (this.filled.size > MAX_BINS) {
      this.binS *= 2;
      this.filled = rebinned(this.filled, this.binS);
      for (const series of this.all) series.rebin();
    }
  }

  /** From the first time to the last, without strays. */
  range(): Range {
    this.knownRange ??= new Extremes(
      new Set([...this.filled.values()].flatMap(({ first, last }) => [first, last])),
    ).range();
    return this.knownRange;
  }

  /** The longest step that is common: a file may join a stretch at 1 s and one at 30 s. */
  usualStepS(): number {
    const most = Math.max(...this.steps.values());
    const common = [...this.steps].filter(([, count]) => count === most || (count >= 200 && count >= most / 50));
    return 2 ** (Math.max(...common.map(([size]) => size)) / 4);
  }
}
