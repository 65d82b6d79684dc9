// One map in a square of its own, whose top left corner is the origin.
import {
  type GeoContext,
  type GeoPermissibleObjects,
  type GeoProjection,
  geoAzimuthalEquidistant,
  geoCentroid,
  geoGraticule,
  geoPath,
} from "d3-geo";
import { MAP_STEP_DEG } from "../../model/tec-map.js";
import { coastlines } from "./coastlines.js";
import type { Frame, Place } from "./map-data.js";
import { shadeAt } from "./palette.js";
import type { Axis } from "./scale.js";
import { element, group, haloed, INK, lines, type Point, pathData, rectangle, text, textWidth } from "./svg.js";

export const UNKNOWN_FILL = "#e9e9e9";
const GRATICULE_STEPS_DEG = [10, 15, 20, 30];
const DEGREE = Math.PI / 180;
const SMALL_FONT = 11;
// biome-ignore format: a table
const NAME_SIDES = [[1, 0], [-1, 0], [0, -1], [0, 1]];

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
  /** Azimuthal equidistant about the network's centre: it has no seam at the date line and none at a pole. */
  private readonly projection: GeoProjection;
  private readonly coasts: Point[][];
  private readonly graticuleStepsDeg: [number, number];

  /** The square takes in all of `places`. */
  constructor(
    private readonly size: number,
    places: Place[],
    private readonly stations: ReadonlyMap<string, Place>,
  ) {
    const coordinates = stations.size > 0 ? [...stations.values()] : places;
    const centroid = geoCentroid({ type: "MultiPoint", coordinates });
    const [lon, lat] = Number.isNaN(centroid[0]) ? coordinates[0] : centroid;
    this.projection = geoAzimuthalEquidistant()
      .rotate([-lon, -lat])
      .scale(1 / DEGREE)
      .translate([0, 0]);
    const offsetsDeg = [...places, ...stations.values()].flatMap((place) => this.point(place));
    const reachDeg = offsetsDeg.reduce((most, degrees) => Math.max(most, Math.abs(degrees) || 0), 0) + MAP_STEP_DEG;
    this.projection.scale(size / 2 / reachDeg / DEGREE).translate([size / 2, size / 2]);
    // biome-ignore format: two corners
    this.projection.clipExtent([[0, 0], [size, size]]);
    this.coasts = this.runsOf(coastlines());
    const stepFor = (spanDeg: number): number => GRATICULE_STEPS_DEG.find((step) => step >= spanDeg / 3) ?? 30;
    this.graticuleStepsDeg = [stepFor(reachDeg / Math.cos(lat * DEGREE)), stepFor(reachDeg)];
  }

  draw(frame: Frame, colours: Axis): string[] {
    const box = { left: 0, top: 0, width: this.size, height: this.size };
    const graticule = this.graticule();
    const pierces = frame.pierces
      .map((place) => this.point(place))
      .filter((point) => point.every((value) => value >= 0 && value <= this.size));
    return [
      rectangle(box, { fill: UNKNOWN_FILL }),
      this.cells(frame, colours),
      lines(graticule.runs, { stroke: INK, opacity: 0.25 }),
      // Light under dark, to show on every colour.
      lines(this.coasts, { stroke: "#fff", "stroke-width": 2, opacity: 0.55 }),
      lines(this.coasts, { class: "coast", stroke: INK, "stroke-width": 0.7 }),
      pierceMarks(pierces),
      stationMarks([...this.stations.values()].map((place) => this.point(place))),
      haloed(this.names(), { "font-size": SMALL_FONT, "text-anchor": "middle" }),
      group({ "font-size": SMALL_FONT }, graticule.labels),
      rectangle(box, { fill: "none", stroke: INK }),
    ];
  }

  private point(place: Place): Point {
    return this.projection(place) ?? [0, 0];
  }

  /** The stretches of lines that lie in the square. */
  private runsOf(shape: GeoPermissibleObjects): Point[][] {
    const runs: Point[][] = [];
    const pen: Pick<GeoContext, "moveTo" | "lineTo"> = {
      moveTo: (x, y) => runs.push([[x, y]]),
      lineTo: (x, y) => runs[runs.length - 1].push([x, y]),
    };
    geoPath(this.projection, pen as GeoContext)(shape);
    return runs;
  }

  private cells({ cells }: Frame, colours: Axis): string {
    const byColour = new Map<string, Point[][]>();
    const half = MAP_STEP_DEG / 2;
    for (const { place, vtec } of cells.values()) {
      const [west, east] = [place[0] - half, place[0] + half];
      const [south, north] = [Math.max(place[1] - half, -90), Math.min(place[1] + half, 90)];
      // biome-ignore format: one outline
      const corners: Place[] = [[west, south], [east, south], [east, north], [west, north]];
      const colour = shadeAt(colours.fraction(vtec));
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
    const labels: string[] = [];
    const graticule = geoGraticule()
      .stepMinor(this.graticuleStepsDeg)
      .extentMinor([
        [-180, -89],
        [180, 89],
      ]);
    const runs = graticule.lines().flatMap((line) => {
      const [[lon, lat], [nextLon]] = line.coordinates;
      const inside = this.runsOf(line);
      const isParallel = lon !== nextLon;
      const end = inside.flat().find(([x, y]) => (isParallel ? x < 0.01 : y > this.size - 0.01));
      if (end && isParallel) labels.push(text(degreesText(lat, "N", "S"), [-4, end[1]], { "text-anchor": "end" }));
      else if (end)
        labels.push(text(degreesText(lon, "E", "W"), [end[0], this.size + 11], { "text-anchor": "middle" }));
      return inside;
    });
    return { runs, labels };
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
      return text(name, [spot.x, spot.y]);
    });
  }
}
