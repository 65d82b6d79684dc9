// The ways to choose a span of time: dragging with a mouse or a finger, and buttons.
import type uPlot from "uplot";
import { button, clockText, dayText, html, timeText } from "./dom.js";
import type { View } from "./view.js";

/** Less is a click. */
const SHORTEST_DRAG_PX = 8;
const PRESETS: [label: string, lengthS: number | undefined][] = [
  ["1 h", 3600],
  ["6 h", 6 * 3600],
  ["All", undefined],
];

/** uPlot's own dragging knows no touch. */
export function zoomByDragging(plot: uPlot, view: View): void {
  const { over } = plot;
  let start: number | undefined;
  const xOf = ({ clientX }: PointerEvent): number =>
    Math.min(Math.max(clientX - over.getBoundingClientRect().left, 0), over.clientWidth);
  const mark = (from: number, to: number): void =>
    plot.setSelect({ left: Math.min(from, to), width: Math.abs(to - from), top: 0, height: over.clientHeight }, false);
  over.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    start = xOf(event);
    over.setPointerCapture(event.pointerId);
  });
  over.addEventListener("pointermove", (event) => start !== undefined && mark(start, xOf(event)));
  over.addEventListener("pointerup", (event) => {
    const [from, to] = [start ?? xOf(event), xOf(event)].sort((a, b) => a - b);
    if (to - from >= SHORTEST_DRAG_PX) view.show([plot.posToVal(from, "x"), plot.posToVal(to, "x")]);
  });
  over.addEventListener("lostpointercapture", () => {
    start = undefined;
    mark(0, 0);
  });
  over.addEventListener("dblclick", () => view.show());
}

export class ZoomBar {
  readonly element: HTMLElement;
  private readonly spanText = html("output", { id: "span" });
  private readonly presets: HTMLButtonElement[];

  constructor(private readonly view: View) {
    /** Moves each end by a share of the span's length. */
    const move = (label: string, name: string, ...shares: [number, number]): HTMLButtonElement => {
      const onClick = (): void => {
        const [from, until] = view.span;
        view.show([from + shares[0] * (until - from), until + shares[1] * (until - from)]);
      };
      return button(label, onClick, { "aria-label": name, title: name });
    };
    this.presets = PRESETS.map(([label, lengthS]) =>
      button(label, () => view.show(lengthS ? [view.span[1] - lengthS, view.span[1]] : undefined)),
    );
    const moves = [
      move("‹", "Earlier", -0.5, -0.5),
      move("−", "Zoom out", -0.5, 0.5),
      move("+", "Zoom in", 0.25, -0.25),
      move("›", "Later", 0.5, 0.5),
    ];
    const groups = [moves, this.presets].map((buttons) => html("div", { class: "buttons" }, ...buttons));
    this.element = html("div", { class: "toolbar" }, this.spanText, ...groups);
  }

  draw(): void {
    const [from, until] = this.view.span;
    const end = dayText(from) === dayText(until) ? clockText(until) : timeText(until);
    this.spanText.textContent = `${timeText(from)} to ${end} UTC`;
    for (const [index, [, lengthS]] of PRESETS.entries())
      this.presets[index].ariaPressed = String(lengthS === this.view.zoomLengthS);
  }
}
