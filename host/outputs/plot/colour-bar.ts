import { RAMP } from "./palette.js";
import { segment } from "./panel.js";
import type { Axis } from "./scale.js";
import { type Box, group, INK, lines, rectangle, text } from "./svg.js";

/** A horizontal bar, with its ticks and label below it. */
export function colourBar(box: Box, axis: Axis): string {
  const { left, top, width, height } = box;
  // Each shade runs on under the next ones, so no renderer shows seams.
  const shades = RAMP.map((fill, shade) => {
    const start = (width * shade) / RAMP.length;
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
