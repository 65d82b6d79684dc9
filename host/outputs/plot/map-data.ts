// Gathers `map` records by time, in bounded memory.
import { MAP_STEP_DEG } from "../../model/tec-map.js";
import { type LooseRecord, numberIn } from "./figure.js";

/** In the order of GeoJSON. */
export type Place = [longitudeDeg: number, latitudeDeg: number];

export interface Frame {
  /** Unix seconds. */
  readonly time: number;
  readonly cells: Map<string, { place: Place; vtec: number }>;
  readonly pierces: Place[];
}

/** Past this, every other map is dropped. A figure shows far fewer. */
const MOST_FRAMES = 64;
const MOST_PIERCES = 10_000;
const MOST_STATIONS = 1000;
const LONGEST_NAME = 16;

export class MapData {
  readonly stations = new Map<string, Place>();
  /** Maps seen, kept or not. */
  private count = 0;
  private frames: Frame[] = [];
  /** The latest map is kept whatever the stride, since it is still being filled. */
  private latest?: Frame;
  private stride = 1;

  /** False for a record that lacks what its kind needs. */
  add(time: number, record: LooseRecord): boolean {
    const [lat, lon, vtec] = [record.lat, record.lon, record.vtec].map(numberIn);
    if (lat === undefined || lon === undefined || Math.abs(lat) > 90 || Math.abs(lon) > 360) return false;
    if (record.kind === "station") {
      const name = String(record.station ?? "").slice(0, LONGEST_NAME);
      if (this.stations.size < MOST_STATIONS) this.stations.set(name, [lon, lat]);
    } else if (record.kind === "pierce") {
      const { pierces } = this.frameAt(time);
      if (pierces.length < MOST_PIERCES) pierces.push([lon, lat]);
    } else if (record.kind === "cell" && vtec !== undefined) {
      const [row, column] = [lat, lon].map((degrees) => Math.round(degrees / MAP_STEP_DEG) * MAP_STEP_DEG);
      this.frameAt(time).cells.set(`${row} ${column}`, { place: [column, row], vtec });
    } else return false;
    return true;
  }

  /** At most this many maps, evenly spread and ending with the last. */
  choose(most: number): Frame[] {
    const frames = [...new Set([...this.frames, ...(this.latest ? [this.latest] : [])])]
      .filter(({ cells }) => cells.size > 0)
      .sort((a, b) => a.time - b.time);
    if (frames.length <= most) return frames;
    return Array.from({ length: most }, (_, index) => frames[Math.ceil(((index + 1) * frames.length) / most) - 1]);
  }

  private frameAt(time: number): Frame {
    if (this.latest?.time === time) return this.latest;
    this.latest = this.frames.find((frame) => frame.time === time);
    if (this.latest) return this.latest;
    this.latest = { time, cells: new Map(), pierces: [] };
    if (++this.count % this.stride === 0) this.frames.push(this.latest);
    if (this.frames.length === MOST_FRAMES) {
      this.frames = this.frames.filter((_, index) => index % 2 === 1);
      this.stride *= 2;
    }
    return this.latest;
  }
}
