// The typed face of the network's WebAssembly module.
import type { Rows } from "../model/batch.js";
import type { Ephemeris, OrbitSample, Vector } from "../model/orbits.js";
import type { CorrectionRecord, DdRecord, PositionRecord } from "../model/records.js";

export interface NetworkStation {
  readonly name: string;
  /** The antenna's phase centre (ECEF). A station without one is a rover. */
  readonly positionM?: Vector;
}

export interface NetworkOptions {
  /** At most MAX_STATIONS. Everywhere else a station is its index in this list. */
  readonly stations: readonly NetworkStation[];
  /** The reference station that differences refer to. */
  readonly base: number;
  /** The lowest elevation reported; default 10. */
  readonly maskDeg?: number;
  /** False fixes each rising satellite from its own measurements alone, for comparison. */
  readonly spatialPrediction?: boolean;
  /** False leaves the tomography out of fixing and corrections, for comparison. */
  readonly tomography?: boolean;
}

/** A reference station whose measurements do not fit its stated coordinates. */
export interface Contradiction {
  readonly station: number;
  /** Where the data puts the antenna, minus where the list does (ECEF). */
  readonly offsetM: Vector;
}

export interface NetworkCore {
  addEphemeris(ephemeris: Ephemeris): void;
  addOrbitSample(sample: OrbitSample): void;
  /** Copies one station's rows for the coming `solve`. `timeTag` is its receiver's own, within 0.1 s of the epoch. */
  observe(station: number, timeTag: number, rows: Rows): void;
  /** Processes what was observed since the previous call. `gpsTime` is the nominal epoch, and must increase. */
  solve(gpsTime: number): void;
  /** The latest epoch's records of one station, stamped with `time`. They cost nothing unless asked for. */
  differences(station: number, time: string): DdRecord[];
  corrections(rover: number, time: string): CorrectionRecord[];
  position(rover: number, time: string): PositionRecord | undefined;
  /** Those found since the previous call; each station is named once. */
  takeContradictions(): Contradiction[];
}
