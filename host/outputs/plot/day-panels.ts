// One quantity of every satellite through time.
import { BAND_OPACITY, type Colouring, KLOBUCHAR, ZENITH } from "./day-colours.js";
import type { DayData, StationData } from "./day-data.js";
import { Extremes, straysText } from "./extremes.js";
import { Panel } from "./panel.js";
import { labelOf, QUANTITIES, type QuantityKey } from "./quantities.js";
import { type Axis, numberAxis } from "./scale.js";
import { simplified } from "./simplify.js";
import { type Attributes, type Box, group, haloed, INK, lines, type Point, REMARK, text } from "./svg.js";
import { type Bin, meanOf, middleOf, type Series } from "./timeline.js";

/** Up to this many curves are drawn bold, to be read one by one. */
const FEW_CURVES = 14;

/** Where the axes end, for figures that are to be compared. */
export interface Limits {
  maxTec?: number;
  maxRoti?: number;
}

export function limitOf(key: QuantityKey, { maxTec, maxRoti }: Limits): number | undefined {
  return key === "roti" ? maxRoti : QUANTITIES[key].showsPeaks ? undefined : maxTec;
}

export class DayPanels {
  constructor(
    private readonly data: DayData,
    private readonly time: Axis,
    private readonly colouring: Colouring,
    private readonly limits: Limits,
  ) {}

  draw(key: QuantityKey, box: Box, labelsX: boolean): string {
    const [least, most] = QUANTITIES[key].leastRange;
    const { low, high, strays } = this.data.extremes[key].range(least, key === "vtec" ? this.zenithTop(most) : most);
    const axis = numberAxis(low, high, labelOf(key), box.height > 200 ? 6 : 4, limitOf(key, this.limits));
    const panel = new Panel(box, this.time, axis);
    const { left, top, width, height } = box;
    const beyond = straysText(strays.filter((value) => value < axis.low || value > axis.high));
    const zeniths = key === "vtec" ? this.data.stations.map((station) => this.zenith(panel, station)) : [];
    return group({}, [
      panel.grid(),
      ...zeniths.map(({ band }) => band),
      this.data.has(key)
        ? this.satellites(panel, key)
        : text(`no ${QUANTITIES[key].name} in these records`, [left + width / 2, top + height / 2], REMARK),
      ...zeniths.map(({ curves }) => curves),
      beyond && haloed([text(beyond, [left + width - 6, top + 13])], { "text-anchor": "end", "font-size": 11 }),
      panel.frame({ labelsX }),
    ]);
  }

  /** Room for the models, and for the band as it usually is: its first minutes would dwarf the rest. */
  private zenithTop(least: number): number {
    const meansOf = (series: Series): number[] => series.runs().flat().map(meanOf);
    const tops = this.data.stations.flatMap(({ zenith, zenithSigma, klobuchar }) => {
      const sigmas = meansOf(zenithSigma).sort((a, b) => a - b);
      const model = this.data.stations.length === 1 ? meansOf(klobuchar) : [];
      return [...meansOf(zenith).map((vtec) => vtec + sigmas[sigmas.length >> 1]), ...model];
    });
    return new Extremes(tops).range(0, least).high;
  }

  private curves(panel: Panel, series: Series | undefined, value: (bin: Bin) => number): Point[][] {
    return (series?.runs() ?? []).map((run) => simplified(run.map((bin) => panel.point(middleOf(bin), value(bin)))));
  }

  private satellites(panel: Panel, key: QuantityKey): string {
    const { stations, timeline } = this.data;
    const value = QUANTITIES[key].showsPeaks ? (bin: Bin) => bin.peak : meanOf;
    const curves = stations
      .flatMap((station) =>
        [...station.satellites]
          .sort(([a], [b]) => (a < b ? -1 : 1))
          .map(([name, { series }]) => ({
            name,
            runs: this.curves(panel, series[key], value),
            colour: this.colouring.of(station, name),
          })),
      )
      .filter(({ runs }) => runs.length > 0);
    const areFew = curves.length <= FEW_CURVES;
    const { low, high } = timeline.range();
    // The lines of a single epoch are dots, which need more weight to show.
    const style = { "stroke-width": low === high ? 5 : areFew ? 1.4 : 0.9, "stroke-opacity": areFew ? 0.9 : 0.45 };
    const paths = curves.map(({ runs, colour }) => lines(runs, { stroke: colour }));
    // Where the colours tell the stations, the satellites need their names.
    const named = areFew && stations.length > 1 && !QUANTITIES[key].showsPeaks ? curves : [];
    const names = named.map(({ name, runs, colour }) => {
      const [x, y] = runs.flat().reduce((top, point) => (point[1] < top[1] ? point : top));
      return text(name, [Math.min(x, panel.box.left + panel.box.width - 26), y - 7], { fill: colour });
    });
    return group({ class: key, ...style, "stroke-linecap": "round" }, paths) + haloed(names, { "font-size": 11 });
  }

  private zenith(panel: Panel, station: StationData): { band: string; curves: string } {
    const isAlone = this.data.stations.length === 1;
    const colour = isAlone ? INK : this.colouring.of(station, "");
    // The two series have their values at the same times, and so the same bins.
    const sigmas = station.zenithSigma.runs();
    const band = station.zenith.runs().map((run, runIndex) => {
      const edge = (sign: number): Point[] =>
        simplified(run.map((bin, at) => panel.point(middleOf(bin), meanOf(bin) + sign * meanOf(sigmas[runIndex][at]))));
      return [...edge(1), ...edge(-1).reverse()];
    });
    const line = (series: Series, style: Attributes): string => lines(this.curves(panel, series, meanOf), style);
    return {
      band: lines(band, { class: "band", fill: colour, "fill-opacity": BAND_OPACITY }),
      curves:
        (isAlone ? line(station.klobuchar, KLOBUCHAR) : "") +
        line(station.zenith, { class: "zenith", ...ZENITH, stroke: colour }),
    };
  }
}
