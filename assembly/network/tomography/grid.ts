// The voxels: two layers, each cut into rings of latitude, each ring into columns of Sun-fixed longitude.
import { MEAN_RADIUS_M } from "../../gnss/geodesy";
import { SparseRow } from "./sparse-row";

export const LAYERS = 2;
export const TURN: f64 = 2 * Math.PI;
const DAY_S: f64 = 86400;
const MIN_COLUMNS = 4;

/** What to add to a geographic longitude to get the Sun-fixed one, which is 0 at local midnight. */
export function sunFixedOffsetRad(gpsTime: f64): f64 {
  return (TURN * (gpsTime % DAY_S)) / DAY_S;
}

export class Grid {
  readonly rings: i32;
  readonly ringRad: f64;
  readonly cellsPerLayer: i32;
  /** The layers' bounds, from the Earth's centre. */
  readonly radiusM: StaticArray<f64> = new StaticArray<f64>(LAYERS + 1);
  /** The sine of each ring's southern edge. */
  readonly edgeSine: StaticArray<f64>;
  private readonly firstCell: StaticArray<i32>;

  constructor(rings: i32, columns: i32, bottomM: f64, middleM: f64, topM: f64) {
    const ringRad = Math.PI / rings;
    const edgeSine = new StaticArray<f64>(rings + 1);
    const firstCell = new StaticArray<i32>(rings + 1);
    for (let ring = 0; ring < rings; ring++) {
      edgeSine[ring] = -Math.cos(ring * ringRad);
      // Poleward of 60 degrees a ring has fewer columns, or one station would light hundreds of slivers.
      const share = Math.min(1, 2 * Math.sin((ring + 0.5) * ringRad));
      firstCell[ring + 1] = firstCell[ring] + max(MIN_COLUMNS, <i32>Math.round(columns * share));
    }
    edgeSine[rings] = 1;
    this.rings = rings;
    this.ringRad = ringRad;
    this.edgeSine = edgeSine;
    this.firstCell = firstCell;
    this.cellsPerLayer = firstCell[rings];
    this.radiusM[0] = MEAN_RADIUS_M + bottomM;
    this.radiusM[1] = MEAN_RADIUS_M + middleM;
    this.radiusM[2] = MEAN_RADIUS_M + topM;
  }

  get cells(): i32 {
    return LAYERS * this.cellsPerLayer;
  }

  columns(ring: i32): i32 {
    return this.firstCell[ring + 1] - this.firstCell[ring];
  }

  ringAt(latitudeRad: f64): i32 {
    return max(0, min(this.rings - 1, <i32>((latitudeRad + Math.PI / 2) / this.ringRad)));
  }

  /** `column` may lie outside the ring: it wraps around. */
  private cell(layer: i32, ring: i32, column: i32): i32 {
    const columns = this.columns(ring);
    const wrapped = column % columns;
    return layer * this.cellsPerLayer + this.firstCell[ring] + (wrapped < 0 ? wrapped + columns : wrapped);
  }

  cellAt(layer: i32, latitudeRad: f64, longitudeRad: f64): i32 {
    const ring = this.ringAt(latitudeRad);
    return this.cell(layer, ring, <i32>Math.floor((longitudeRad * this.columns(ring)) / TURN));
  }

  /**
   * Shares a weight among the four voxels whose centres surround a point. With uniform voxels the density would jump
   * at their faces by more than two stations 100 km apart differ.
   */
  spread(layer: i32, latitudeRad: f64, longitudeRad: f64, weight: f64, cells: SparseRow): void {
    const place = (latitudeRad + Math.PI / 2) / this.ringRad - 0.5;
    const south = <i32>Math.floor(place);
    this.spreadInRing(layer, max(south, 0), longitudeRad, weight * (south + 1 - place), cells);
    this.spreadInRing(layer, min(south + 1, this.rings - 1), longitudeRad, weight * (place - south), cells);
  }

  private spreadInRing(layer: i32, ring: i32, longitudeRad: f64, weight: f64, cells: SparseRow): void {
    const place = (longitudeRad * this.columns(ring)) / TURN - 0.5;
    const west = <i32>Math.floor(place);
    cells.add(this.cell(layer, ring, west), weight * (west + 1 - place));
    cells.add(this.cell(layer, ring, west + 1), weight * (place - west));
  }

  layerOf(cell: i32): i32 {
    return cell / this.cellsPerLayer;
  }

  private ringOf(cell: i32): i32 {
    let ring = 0;
    while (this.firstCell[ring + 1] <= cell % this.cellsPerLayer) ring++;
    return ring;
  }

  latitudeRad(cell: i32): f64 {
    return (this.ringOf(cell) + 0.5) * this.ringRad - Math.PI / 2;
  }

  longitudeRad(cell: i32): f64 {
    const ring = this.ringOf(cell);
    return (TURN * ((cell % this.cellsPerLayer) - this.firstCell[ring] + 0.5)) / this.columns(ring);
  }
}
