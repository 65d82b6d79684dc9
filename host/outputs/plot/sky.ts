// The sky plot: where the satellites were, coloured by what was seen in each direction.
import { shadeAt } from "./palette.js";
import { segment } from "./panel.js";
import type { Axis } from "./scale.js";
import { CELLS, skyPoint } from "./sky-cells.js";
import { element, GRID, group, haloed, INK, lines, type Point, text } from "./svg.js";

const RINGS_DEG = [30, 60];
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

const onDisc = ({ centre, radius }: Disc, [x, y]: Point): Point => [centre[0] + radius * x, centre[1] + radius * y];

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

export function skyTracks(disc: Disc, cells: { point: Point; value: number }[], axis: Axis): string {
  const dots = new Map<string, Point[][]>();
  for (const { point, value } of cells) {
    const colour = shadeAt(axis.fraction(value));
    if (!dots.has(colour)) dots.set(colour, []);
    dots.get(colour)?.push([onDisc(disc, point)]);
  }
  const paths = [...dots].map(([stroke, points]) => lines(points, { stroke }));
  return group({ "stroke-width": Math.max((1.5 * disc.radius) / CELLS, 2.2), "stroke-linecap": "round" }, paths);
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
  const rings = marks.map(([cx, cy]) =>
    element("circle", { cx, cy, r: 3, fill: "none", stroke: INK, "stroke-width": 0.6 }),
  );
  return rings.join("") + haloed(texts, { "text-anchor": "middle", "font-size": 11 });
}
