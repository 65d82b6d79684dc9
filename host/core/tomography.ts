// The typed face of the tomography, which is part of the network's WebAssembly module.
import type { Vector } from "../model/orbits.js";
import { DEFAULT_GRID, type VoxelGrid } from "../model/voxels.js";

type RayEnds = [...receiverM: Vector, ...satelliteM: Vector];

export interface TomographyExports {
  tomographyConfigure(rings: number, columns: number, bottomM: number, middleM: number, topM: number): void;
  tomographyBegin(gpsTime: number): void;
  tomographyObserve(station: number, satellite: number, arc: number, ...rest: [...RayEnds, phaseTec: number]): void;
  tomographyUpdate(): void;
  tomographySlantTec(...ends: RayEnds): number;
  tomographySigma(...ends: RayEnds): number;
  tomographyUpdatedAt(): number;
  tomographyOverflows(): number;
  tomographyVerticalTec(latitudeDeg: number, longitudeDeg: number): number;
  tomographyVerticalSigma(latitudeDeg: number, longitudeDeg: number): number;
  tomographyRays(): number;
  tomographyRayStation(ray: number): number;
  tomographyRaySatellite(ray: number): number;
  tomographyPierceLatitudeDeg(ray: number, heightM: number): number;
  tomographyPierceLongitudeDeg(ray: number, heightM: number): number;
  tomographyWaves(): number;
  tomographyWaveParameter(wave: number, parameter: number): number;
  tomographyStates(): number;
  tomographyStateCell(state: number): number;
  tomographyStateContent(state: number): number;
  tomographyStateVariance(state: number): number;
  tomographyRestoreTime(gpsTime: number): void;
  tomographyRestoreVoxel(cell: number, content: number, variance: number): void;
}

export interface Estimate {
  readonly tec: number;
  readonly sigma: number;
}

export interface PiercePoint {
  readonly station: number;
  readonly satellite: number;
  readonly latitudeDeg: number;
  readonly longitudeDeg: number;
}

export interface TravellingWave {
  /** Along a ray that runs in its fronts, per unit of obliquity. */
  readonly amplitudeTec: number;
  readonly wavelengthKm: number;
  readonly periodS: number;
  /** Where it is going. */
  readonly azimuthDeg: number;
}

/** What outlives a run; docs/tomography.md describes it. Arcs do not: no phase continues across a restart. */
export interface TomographyState {
  readonly gpsTime: number;
  readonly grid: VoxelGrid;
  readonly voxels: readonly (readonly [cell: number, content: number, variance: number])[];
}

export const TOMOGRAPHY_STATE_VERSION = 1;

function estimate(tec: number, sigma: () => number): Estimate | undefined {
  return Number.isNaN(tec) ? undefined : { tec, sigma: sigma() };
}

function shapeOf({ latitudeDeg, longitudeDeg, heightsKm }: VoxelGrid): [number, number, number, number, number] {
  const [bottom, middle, top] = heightsKm;
  return [Math.round(180 / latitudeDeg), Math.round(360 / longitudeDeg), bottom * 1000, middle * 1000, top * 1000];
}

export class Tomography {
  /** Grows the module's memory, so it comes before any view of that. */
  constructor(
    private readonly core: TomographyExports,
    private readonly grid: VoxelGrid = DEFAULT_GRID,
  ) {
    core.tomographyConfigure(...shapeOf(grid));
  }

  /** The GPS time of the latest update; NaN before the first. */
  get updatedAt(): number {
    return this.core.tomographyUpdatedAt();
  }

  /** Lit voxels and open arcs. */
  get states(): number {
    return this.core.tomographyStates();
  }

  /** Rays that the latest update left out because the filter was full. */
  get overflows(): number {
    return this.core.tomographyOverflows();
  }

  get waves(): TravellingWave[] {
    const { core } = this;
    return Array.from({ length: core.tomographyWaves() }, (_, wave) => {
      const [cosine, sine, east, north, , frequency] = [0, 1, 2, 3, 4, 5].map((at) =>
        core.tomographyWaveParameter(wave, at),
      );
      return {
        amplitudeTec: Math.hypot(cosine, sine),
        wavelengthKm: (2 * Math.PI) / Math.hypot(east, north),
        periodS: (2 * Math.PI) / frequency,
        azimuthDeg: ((Math.atan2(east, north) * 180) / Math.PI + 360) % 360,
      };
    });
  }

  /** Along any ray (ECEF), at the latest epoch. */
  slant(receiverM: Vector, satelliteM: Vector): Estimate | undefined {
    const ends: RayEnds = [...receiverM, ...satelliteM];
    return estimate(this.core.tomographySlantTec(...ends), () => this.core.tomographySigma(...ends));
  }

  /** Nothing where no ray has passed lately. The latitude is geocentric. */
  vertical(latitudeDeg: number, longitudeDeg: number): Estimate | undefined {
    const { core } = this;
    return estimate(core.tomographyVerticalTec(latitudeDeg, longitudeDeg), () =>
      core.tomographyVerticalSigma(latitudeDeg, longitudeDeg),
    );
  }

  /** Where the rays of the latest update cross a height. */
  piercePoints(heightM: number): PiercePoint[] {
    const { core } = this;
    return Array.from({ length: core.tomographyRays() }, (_, ray) => ({
      station: core.tomographyRayStation(ray),
      satellite: core.tomographyRaySatellite(ray),
      latitudeDeg: core.tomographyPierceLatitudeDeg(ray, heightM),
      longitudeDeg: core.tomographyPierceLongitudeDeg(ray, heightM),
    }));
  }

  /** Nothing before the first update. */
  exportState(): TomographyState | undefined {
    const { core } = this;
    if (Number.isNaN(this.updatedAt)) return undefined;
    const voxels = Array.from(
      { length: this.states },
      (_, state) =>
        [
          core.tomographyStateCell(state),
          core.tomographyStateContent(state),
          core.tomographyStateVariance(state),
        ] as const,
    );
    return { gpsTime: this.updatedAt, grid: this.grid, voxels: voxels.filter(([cell]) => cell >= 0) };
  }

  /** Before the first epoch. False, with nothing changed, for the state of another grid. Throws for what is no state. */
  importState(data: unknown): boolean {
    const { gpsTime, grid, voxels } = Object(data) as TomographyState;
    const isVoxel = (voxel: unknown): boolean =>
      Array.isArray(voxel) && voxel.length === 3 && voxel.every(Number.isFinite);
    if (
      !Number.isFinite(gpsTime) ||
      !Array.isArray(grid?.heightsKm) ||
      !Array.isArray(voxels) ||
      !voxels.every(isVoxel)
    ) {
      throw new Error("it is not a tomography's state");
    }
    if (String(shapeOf(grid)) !== String(shapeOf(this.grid))) return false;
    this.core.tomographyRestoreTime(gpsTime);
    for (const [cell, content, variance] of voxels) this.core.tomographyRestoreVoxel(cell, content, variance);
    return true;
  }
}
