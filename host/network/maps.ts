// Takes maps of vertical TEC from the tomography at regular times.
import type { Tomography } from "../core/tomography.js";
import { ecefToGeodetic } from "../model/geodesy.js";
import { satelliteName } from "../model/names.js";
import { MAP_HEIGHT_M, type Region, type TecMap, valuesOf } from "../model/tec-map.js";
import type { MapRecord } from "../records/records.js";
import { recordOf } from "../records/table.js";
import { MAP } from "../records/tables/network.js";
import type { ListedStation } from "./list/stations.js";
import { regionAround } from "./region.js";

/** A map may stand for a time this near its own: the tomography is not updated more often. */
const NEAR_S = 120;
/** The first rays light voxels, but say nothing yet of their level. */
const LARGEST_SIGMA = 10;
const DEGREES = 180 / Math.PI;

const within180 = (longitudeDeg: number): number => longitudeDeg - 360 * Math.floor(longitudeDeg / 360 + 0.5);

/** `52N004E`. */
function cellName(lat: number, lon: number): string {
  const digits = (degrees: number, count: number): string => String(Math.abs(degrees)).padStart(count, "0");
  return `${digits(lat, 2)}${lat < 0 ? "S" : "N"}${digits(lon, 3)}${lon < 0 ? "W" : "E"}`;
}

export class Mapper {
  readonly region: Region;
  /** Latitude and longitude, in the order of a map's values. */
  private readonly nodes: (readonly [number, number])[];
  private lastTime = Number.NaN;

  constructor(
    private readonly stations: readonly ListedStation[],
    private readonly base: number,
    private readonly intervalS: number,
  ) {
    this.region = regionAround(stations.flatMap(({ positionM }) => (positionM ? [positionM] : [])));
    const longitudes = valuesOf(this.region.longitudes).map(within180);
    this.nodes = valuesOf(this.region.latitudes).flatMap((lat) => longitudes.map((lon) => [lat, lon] as const));
  }

  /** The map that is due at this epoch. The `last` epoch of a day's files, 23:59:30, also gives that of midnight. */
  take(tomography: Tomography, gpsTime: number, last = false): TecMap | undefined {
    const mapTime = (last ? Math.ceil : Math.floor)(gpsTime / this.intervalS) * this.intervalS;
    if (mapTime === this.lastTime || Math.abs(gpsTime - mapTime) >= NEAR_S) return undefined;
    this.lastTime = mapTime;
    const vtec = new Float32Array(this.nodes.length).fill(Number.NaN);
    const sigma = vtec.slice();
    for (const [index, node] of this.nodes.entries()) {
      const estimate = tomography.vertical(...node);
      if (estimate && estimate.sigma <= LARGEST_SIGMA) [vtec[index], sigma[index]] = [estimate.tec, estimate.sigma];
    }
    return vtec.some(Number.isFinite) ? { gpsTime: mapTime, vtec, sigma } : undefined;
  }

  /** The known cells, the reference stations, and the pierce points of the latest rays. */
  records(map: TecMap, tomography: Tomography, time: string): MapRecord[] {
    const { stations } = this;
    const point = (kind: MapRecord["kind"], station: number, lat: number, lon: number, more?: Partial<MapRecord>) =>
      recordOf(MAP, { station: stations[station].name, time, kind, lat, lon, ...more });
    const cells = this.nodes.flatMap(([lat, lon], index) => {
      // Around a pole the region's first meridian is also its last.
      if (
        Number.isNaN(map.vtec[index]) ||
        index % this.region.longitudes.count === 360 / this.region.longitudes.stepDeg
      )
        return [];
      return point("cell", this.base, lat, lon, {
        cell: cellName(lat, lon),
        vtec: map.vtec[index],
        sigma: map.sigma[index],
      });
    });
    const sites = stations.flatMap(({ positionM }, station) => {
      if (!positionM) return [];
      const { latitudeRad, longitudeRad } = ecefToGeodetic(positionM);
      return point("station", station, latitudeRad * DEGREES, longitudeRad * DEGREES);
    });
    const pierces = tomography
      .piercePoints(MAP_HEIGHT_M)
      .map(({ station, satellite, latitudeDeg, longitudeDeg }) =>
        point("pierce", station, latitudeDeg, longitudeDeg, { sat: satelliteName(satellite) }),
      );
    return [...cells, ...sites, ...pierces];
  }
}
