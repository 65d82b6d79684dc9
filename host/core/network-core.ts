// The typed face of the network's WebAssembly module.

import { MAX_ROWS, ROW_STRIDE } from "../../assembly/contract/layout.js";
import * as layout from "../../assembly/contract/network-layout.js";
import type { Vector } from "../model/orbits.js";
import type { VoxelGrid } from "../model/voxels.js";
import { instantiate } from "../platform/wasm.js";
import type { Rows } from "../records/batch.js";
import type { CorrectionRecord, DdRecord, PositionRecord } from "../records/records.js";
import { recordOf } from "../records/table.js";
import { CORRECTION, DD, POSITION } from "../records/tables/network.js";
import { type OrbitExports, OrbitFeed } from "./orbit-feed.js";
import type { OrbitStore } from "./orbit-store.js";
import { Tomography, type TomographyExports } from "./tomography.js";

export interface NetworkStation {
  readonly name: string;
  /** The antenna's phase centre (ECEF). A station without one is a rover. */
  readonly positionM?: Vector;
  /** The position is a header's, and may be metres off. */
  readonly approximate?: boolean;
}

export interface NetworkOptions {
  /** At most MAX_STATIONS. Everywhere else a station is its index in this list. */
  readonly stations: readonly NetworkStation[];
  /** The reference station that differences refer to. */
  readonly base: number;
  readonly orbits: OrbitStore;
  /** The lowest elevation reported; default 10. */
  readonly maskDeg?: number;
  readonly grid?: VoxelGrid;
  /** False denies a rising satellite the delays that the fixed ones predict for it. */
  readonly spatialPrediction?: boolean;
  /** False runs no tomography. */
  readonly tomography?: boolean;
}

/** In the order of COORDINATES_... */
const FINDINGS = ["never agreed", "stopped agreeing", "agrees again"] as const;

/** A change in how a reference station's data agrees with its stated coordinates. */
export interface Finding {
  readonly station: number;
  readonly kind: (typeof FINDINGS)[number];
  /** Where the data puts the antenna, minus where the list does (ECEF). */
  readonly offsetM: Vector;
}

/** See assembly/network/exports.ts. */
interface NetworkExports extends OrbitExports, TomographyExports {
  rowBuffer(): number;
  resultBuffer(): number;
  addStation(x: number, y: number, z: number, approximate: boolean): void;
  start(base: number, maskDeg: number, spatialPrediction: boolean, useTomography: boolean): number;
  observe(station: number, timeTag: number, count: number): void;
  solve(time: number): void;
  differences(station: number): number;
  corrections(station: number): number;
  position(station: number): number;
  nextFinding(): number;
}

const UNKNOWN_PLACE: Vector = [Number.NaN, Number.NaN, Number.NaN];

export class NetworkCore {
  readonly tomography: Tomography;
  private readonly core = instantiate<NetworkExports>("network");
  private readonly feed: OrbitFeed;
  private readonly rows: Float64Array;
  private readonly results: Float64Array;
  private time = Number.NEGATIVE_INFINITY;

  constructor(private readonly options: NetworkOptions) {
    const { core } = this;
    const { stations, base, maskDeg = 10, spatialPrediction = true, tomography = true } = options;
    if (stations.length > layout.MAX_STATIONS) throw new RangeError(`more than ${layout.MAX_STATIONS} stations`);
    this.tomography = new Tomography(core, options.grid);
    for (const { positionM = UNKNOWN_PLACE, approximate = false } of stations)
      core.addStation(...positionM, approximate);
    if (!core.start(base, maskDeg, spatialPrediction, tomography)) {
      throw new RangeError("the base must be a station with coordinates");
    }
    // The memory has stopped growing, so views of it stay valid.
    this.feed = new OrbitFeed(core, options.orbits);
    this.rows = new Float64Array(core.memory.buffer, core.rowBuffer(), MAX_ROWS * ROW_STRIDE);
    this.results = new Float64Array(core.memory.buffer, core.resultBuffer(), MAX_ROWS * layout.DD_STRIDE);
  }

  /** Copies one station's rows for the coming `solve`. `timeTag` is its receiver's own, within 0.1 s of the epoch. */
  observe(station: number, timeTag: number, rows: Rows): void {
    const count = Math.min(rows.count, MAX_ROWS);
    this.rows.set(rows.values.subarray(0, count * ROW_STRIDE));
    this.core.observe(station, timeTag, count);
  }

  /** Processes what was observed since the previous call. `gpsTime` is the nominal epoch, and must increase. */
  solve(gpsTime: number): void {
    if (!(gpsTime > this.time)) throw new RangeError("a network's epochs must come in order");
    this.time = gpsTime;
    this.feed.advance(gpsTime);
    this.core.solve(gpsTime);
  }

  /** The latest epoch's records of one station, stamped with `time`. They cost nothing unless asked for. */
  differences(station: number, time: string): DdRecord[] {
    const rows = this.resultRows(this.core.differences(station));
    return rows.map((row) => recordOf(DD, this.baselineStamp(station, time), row));
  }

  corrections(rover: number, time: string): CorrectionRecord[] {
    const rows = this.resultRows(this.core.corrections(rover));
    return rows.map((row) => recordOf(CORRECTION, this.baselineStamp(rover, time), row));
  }

  position(rover: number, time: string): PositionRecord | undefined {
    return this.core.position(rover)
      ? recordOf(POSITION, { station: this.options.stations[rover].name, time }, this.results)
      : undefined;
  }

  /** Those found since the previous call. */
  takeFindings(): Finding[] {
    const found: Finding[] = [];
    const { core, results } = this;
    for (let station = core.nextFinding(); station >= 0; station = core.nextFinding()) {
      const offsetM: Vector = [
        results[layout.POSITION_X_M],
        results[layout.POSITION_Y_M],
        results[layout.POSITION_Z_M],
      ];
      found.push({ station, kind: FINDINGS[results[layout.FINDING_KIND]], offsetM });
    }
    return found;
  }

  private resultRows(count: number): Float64Array[] {
    return Array.from({ length: count }, (_, row) => this.results.subarray(row * layout.DD_STRIDE));
  }

  private baselineStamp(station: number, time: string): { station: string; time: string; base: string } {
    const { stations, base } = this.options;
    return { station: stations[station].name, time, base: stations[base].name };
  }
}
