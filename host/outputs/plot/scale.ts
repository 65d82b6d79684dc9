// From values to the page, and where the ticks go.
import { DAY_S } from "../../model/time.js";

export interface Tick {
  value: number;
  label: string;
}

export interface Axis {
  low: number;
  high: number;
  ticks: Tick[];
  /** The quantity and its unit. */
  label: string;
}

/** Values that differ by less than records can tell count as one value. */
const SMALLEST_SPAN = 0.005;
const TIME_STEPS_S = [
  ...[1, 2, 5, 10, 15, 30],
  ...[1, 2, 5, 10, 15, 30].map((minutes) => minutes * 60),
  ...[1, 2, 3, 6, 12].map((hours) => hours * 3600),
  ...[1, 2, 4, 7, 14, 28, 56, 91, 182, 365, 1461, 3653, 14610].map((days) => days * DAY_S),
];

/** 0 at the axis's low end and 1 at its high end; values beyond stay at the end. */
export function fractionOn({ low, high }: Axis, value: number): number {
  return Math.min(Math.max((value - low) / (high - low), 0), 1);
}

export function multiplesWithin(low: number, high: number, step: number): number[] {
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, index) => (first + index) * step);
}

/** The smallest of 1, 2 and 5 times a power of ten that cuts a span into at most this many parts. */
function roundStep(span: number, parts: number): number {
  const power = 10 ** Math.floor(Math.log10(span / parts));
  return power * ([1, 2, 5].find((factor) => factor * power * parts >= span) ?? 10);
}

function numberLabel(value: number): string {
  return String(Number(value.toPrecision(10))).replace("-", "−");
}

/** Widens a range to round numbers. */
export function numberAxis(least: number, most: number, label: string, parts = 6): Axis {
  const step = roundStep(most - least > SMALLEST_SPAN ? most - least : 1, parts);
  const low = Math.floor(least / step) * step;
  const high = Math.max(Math.ceil(most / step) * step, low + step);
  const ticks = multiplesWithin(low, high, step).map((value) => ({ value, label: numberLabel(value) }));
  return { low, high, ticks, label };
}

/** The same axis, ending at a value that the user chose. */
export function endingAt(axis: Axis, high: number | undefined): Axis {
  if (high === undefined) return axis;
  const { low, ticks, label } = numberAxis(axis.low < high ? axis.low : 0, high, axis.label);
  return { low, high, label, ticks: ticks.filter(({ value }) => value <= high * (1 + 1e-9)) };
}

const isoText = (unixS: number): string => new Date(unixS * 1000).toISOString();

function timeLabel(unixS: number, stepS: number, spanS: number): string {
  const iso = isoText(unixS);
  if (stepS < 60) return iso.slice(11, 19);
  if (stepS >= 28 * DAY_S) return iso.slice(0, 10);
  return spanS > 1.1 * DAY_S && unixS % DAY_S === 0 ? iso.slice(5, 10) : iso.slice(11, 16);
}

/** Times are Unix seconds. */
export function timeAxis(first: number, last: number): Axis {
  const spanS = Math.max(last - first, 2);
  const fits = (stepS: number) => spanS / stepS <= (stepS < 60 || stepS >= 28 * DAY_S ? 6 : 8.5);
  const stepS = TIME_STEPS_S.find(fits) ?? spanS;
  // A day of GPS time begins 18 s before midnight and ends an epoch short of the next: show it as the day that it is.
  const slackS = spanS / 200;
  const snapped = (time: number) => {
    const tick = Math.round(time / stepS) * stepS;
    return Math.abs(tick - time) <= slackS ? tick : time;
  };
  const middle = (first + last) / 2;
  const [low, high] = [snapped(middle - spanS / 2), snapped(middle + spanS / 2)];
  const ticks = multiplesWithin(low, high, stepS).map((value) => ({ value, label: timeLabel(value, stepS, spanS) }));
  const days = new Set([low, high - 0.001].map((time) => isoText(time).slice(0, 10)));
  return { low, high, ticks, label: `Time (UTC), ${[...days].join(" to ")}` };
}
