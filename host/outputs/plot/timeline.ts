// Time series of any length in bounded memory: values gather in bins, which double in width as the span grows.

/** About one for each pixel of a panel. */
const MAX_BINS = 800;
/** A pause of this many usual steps between epochs is a gap. */
const GAP_STEPS = 2.5;

export interface Bin {
  first: number;
  last: number;
  count: number;
  sum: number;
  max: number;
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
    held.max = Math.max(held.max, bin.max);
  }
}

/** One quantity of one source. */
export class Series {
  private bins = new Map<number, Bin>();
  private previous = Number.NaN;

  constructor(private readonly timeline: Timeline) {}

  /** Values may come in any order of time. */
  add(time: number, value: number | undefined): void {
    if (value === undefined) return;
    this.timeline.cover(time, Math.abs(time - this.previous));
    this.previous = time;
    const bin = { first: time, last: time, count: 1, sum: value, max: value };
    absorb(this.bins, Math.floor(time / this.timeline.binS), bin);
  }

  /** The bins in order of time, cut where the records have a gap. */
  runs(): Bin[][] {
    const gapS = GAP_STEPS * this.timeline.usualStepS();
    const runs: Bin[][] = [];
    let end = Number.NEGATIVE_INFINITY;
    for (const bin of [...this.bins.values()].sort((a, b) => a.first - b.first)) {
      if (bin.first - end > gapS) runs.push([]);
      runs[runs.length - 1].push(bin);
      end = bin.last;
    }
    return runs;
  }

  rebin(): void {
    const narrow = this.bins;
    this.bins = new Map();
    for (const bin of narrow.values()) absorb(this.bins, Math.floor(bin.first / this.timeline.binS), bin);
  }
}

/** The span and the bins that its series share. Times are in seconds. */
export class Timeline {
  first = Number.POSITIVE_INFINITY;
  last = Number.NEGATIVE_INFINITY;
  binS = 1 / 64;
  private readonly all: Series[] = [];
  /** How often each step between a series' values occurred, by quarter octave. */
  private readonly steps = new Map<number, number>();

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
    this.first = Math.min(this.first, time);
    this.last = Math.max(this.last, time);
    if (this.last - this.first <= MAX_BINS * this.binS) return;
    this.binS = 2 ** Math.ceil(Math.log2((this.last - this.first) / MAX_BINS));
    for (const series of this.all) series.rebin();
  }

  /** The longest step that is common: a file may join a stretch at 1 s and one at 30 s. */
  usualStepS(): number {
    const most = Math.max(...this.steps.values());
    const common = [...this.steps].filter(([, count]) => count === most || (count >= 200 && count >= most / 50));
    return 2 ** (Math.max(...common.map(([size]) => size)) / 4);
  }
}
