// Made-up records, and ways to read a figure as a person would.
import { DayFigure } from "../../dist/host/outputs/plot/day-figure.js";

export const START = Date.UTC(2025, 2, 20) / 1000;
export const stamp = (seconds) => ({ station: "ROOF", time: new Date((START + seconds) * 1000).toISOString() });
export const zenith = (seconds, vtec, sigma = 1) => ({ type: "zenith", ...stamp(seconds), vtec, sigma });
export const tec = (seconds, fields) => ({ type: "tec", ...stamp(seconds), sat: "G01", el: 45, az: 90, ...fields });
export const scint = (seconds, fields) => ({ ...tec(seconds, fields), type: "scint", signal: "1C" });
export const alert = (seconds, state, fields) => ({
  type: "alert",
  ...stamp(seconds),
  kind: "flare",
  state,
  level: "moderate",
  sats: "G01",
  message: "TEC rises",
  ...fields,
});
export const every = (stepS, fromS, untilS, make) =>
  Array.from({ length: (untilS - fromS) / stepS }, (_, index) => make(fromS + index * stepS));

export function figureOf(records, selection, layout) {
  const figure = new DayFigure(selection, layout);
  for (const record of records) figure.add(record);
  return figure;
}

export const drawn = (records, selection, layout) => figureOf(records, selection, layout).svg();
export const labelsOf = (svg) => Array.from(svg.matchAll(/>([^<]+)<\/text>/g), ([, label]) => label);

/** The runs of points of the first path of a class. */
export function runsOf(svg, name) {
  const pattern = new RegExp(`d="([^"]*)"[^>]*class="${name}"|<g class="${name}"[^>]*>\\s*<path d="([^"]*)"`);
  const [, own, inGroup] = pattern.exec(svg);
  return (own ?? inGroup)
    .split("M")
    .slice(1)
    .map((run) => {
      const numbers = run
        .replace("h0", "")
        .match(/-?[\d.]+/g)
        .map(Number);
      const points = [numbers.slice(0, 2)];
      for (let at = 2; at < numbers.length; at += 2)
        points.push(points.at(-1).map((value, axis) => value + numbers[at + axis]));
      return points;
    });
}

/** Reads the height of a point off the axis that has these two ticks, as a reader would. */
export function readOff(svg, y, ticks) {
  const [low, high] = ticks.map((tick) =>
    Number(new RegExp(`y="([\\d.]+)"[^>]*"end">${String(tick).replace("-", "−")}<`).exec(svg)[1]),
  );
  return ticks[0] + ((ticks[1] - ticks[0]) * (y - low)) / (high - low);
}
