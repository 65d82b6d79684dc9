// The second stage: merged epochs in, records and maps out.
import { NetworkCore } from "../core/network-core.js";
import type { OrbitStore } from "../core/orbit-store.js";
import type { Tomography } from "../core/tomography.js";
import type { VoxelGrid } from "../model/voxels.js";
import type { OutputRecord, RecordType } from "../records/records.js";
import type { ListedStation } from "./list/stations.js";
import { findingText } from "./messages.js";
import { storeOrbits, type Tracked } from "./tracker.js";

export interface SolverOptions {
  readonly stations: readonly ListedStation[];
  readonly base: number;
  readonly records: readonly RecordType[];
  readonly maskDeg?: number;
  readonly grid?: VoxelGrid;
  readonly tomography?: boolean;
  readonly spatialPrediction?: boolean;
}

export type StationReporter = (station: number, kind: string, message: string) => void;

/** Asking for results costs time, so a station that has had one is asked again only this often. */
const RECHECK_S = 30;

export class Solver {
  /** By station: the epochs that it had together with the base, and the time of a recent one with a result, or NaN. */
  readonly sharedEpochs: number[];
  readonly resultTimes: number[];
  private core: NetworkCore;

  constructor(
    private readonly options: SolverOptions,
    private readonly orbits: OrbitStore,
    private readonly report: StationReporter,
  ) {
    this.core = new NetworkCore({ ...options, orbits });
    this.sharedEpochs = options.stations.map(() => 0);
    this.resultTimes = options.stations.map(() => Number.NaN);
  }

  get tomography(): Tomography {
    return this.core.tomography;
  }

  /** Forgets everything, so that time may go back. */
  restart(): void {
    this.core = new NetworkCore({ ...this.options, orbits: this.orbits });
  }

  solve(gpsTime: number, epochs: readonly (Tracked | undefined)[]): void {
    for (const [station, tracked] of epochs.entries()) {
      if (!tracked) continue;
      storeOrbits(this.orbits, tracked.orbits);
      this.core.observe(station, tracked.tag, tracked.rows);
    }
    this.core.solve(gpsTime);
    if (epochs[this.options.base]) this.noteProgress(gpsTime, epochs);
    this.reportFindings();
  }

  /** The wanted records of the latest epoch, station after station. */
  records(time: string): OutputRecord[] {
    const { stations, base, records: wanted } = this.options;
    const records: OutputRecord[] = [];
    for (const [station, { positionM }] of stations.entries()) {
      if (station === base) continue;
      if (positionM && wanted.includes("dd")) records.push(...this.core.differences(station, time));
      if (!positionM && wanted.includes("correction")) records.push(...this.core.corrections(station, time));
      const position = !positionM && wanted.includes("position") && this.core.position(station, time);
      if (position) records.push(position);
    }
    return records;
  }

  private noteProgress(gpsTime: number, epochs: readonly (Tracked | undefined)[]): void {
    for (const [station, { positionM }] of this.options.stations.entries()) {
      if (!epochs[station] || station === this.options.base) continue;
      this.sharedEpochs[station]++;
      if (Math.abs(gpsTime - this.resultTimes[station]) < RECHECK_S) continue;
      const hasResult = positionM ? this.core.differences(station, "").length > 0 : this.core.position(station, "");
      if (hasResult) this.resultTimes[station] = gpsTime;
    }
  }

  private reportFindings(): void {
    const { stations, base } = this.options;
    for (const finding of this.core.takeFindings()) {
      const { positionM, approximate } = stations[finding.station];
      const baseName = finding.station === base ? undefined : stations[base].name;
      if (positionM)
        this.report(finding.station, "coordinates", findingText(finding, positionM, approximate, baseName));
    }
  }
}
