// Colours that survive colour blindness and a grey print, and the bar that explains them.
import { segment } from "./panel.js";
import { type Axis, fractionOn } from "./scale.js";
import { type Box, group, INK, lines, rectangle, text } from "./svg.js";

/** By system, from Okabe and Ito's palette. */
export const SYSTEM_COLOURS = ["#0072b2", "#d55e00", "#009e73", "#e69f00", "#cc79a7", "#56b4e9", "#777777"];

/** Viridis at nine even steps. */
const STOPS = [0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725];
/** So few that marks of one colour can share one element. */
const SHADES = 40;

const RAMP = Array.from({ length: SHADES }, (_, shade) => {
  const position = ((shade + 0.5) / SHADES) * (STOPS.length - 1);
  const below = Math.floor(position);
  const channels = [16, 8, 0].map((shift) => {
    const [from, to] = [STOPS[below], STOPS[below + 1]].map((stop) => (stop >> shift) & 255);
    return Math.round(from + (to - from) * (position - below));
  });
  return `#${Buffer.from(channels).toString("hex")}`;
});

export function colourOn(axis: Axis, value: number): string {
  return RAMP[Math.min(Math.floor(fractionOn(axis, value) * SHADES), SHADES - 1)];
}

/** A level bar, with its ticks and label below it. */
export function colourBar(box: Box, axis: Axis): string {
  const { left, top, width, height } = box;
  // Each shade runs on under the next ones, so no renderer shows seams.
  const shades = RAMP.map((fill, shade) => {
    const start = (width * shade) / SHADES;
    return rectangle({ left: left + start, top, width: width - start, height }, { fill });
  });
  const xs = axis.ticks.map(({ value }) => left + width * fractionOn(axis, value));
  const marks = xs.map((x) => segment([x, top + height], 0, 5));
  return group({ "text-anchor": "middle" }, [
    ...shades,
    rectangle(box, { fill: "none", stroke: INK }),
    lines(marks, { stroke: INK }),
    ...xs.map((x, index) => text(axis.ticks[index].label, [x, top + height + 17])),
    text(axis.label, [left + width / 2, top + height + 40]),
  ]);
}
