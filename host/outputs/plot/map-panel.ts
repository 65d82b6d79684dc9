// One map in a square of its own, whose top left corner is the origin.
import { MAP_STEP_DEG } from "../../model/tec-map.js";
import { colourOn } from "./colours.js";
import type { Frame, Place } from "./map-data.js";
import { centreOf, project } from "./map-projection.js";
import { type Axis, multiplesWithin } from "./scale.js";
import { element, group, INK, lines, type Point, pathData, rectangle, text, textWidth } from "./svg.js";

export const UNKNOWN_FILL = "#e9e9e9";
const GRATICULE_STEPS_DEG = [10, 15, 20, 30];
const SMALL_FONT = 11;
// biome-ignore format: a table
const NAME_SIDES = [[1, 0], [-1, 0], [0, -1], [0, 1]];
const HALO = { fill: "#fff", stroke: "#fff", "stroke-width": 3 };

export function stationMarks(points: readonly Point[]): string {
  const triangles = points.map(([x, y]): Point[] => [
    [x, y - 5.5],
    [x + 5, y + 3.5],
    [x - 5, y + 3.5],
    [x, y - 5.5],
  ]);
  return lines(triangles, { fill: "#e8301c", stroke: "#fff" });
}

export function pierceMarks(points: readonly Point[]): string {
  const dots = points.map((point) => [point]);
  const ring = lines(dots, { stroke: INK, "stroke-width": 4.6, "stroke-linecap": "round" });
  return ring + lines(dots, { stroke: "#fff", "stroke-width": 2.8, "stroke-linecap": "round" });
}

function degreesText(degrees: number, positive: string, negative: string): string {
  return `${Math.abs(degrees)}°${degrees % 180 === 0 ? "" : degrees > 0 ? positive : negative}`;
}

export class MapPanel {
  private readonly centre: Place;
  /** Degrees of arc from the centre to each side. */
  private readonly reachDeg: number;

  /** The square takes in all of `places`. */
  constructor(
    private readonly size: number,
    places: readonly Place[],
    private readonly stations: ReadonlyMap<string, Place>,
  ) {
    this.centre = centreOf(stations.size > 0 ? [...stations.values()] : places);
    const offsets = [...places, ...stations.values()].flatMap((place) => project(this.centre, place));
    this.reachDeg = offsets.reduce((most, degrees) => Math.max(most, Math.abs(degrees)), 0) + MAP_STEP_DEG;
  }

  draw(frame: Frame, colours: Axis): string[] {
    const box = { left: 0, top: 0, width: this.size, height: this.size };
    const graticule = this.graticule();
    const pierces = frame.pierces.map((place) => this.point(place)).filter((point) => this.holds(point));
    return [
      rectangle(box, { fill: UNKNOWN_FILL }),
      this.cells(frame, colours),
      // A nested viewport clips what it holds.
      element("svg", { width: this.size, height: this.size }, lines(graticule.runs, { stroke: INK, opacity: 0.25 })),
      pierceMarks(pierces),
      stationMarks([...this.stations.values()].map((place) => this.point(place))),
      group({ "font-size": SMALL_FONT }, [...this.names(), ...graticule.labels]),
      rectangle(box, { fill: "none", stroke: INK }),
    ];
  }

  private point(place: Place): Point {
    const [east, north] = project(this.centre, place);
    return [(this.size * (1 + east / this.reachDeg)) / 2, (this.size * (1 - north / this.reachDeg)) / 2];
  }

  private holds(point: Point): boolean {
    return point.every((value) => value >= 0 && value <= this.size);
  }

  private cells({ cells }: Frame, colours: Axis): string {
    const byColour = new Map<string, Point[][]>();
    const half = MAP_STEP_DEG / 2;
    for (const { place, vtec } of cells.values()) {
      const [south, north] = [Math.max(place[0] - half, -90), Math.min(place[0] + half, 90)];
      const [west, east] = [place[1] - half, place[1] + half];
      const corners: Place[] = [
        [south, west],
        [south, east],
        [north, east],
        [north, west],
      ];
      const colour = colourOn(colours, vtec);
      if (!byColour.has(colour)) byColour.set(colour, []);
      byColour.get(colour)?.push(corners.map((corner) => this.point(corner)));
    }
    // The stroke closes the seams between cells.
    const paths = Array.from(byColour, ([fill, outlines]) =>
      element("path", { d: pathData(outlines), fill, stroke: fill }),
    );
    return group({ "stroke-width": 0.8 }, paths);
  }

