// The figure of a day: which records and which panels it has.
import { InputError } from "../../model/errors.js";
import { DayData, MOST_ALERT_RECORDS } from "./day-data.js";
import { drawDay } from "./day-drawing.js";
import type { Limits } from "./day-panels.js";
import { strayTimeWarnings } from "./extremes.js";
import type { Figure, LooseRecord } from "./figure.js";
import type { QuantityKey } from "./quantities.js";
import { type Selection, Selector } from "./selection.js";

const USUAL_PANELS: QuantityKey[] = ["vtec", "dtec", "roti", "s4", "sigmaPhi"];

const NO_VERTICAL_TEC = "the records have no vertical TEC, so the figure shows levelledTec; replay with orbits (--nav)";

export interface Layout extends Limits {
  /** By default TEC, ROTI, and whichever other usual panels the records can fill. */
  panels?: readonly QuantityKey[];
  /** What colours the sky. By default it is what the first panel shows. */
  sky?: QuantityKey | "none";
}

export class DayFigure implements Figure {
  private readonly data: DayData;
  private readonly selector: Selector;

  constructor(
    private readonly selection: Selection = {},
    private readonly layout: Layout = {},
  ) {
    const { panels = USUAL_PANELS, sky = panels[0] } = layout;
    const skyKeys: QuantityKey[] = sky === "none" ? [] : [sky, "levelledTec", "s4"];
    this.data = new DayData([...new Set([...panels, ...skyKeys, "levelledTec" as const])], skyKeys);
    this.selector = new Selector(selection, ["tec", "zenith", "scint", "alert"], (...taken) => this.data.add(...taken));
  }

  add(record: LooseRecord): void {
    this.selector.add(record);
  }

  warnings(): string[] {
    const { data, layout } = this;
    return [
      ...this.selector.warnings(),
      ...strayTimeWarnings(data.timeline.range()),
      data.stations.some(({ alerts }) => alerts.dropped > 0) &&
        `drew the last ${MOST_ALERT_RECORDS} alert records only`,
      (layout.panels ?? USUAL_PANELS).includes("vtec") && this.orLevelled("vtec") !== "vtec" && NO_VERTICAL_TEC,
    ].filter((warning) => typeof warning === "string");
  }

  svg(title?: string): string {
    const { data, layout, selection, selector } = this;
    if (data.timeline.isEmpty) throw new InputError(selector.whyEmpty());
    const hasTec = data.has("vtec") || data.has("levelledTec");
    const usual = USUAL_PANELS.filter((key) => data.has(key) || (hasTec && (key === "vtec" || key === "roti")));
    const panels = (layout.panels ?? usual).map((key) => this.orLevelled(key));
    const sky = layout.sky === "none" ? undefined : this.orLevelled(layout.sky ?? panels[0]);
    const heading = title ?? `Ionosphere above ${selector.names}`;
    return drawDay(data, heading, { ...layout, panels, sky, isPicked: selection.satellites !== undefined });
  }

  /** Records made without orbits have no vertical TEC. */
  private orLevelled(key: QuantityKey): QuantityKey {
    return key === "vtec" && !this.data.has(key) && this.data.has("levelledTec") ? "levelledTec" : key;
  }
}
