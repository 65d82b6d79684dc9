// Colours that survive colour blindness and a grey print, and the bar that explains them.
import { scaleLinear } from "d3-scale";
import { segment } from "./panel.js";
import type { Axis } from "./scale.js";
import { type Box, group, INK, lines, rectangle, text } from "./svg.js";

/** By system, from Okabe and Ito's palette. */
export const SYSTEM_COLOURS = ["#0072b2", "#d55e00", "#009e73", "#e69f00", "#cc79a7", "#56b4e9", "#777777"];

/** Viridis at nine even steps. */
const VIRIDIS = ["#440154", "#472d7b", "#3b528b", "#2c728e", "#21918c", "#28ae80", "#5ec962", "#addc30", "#fde725"];
/** So few that marks of one colour can share one element. */
const SHADES = 40;

const viridis = scaleLinear([...VIRIDIS.keys()], VIRIDIS);
const RAMP = Array.from({ length: SHADES }, (_, shade) => viridis(((shade + 0.5) / SHADES) * (VIRIDIS.length - 1)));

export function colourOn(axis: Axis, value: number): string {
  return RAMP[Math.min(Math.floor(axis.fraction(value) * SHADES), SHADES - 1)];
}

/** A horizontal bar, with its ticks and label below it. */
export function colourBar(box: Box, axis: Axis): string {
  const { left, top, width, height } = box;
  // Each shade runs on under the next ones, so no renderer shows seams.
  const shades = RAMP.map((fill, shade) => {
    const start = (width * shade) / SHADES;
    return rectangle({ left: left + start, top, width: width - start, height }, { fill });
  });
  const xs = axis.ticks.map(({ value }) => left + width * axis.fraction(value));
  const marks = xs.map((x) => segment([x, top + height], 0, 5));
  return group({ "text-anchor": "middle" }, [
    ...shades,
    rectangle(box, { fill: "none", stroke: INK }),
    lines(marks, { stroke: INK }),
    ...xs.map((x, index) => text(axis.ticks[index].label, [x, top + height + 17])),
    text(axis.label, [left + width / 2, top + height + 40]),
  ]);
}
