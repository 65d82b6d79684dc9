// The range for an axis, which a few stray values do not set.

/** At each end. What lasts longer than this many records is taken for real. */
const MOST_STRAYS = 3;
/** Among fewer values, none can be told to be a stray. */
const FEWEST_VALUES = 20;
/** A stray lies beyond the others by this share of their span. */
const STRAY_DISTANCE = 0.5;

export interface Range {
  low: number;
  high: number;
  /** The values that were left beyond it. */
  strays: number[];
}

function keepHighest(kept: number[], value: number): void {
  if (value <= kept[MOST_STRAYS]) return;
  kept.push(value);
  kept.sort((a, b) => b - a).splice(MOST_STRAYS + 1);
}

export class Extremes {
  count = 0;
  private readonly highest: number[] = [];
  private readonly lowestNegated: number[] = [];

  constructor(values: Iterable<number> = []) {
    for (const value of values) this.add(value);
  }

  add(value: number): void {
    this.count++;
    keepHighest(this.highest, value);
    keepHighest(this.lowestNegated, -value);
  }

  /** It takes in `least` and `most` in any case. */
  range(least = Number.POSITIVE_INFINITY, most = Number.NEGATIVE_INFINITY): Range {
    const lowest = this.lowestNegated.map((value) => -value);
    const rank = this.count < FEWEST_VALUES ? 0 : MOST_STRAYS;
    const [low, high] = [Math.min(least, lowest[rank] ?? least), Math.max(most, this.highest[rank] ?? most)];
    const margin = STRAY_DISTANCE * (high - low);
    const ends = [...this.highest, ...lowest];
    const strays = ends.filter((value) => value < low - margin || value > high + margin);
    const others = ends.filter((value) => !strays.includes(value));
    return { low: Math.min(low, ...others), high: Math.max(high, ...others), strays };
  }
}

/** What a panel says of the values that its axis leaves out. */
export function straysText(strays: readonly number[]): string {
  const values = new Set(strays.map((value) => Number(value.toPrecision(3))));
  return values.size === 0 ? "" : `beyond the axis: ${[...values].join(", ")}`;
}

/** The warning, if any, for a range of Unix times. */
export function strayTimeWarnings({ strays }: Range): string[] {
  const times = strays.map((time) => new Date(time * 1000).toISOString()).join(", ");
  return strays.length === 0 ? [] : [`left out records far in time from all others, at ${times}`];
}
