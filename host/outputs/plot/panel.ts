// A rectangle with two axes.
import type { Axis } from "./scale.js";
import { type Box, GRID, group, INK, lines, type Point, rectangle, text } from "./svg.js";

const TICK_LENGTH = 5;
/** From the frame to the middle of each axis's label. */
const X_LABEL_OFFSET = 40;
const Y_LABEL_OFFSET = 52;

export class Panel {
  constructor(
    readonly box: Box,
    readonly x: Axis,
    readonly y: Axis,
  ) {}

  /** A value beyond an axis is held at the frame. */
  point(x: number, y: number): Point {
    const { left, top, width, height } = this.box;
    return [left + width * this.x.fraction(x), top + height * (1 - this.y.fraction(y))];
  }

  /** Goes under the data. */
  grid(): string {
    const { x, y } = this;
    const vertical = x.ticks.map(({ value }) => [this.point(value, y.low), this.point(value, y.high)]);
    const horizontal = y.ticks.map(({ value }) => [this.point(x.low, value), this.point(x.high, value)]);
    return lines([...vertical, ...horizontal], { stroke: GRID });
  }

  /** Goes over the data. A panel that shares its x axis with the one below leaves the labels to that one. */
  frame({ labelsX = true } = {}): string {
    const { left, top, width, height } = this.box;
    const bottom = top + height;
    const xs = this.x.ticks.map(({ value }) => this.point(value, 0)[0]);
    const ys = this.y.ticks.map(({ value }) => this.point(0, value)[1]);
    const marks = [
      ...xs.map((x) => segment([x, bottom], 0, TICK_LENGTH)),
      ...ys.map((y) => segment([left, y], -TICK_LENGTH, 0)),
    ];
    const xLabels = [
      ...xs.map((x, index) => text(this.x.ticks[index].label, [x, bottom + 17])),
      text(this.x.label, [left + width / 2, bottom + X_LABEL_OFFSET]),
    ];
    return group({ "text-anchor": "middle" }, [
      rectangle(this.box, { fill: "none", stroke: INK }),
      lines(marks, { stroke: INK }),
      ...(labelsX ? xLabels : []),
      ...ys.map((y, index) => text(this.y.ticks[index].label, [left - 9, y], { "text-anchor": "end" })),
      text(this.y.label, [-(top + height / 2), left - Y_LABEL_OFFSET], { transform: "rotate(-90)" }),
    ]);
  }
}

export function segment([x, y]: Point, across: number, down: number): Point[] {
  return [
    [x, y],
    [x + across, y + down],
  ];
}
