// The charts' legend, which opens into buttons for the satellites and their systems.
import { SYSTEM_NAMES, satelliteName, systemOf } from "../../model/names.js";
import { button, html } from "./dom.js";
import type { View } from "./view.js";

export class Picker {
  readonly element: HTMLElement;
  private readonly legend = html("span", { class: "legend" });
  private readonly rows = html("div");
  private readonly reset: HTMLButtonElement;
  private buttons = new Map<number, HTMLButtonElement>();

  constructor(private readonly view: View) {
    this.reset = button("Show all", () => view.toggle(view.picked), { class: "link" });
    const summary = html("summary", {}, html("span", { class: "link" }, "Choose satellites"), this.legend, this.reset);
    this.element = html("details", { id: "satellites" }, summary, this.rows);
  }

  /** It offers those that have data in the chosen span, and those that are picked. */
  draw(): void {
    const { view } = this;
    const offered = new Set(view.picked);
    for (const key of [view.curves.tecKey, "s4" as const])
      for (const { satellite } of view.curves.samples(key, view.span)) offered.add(satellite);
    const satellites = [...offered].sort((a, b) => a - b);
    // Buttons stay in place for as long as they can, and so does the keyboard's focus.
    if (satellites.join() !== [...this.buttons.keys()].join()) this.layOut(satellites);
    const entries = new Map<string, HTMLElement>();
    for (const [satellite, chip] of this.buttons) {
      const isPicked = view.picked.includes(satellite);
      chip.ariaPressed = String(isPicked);
      chip.style.background = isPicked ? view.colourOf(satellite) : "";
      if (!view.shows(satellite)) continue;
      const name = view.hasFewPicked ? satelliteName(satellite) : SYSTEM_NAMES[systemOf(satellite)];
      const entry = html("span", {}, name);
      entry.style.setProperty("--colour", view.colourOf(satellite));
      entries.set(name, entry);
    }
    this.legend.replaceChildren(...entries.values());
    this.reset.hidden = view.picked.length === 0;
    this.element.hidden = satellites.length === 0;
  }

  private layOut(satellites: number[]): void {
    const chipOf = (satellite: number): HTMLButtonElement =>
      button(satelliteName(satellite), () => this.view.toggle([satellite]));
    this.buttons = new Map(satellites.map((satellite) => [satellite, chipOf(satellite)]));
    const rows = SYSTEM_NAMES.flatMap((name, system) => {
      const members = satellites.filter((satellite) => systemOf(satellite) === system);
      const all = button(name, () => this.view.toggle(members), { class: "system" });
      const chips = members.map((satellite) => this.buttons.get(satellite));
      return members.length > 0 ? [html("div", { class: "chips" }, all, ...chips)] : [];
    });
    this.rows.replaceChildren(...rows);
  }
}