  /** Parallels are labelled where they cross the left side, and meridians where they cross the bottom. */
  private graticule(): { runs: Point[][]; labels: string[] } {
    const stepFor = (spanDeg: number): number => GRATICULE_STEPS_DEG.find((step) => step >= spanDeg / 3) ?? 30;
    const widthDeg = this.reachDeg / Math.cos((this.centre[0] * Math.PI) / 180);
    const parallels = multiplesWithin(-89, 89, stepFor(this.reachDeg)).map((lat) => ({
      label: degreesText(lat, "N", "S"),
      points: multiplesWithin(-180, 180, 2).map((turn) => this.point([lat, this.centre[1] + turn])),
    }));
    const meridians = multiplesWithin(-179, 180, stepFor(widthDeg)).map((lon) => ({
      label: degreesText(lon, "E", "W"),
      points: multiplesWithin(-90, 90, 2).map((lat) => this.point([lat, lon])),
    }));
    const labels = [
      ...parallels.flatMap(({ label, points }) =>
        this.crossing(points, 0, 0).map((y) => text(label, [-4, y], { "text-anchor": "end" })),
      ),
      ...meridians.flatMap(({ label, points }) =>
        this.crossing(points, 1, this.size).map((x) => text(label, [x, this.size + 11], { "text-anchor": "middle" })),
      ),
    ];
    return { runs: [...parallels, ...meridians].flatMap(({ points }) => this.visibleRuns(points)), labels };
  }

  /** Where along the side a line first crosses it, if it does. The side is where coordinate `axis` equals `level`. */
  private crossing(points: Point[], axis: 0 | 1, level: number): number[] {
    const steps = points.slice(1).map((to, index) => [points[index], to]);
    const crossings = steps.flatMap(([from, to]) => {
      const share = (level - from[axis]) / (to[axis] - from[axis]);
      const along = from[1 - axis] + share * (to[1 - axis] - from[1 - axis]);
      return share >= 0 && share < 1 && this.holds(from) !== this.holds(to) && this.holds([along, along]) ? along : [];
    });
    return crossings.slice(0, 1);
  }

  /** The stretches of a line that lie in the square, each with one more point at either end. */
  private visibleRuns(points: Point[]): Point[][] {
    const runs: Point[][] = [[]];
    for (const [index, point] of points.entries()) {
      if (points.slice(Math.max(index - 1, 0), index + 2).some((near) => this.holds(near)))
        runs[runs.length - 1].push(point);
      else runs.push([]);
    }
    return runs.filter((run) => run.length > 1);
  }

  /** Each name goes beside, above or below its station, wherever it first covers no mark and no other name. */
  private names(): string[] {
    const points = Array.from(this.stations, ([name, place]) => ({ name, at: this.point(place) }));
    const taken = points.map(({ at: [x, y] }) => ({ x, y, halfWidth: 4 }));
    return points.flatMap(({ name, at }) => {
      const halfWidth = 0.55 * textWidth(name, SMALL_FONT);
      const spots = NAME_SIDES.map(([across, down]) => ({
        x: at[0] + across * (halfWidth + 6),
        y: at[1] + down * (SMALL_FONT + 2),
        halfWidth,
      }));
      const spot = spots.find(({ x, y }) =>
        taken.every(
          (other) => Math.abs(other.y - y) >= SMALL_FONT || Math.abs(other.x - x) > other.halfWidth + halfWidth,
        ),
      );
      if (!spot) return [];
      taken.push(spot);
      return [HALO, {}].map((style) => text(name, [spot.x, spot.y], { "text-anchor": "middle", ...style }));
    });
  }
}
