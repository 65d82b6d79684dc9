// The column beside the panels: each station's sky, and the bar that explains their colours.
import { colourBar } from "./colour-bar.js";
import type { DayData } from "./day-data.js";
import { type Limits, limitOf } from "./day-panels.js";
import { QUANTITIES, type QuantityKey } from "./quantities.js";
import { type Disc, skyGrid, skyLabels, skyTracks } from "./sky.js";
import { colourAxis } from "./sky-cells.js";
import { group, type Point, REMARK, text } from "./svg.js";

export const SKY_WIDTH = 340;
/** Beyond this, a name at the end of each track only hides the tracks, unless they are few. */
const NAMED_SPAN_S = 3 * 3600;
const FEW_TRACKS = 12;
const CAPTION_HEIGHT = 30;
const BAR_HEIGHT = 80;

export function skyColumn(
  { stations, timeline }: DayData,
  key: QuantityKey,
  limits: Limits,
  [left, top]: Point,
): { svg: string; bottom: number } {
  const columns = stations.length > 1 ? 2 : 1;
  const size = SKY_WIDTH / columns;
  const discs = stations.map((_, index): Disc => {
    const [column, row] = [index % columns, Math.floor(index / columns)];
    const centre: Point = [left + (column + 0.5) * size, top + (row + 0.5) * size + row * CAPTION_HEIGHT];
    return { centre, radius: size / 2 - 24 };
  });
  const barTop = discs[discs.length - 1].centre[1] + size / 2 + CAPTION_HEIGHT + 12;
  const dots = stations.map(({ sky }) => sky[key]?.dots(QUANTITIES[key].showsPeaks) ?? []);
  const values = dots.flat().map(({ value }) => value);
  const axis = colourAxis(key, values, limitOf(key, limits));
  const span = timeline.range();
  const skies = stations.flatMap(({ name, satellites }, index) => {
    const disc = discs[index];
    const isNamed = satellites.size <= FEW_TRACKS || (columns === 1 && span.high - span.low <= NAMED_SPAN_S);
    const ends = [...satellites.keys()].sort().flatMap((satellite): [string, Point][] => {
      const point = satellites.get(satellite)?.lastSeen?.point;
      return point && isNamed ? [[satellite, point]] : [];
    });
    const alone = dots[index].length > 0 ? "Azimuth and elevation" : "no directions in these records";
    const caption = text(
      columns > 1 ? name.slice(0, 16) : alone,
      [disc.centre[0], disc.centre[1] + size / 2 + 10],
      REMARK,
    );
    return [skyGrid(disc), skyTracks(disc, dots[index], axis), skyLabels(disc, new Map(ends)), caption];
  });
  const bar =
    values.length > 0 ? colourBar({ left: left + 50, top: barTop, width: SKY_WIDTH - 100, height: 14 }, axis) : "";
  return { svg: group({}, [...skies, bar]), bottom: barTop + BAR_HEIGHT - 10 };
}
