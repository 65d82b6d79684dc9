// From values to the page, and where the ticks go.
import { scaleLinear, scaleUtc } from "d3-scale";
import { utcDay } from "d3-time";
import { DAY_S } from "../../model/time.js";

export interface Axis {
  low: number;
  high: number;
  /** 0 at the low end and 1 at the high end; values beyond stay at the end. */
  fraction(value: number): number;
  ticks: { value: number; label: string }[];
  /** The quantity and its unit. */
  label: string;
}

/** Values that differ by less than records can tell count as one value. */
const SMALLEST_SPAN = 0.005;

function axisOf(low: number, high: number, ticks: Axis["ticks"], label: string): Axis {
  return { low, high, fraction: scaleLinear([low, high], [0, 1]).clamp(true), ticks, label };
}

/** Widens a range to round numbers, half a step at a time, or to the `end` that the user chose. */
export function numberAxis(least: number, most: number, label: string, tickCount = 5, end?: number): Axis {
  const top = end ?? (most - least > SMALLEST_SPAN ? most : least + 1);
  const scale = scaleLinear([least < top ? least : 0, top], [0, 1]).nice(2 * tickCount);
  const [low, high] = [scale.domain()[0], end ?? scale.domain()[1]];
  const values = scale.ticks(tickCount).filter((value) => value <= high);
  const ticks = values.map((value) => ({ value, label: String(value).replace("-", "−") }));
  return axisOf(low, high, ticks, label);
}

function timeLabel(date: Date, stepS: number, spanS: number): string {
  const iso = date.toISOString();
  if (stepS < 60) return iso.slice(11, 19);
  if (stepS >= 28 * DAY_S) return iso.slice(0, 10);
  return spanS > 1.1 * DAY_S && +utcDay(date) === +date ? iso.slice(5, 10) : iso.slice(11, 16);
}

/** Times are Unix seconds. */
export function timeAxis(first: number, last: number): Axis {
  const spanS = Math.max(last - first, 2);
  const ends = [-1, 1].map((side) => (first + last + side * spanS) / 2);
  // A day of GPS time begins 18 s before midnight and ends an epoch short of the next: show it as the day that it is.
  const slackS = spanS / 200;
  const scale = scaleUtc().domain([(ends[0] - slackS) * 1000, (ends[1] + slackS) * 1000]);
  const dates = [7, 4].map((count) => scale.ticks(count)).find((all) => all.length <= 9) ?? scale.ticks(2);
  const stepS = dates.length > 1 ? (+dates[1] - +dates[0]) / 1000 : spanS;
  const ticks = dates.map((date) => ({ value: +date / 1000, label: timeLabel(date, stepS, spanS) }));
  const [low, high] = ends.map((end) => ticks.find(({ value }) => Math.abs(value - end) <= slackS)?.value ?? end);
  const days = new Set([low, high - 0.001].map((time) => new Date(time * 1000).toISOString().slice(0, 10)));
  return axisOf(low, high, ticks, `Time (UTC), ${[...days].join(" to ")}`);
}
