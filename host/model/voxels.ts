/** The tomography's voxels. Their sizes are rounded so that whole numbers of them go round the Earth. */
export interface VoxelGrid {
  readonly latitudeDeg: number;
  readonly longitudeDeg: number;
  /** The bottom of the lower layer, the boundary of the two, and the top of the upper. */
  readonly heightsKm: readonly [number, number, number];
}

/** That of Colombo, Hernández-Pajares, Juan and Sanz. */
export const DEFAULT_GRID: VoxelGrid = { latitudeDeg: 3, longitudeDeg: 5, heightsKm: [60, 740, 1420] };
