// The charts that the data can fill, one above the other.
import { Chart } from "./chart.js";
import type { Shown } from "./curves.js";
import { html } from "./dom.js";
import { Picker } from "./picker.js";
import type { View } from "./view.js";
import { ZoomBar } from "./zoom.js";

const HEIGHTS: [Shown, number][] = [
  ["vtec", 280],
  ["levelledTec", 280],
  ["dtec", 130],
  ["roti", 130],
  ["s4", 130],
  ["sigmaPhi", 130],
];

export class Charts {
  readonly element: HTMLElement;
  private readonly zoomBar: ZoomBar;
  private readonly picker: Picker;
  private readonly charts: Map<Shown, Chart>;
  private readonly note = html("p", { class: "faint" });

  constructor(private readonly view: View) {
    this.zoomBar = new ZoomBar(view);
    this.picker = new Picker(view);
    this.charts = new Map(HEIGHTS.map(([key, height]) => [key, new Chart(key, height, view)]));
    const charts = Array.from(this.charts.values(), ({ element }) => element);
    this.element = html(
      "section",
      { class: "card", id: "charts" },
      this.zoomBar.element,
      this.picker.element,
      ...charts,
      this.note,
    );
  }

  draw(): void {
    const { curves } = this.view;
    this.zoomBar.element.hidden = !curves.span;
    this.zoomBar.draw();
    this.picker.draw();
    for (const [key, chart] of this.charts) {
      chart.element.hidden = !curves.has(key) || (key === "levelledTec" && curves.tecKey !== key);
      if (!chart.element.hidden) chart.draw();
    }
    const lines = curves.has("vtec")
      ? "Bold is the zenith, in a band of ± 1σ; dashed is the Klobuchar model."
      : "There is no vertical TEC without orbits and a position.";
    this.note.textContent = curves.span ? `${lines} Drag across a chart to zoom.` : "No TEC has come yet.";
  }
}
