// The sky plot: where the satellites were, coloured by the mean TEC seen in each direction.
import { colourOn } from "./colours.js";
import { segment } from "./panel.js";
import type { Axis } from "./scale.js";
import { element, GRID, group, INK, lines, type Point, text } from "./svg.js";

/** Cells from the zenith to the horizon. */
const CELLS = 64;
const RINGS_DEG = [30, 60];
const DEGREE = Math.PI / 180;
const COMPASS: [string, number][] = [
  ["N", 0],
  ["E", 90],
  ["S", 180],
  ["W", 270],
];
/** Above, below, right and left. */
const NAME_OFFSETS: Point[] = [
  [0, -10],
  [0, 10],
  [17, 0],
  [-17, 0],
];

export interface Disc {
  centre: Point;
  radius: number;
}

/** On a disc of radius 1 with the zenith in the middle, north up and east to the right. */
export function skyPoint(azimuthDeg: number, elevationDeg: number): Point {
  const radius = 1 - elevationDeg / 90;
  return [radius * Math.sin(azimuthDeg * DEGREE), -radius * Math.cos(azimuthDeg * DEGREE)];
}

const onDisc = ({ centre, radius }: Disc, [x, y]: Point): Point => [centre[0] + radius * x, centre[1] + radius * y];

export class SkyCells {
  private readonly cells = new Map<number, { x: number; y: number; value: number; count: number }>();

  add([x, y]: Point, value: number): void {
    const key = Math.round(x * CELLS) * 4 * CELLS + Math.round(y * CELLS);
    const cell = this.cells.get(key) ?? { x: 0, y: 0, value: 0, count: 0 };
    if (cell.count++ === 0) this.cells.set(key, cell);
    cell.x += x;
    cell.y += y;
    cell.value += value;
  }

  means(): { point: Point; value: number }[] {
    return [...this.cells.values()].map(({ x, y, value, count }) => ({
      point: [x / count, y / count],
      value: value / count,
    }));
  }
}

export function skyGrid(disc: Disc): string {
  const { centre, radius } = disc;
  const ring = (r: number, stroke: string) =>
    element("circle", { cx: centre[0], cy: centre[1], r, fill: "none", stroke });
  const spokes = Array.from({ length: 12 }, (_, index) => {
    const [x, y] = skyPoint(30 * index, 0);
    return segment(centre, radius * x, radius * y);
  });
  return group({ "text-anchor": "middle" }, [
    lines(spokes, { stroke: GRID }),
    ...RINGS_DEG.map((elevationDeg) => ring(radius * (1 - elevationDeg / 90), "#bbb")),
    ring(radius, INK),
    ...COMPASS.map(([name, azimuthDeg]) =>
      text(name, onDisc({ centre, radius: radius + 13 }, skyPoint(azimuthDeg, 0))),
    ),
  ]);
}

export function skyTracks(disc: Disc, cells: SkyCells, axis: Axis): string {
  const dots = new Map<string, Point[][]>();
  for (const { point, value } of cells.means().sort((a, b) => a.value - b.value)) {
    const colour = colourOn(axis, value);
    if (!dots.has(colour)) dots.set(colour, []);
    dots.get(colour)?.push([onDisc(disc, point)]);
  }
  const paths = [...dots].map(([stroke, points]) => lines(points, { stroke }));
  return group({ "stroke-width": (1.5 * disc.radius) / CELLS, "stroke-linecap": "round" }, paths);
}

/** The rings' elevations, and a ring and a name at each satellite, where the name finds room. */
export function skyLabels(disc: Disc, satellites: Map<string, Point>): string {
  const labels = new Map(RINGS_DEG.map((degrees) => [`${degrees}°`, onDisc(disc, skyPoint(0, degrees))]));
  const marks = [...satellites.values()].map((point) => onDisc(disc, point));
  const isClear = ([x, y]: Point, others: Point[], across: number, down: number) =>
    others.every((other) => Math.abs(other[0] - x) > across || Math.abs(other[1] - y) > down);
  for (const [name, point] of satellites) {
    const [x, y] = onDisc(disc, point);
    const room = NAME_OFFSETS.map(([across, down]): Point => [x + across, y + down]).find(
      (place) => isClear(place, [...labels.values()], 24, 10) && isClear(place, marks, 13, 7),
    );
    if (room) labels.set(name, room);
  }
  const texts = [...labels].map(([name, point]) => text(name, point));
  // The white outline is a copy underneath, since not every renderer knows `paint-order`.
  const outlines = group({ stroke: "#fff", "stroke-width": 3 }, texts);
  const rings = marks.map(([cx, cy]) =>
    element("circle", { cx, cy, r: 3, fill: "none", stroke: INK, "stroke-width": 0.6 }),
  );
  return group({ "text-anchor": "middle", "font-size": 11 }, [outlines, ...rings, ...texts]);
}
