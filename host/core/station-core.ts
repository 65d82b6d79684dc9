// The typed face of the station core (assembly/index.ts).

import { JOURNAL_BLOCK } from "../../assembly/contract/journal-layout.js";
import { EPOCH_LENGTH, MAX_ROWS, ROW_STRIDE } from "../../assembly/contract/layout.js";
import * as report from "../../assembly/contract/report-layout.js";
import { Epoch } from "../model/epoch.js";
import type { Klobuchar, Vector } from "../model/orbits.js";
import { instantiate } from "../platform/wasm.js";
import type { Rows } from "../records/batch.js";
import { type Learned, type LearnedExports, readLearned, writeLearned } from "./learned.js";
import { type OrbitExports, OrbitFeed } from "./orbit-feed.js";
import type { OrbitStore } from "./orbit-store.js";
import { Screening, type ScreeningExports } from "./screening.js";
import { WeatherCore, type WeatherExports } from "./weather-core.js";

interface StationExports extends WeatherExports, ScreeningExports, OrbitExports, LearnedExports {
  configure(maskDeg: number, calibrating: boolean): void;
  startJournal(): number;
  flushJournal(): void;
  reviewEpoch(): void;
  epochBuffer(): number;
  rowBuffer(): number;
  zenithBuffer(): number;
  arcBuffer(): number;
  klobucharBuffer(): number;
  processEpoch(report: boolean): number;
  reportEpoch(): number;
  endAllArcs(reason: number): void;
  pairedCount(): number;
  systemsWithoutDirection(): number;
  offerPosition(x: number, y: number, z: number, origin: number): void;
  setUserPosition(latitudeDeg: number, longitudeDeg: number, heightM: number): void;
  forgetPosition(): void;
  positionOrigin(): number;
  isUserPositionContradicted(): number;
  latitudeDeg(): number;
  longitudeDeg(): number;
  heightM(): number;
}

/** What the core asks of its owner (assembly/tec/host.ts). */
export interface CoreListener {
  /** The values follow ARC_... of contract/report-layout.ts, and last until this returns. */
  arcEnded(values: Float64Array): void;
  /** Hears of the slips that only hindsight shows. Without it, none is looked for. */
  slipFound?(satellite: number, arc: number, time: number, jumpTec: number): void;
  eventOccurred(kind: number, satellite: number, value: number): void;
  publishedSatelliteBiasNs(satellite: number, signal1: number, signal2: number): number;
  publishedStationBiasNs(satellite: number, signal1: number, signal2: number): number;
}

export interface GeodeticPosition {
  latitudeDeg: number;
  longitudeDeg: number;
  heightM: number;
}

export interface StationPosition extends GeodeticPosition {
  origin: "code" | "fix" | "declared" | "user";
}

const ORIGINS = [undefined, "code", "fix", "declared", "user"] as const;

export class StationCore {
  readonly epoch: Epoch;
  readonly weather: WeatherCore;
  private readonly zenithValues: Float64Array;
  private readonly exports: StationExports;
  readonly screening: Screening;
  readonly feed: OrbitFeed;
  private readonly rows: { values: Float64Array; count: number };
  private readonly klobuchar: Float64Array;
  private readonly hasHindsight: boolean;
  private journalFilled?: (length: number) => void;

  constructor(orbits: OrbitStore, maskDeg: number, calibrating: boolean, listener: CoreListener) {
    const core = instantiate<StationExports>("station", {
      host: {
        ...listener,
        slipFound: listener.slipFound ?? (() => {}),
        journalFilled: (length: number) => this.journalFilled?.(length),
        arcEnded: () => listener.arcEnded(arc),
      },
    });
    const view = (address: number, length: number): Float64Array =>
      new Float64Array(core.memory.buffer, address, length);
    const arc = view(core.arcBuffer(), report.ARC_LENGTH);
    core.configure(maskDeg, calibrating);
    this.exports = core;
    this.hasHindsight = listener.slipFound !== undefined;
    this.screening = new Screening(core);
    this.weather = new WeatherCore(core);
    this.epoch = new Epoch(view(core.epochBuffer(), EPOCH_LENGTH));
    this.zenithValues = view(core.zenithBuffer(), report.ZENITH_LENGTH);
    this.rows = { values: view(core.rowBuffer(), MAX_ROWS * ROW_STRIDE), count: 0 };
    this.klobuchar = view(core.klobucharBuffer(), 8);
    this.feed = new OrbitFeed(core, orbits);
  }

  /** Takes in `epoch`. Without `withRows` it does the same work but gives no rows. */
  process(withRows: boolean): Rows {
    this.feed.advance(this.epoch.time);
    this.rows.count = this.exports.processEpoch(withRows);
    if (this.hasHindsight) this.exports.reviewEpoch();
    return this.rows;
  }

  /** The rows of the last epoch. */
  report(): Rows {
    this.rows.count = this.exports.reportEpoch();
    return this.rows;
  }

  /** Follows ZENITH_... of contract/report-layout.ts, and is written along with the rows. Absent while it is not known. */
  get zenith(): Float64Array | undefined {
    const values = this.zenithValues;
    return Number.isFinite(values[report.ZENITH_VTEC] + values[report.ZENITH_SIGMA]) ? values : undefined;
  }

  /** From now on the calibration keeps a journal for the smoother. A block lasts until `onBlock` returns. */
  startJournal(onBlock: (block: Float64Array) => void): void {
    const block = new Float64Array(this.exports.memory.buffer, this.exports.startJournal(), JOURNAL_BLOCK);
    this.journalFilled = (length) => onBlock(block.subarray(0, length));
  }

  flushJournal(): void {
    this.exports.flushJournal();
  }

  /** `reason` is one of END_... of contract/report-layout.ts. */
  endArcs(reason: number): void {
    this.exports.endAllArcs(reason);
  }

  /** The satellites that had two usable signals in the last epoch, at any elevation. */
  get pairedCount(): number {
    return this.exports.pairedCount();
  }

  /** A bit for each system that is tracked while none of its satellites has a direction. */
  get systemsWithoutDirection(): number {
    return this.exports.systemsWithoutDirection();
  }

  get position(): StationPosition | undefined {
    const core = this.exports;
    const origin = ORIGINS[core.positionOrigin()];
    return (
      origin && { latitudeDeg: core.latitudeDeg(), longitudeDeg: core.longitudeDeg(), heightM: core.heightM(), origin }
    );
  }

  /** Whether the measurements put the antenna far from the position that the user gave. */
  get isPositionContradicted(): boolean {
    return this.exports.isUserPositionContradicted() !== 0;
  }

  offerPosition(positionM: Vector, origin: "fix" | "declared"): void {
    this.exports.offerPosition(
      positionM[0],
      positionM[1],
      positionM[2],
      origin === "fix" ? report.POSITION_FIX : report.POSITION_DECLARED,
    );
  }

  overridePosition({ latitudeDeg, longitudeDeg, heightM }: GeodeticPosition): void {
    this.exports.setUserPosition(latitudeDeg, longitudeDeg, heightM);
  }

  forgetPosition(): void {
    this.exports.forgetPosition();
  }

  readLearned(): Learned {
    return readLearned(this.exports);
  }

  /** Throws, with nothing learned, if the data is not what `readLearned` gives. */
  writeLearned(learned: Learned): void {
    try {
      this.forgetLearned();
      writeLearned(this.exports, learned);
    } catch (error) {
      this.forgetLearned();
      throw error;
    }
  }

  forgetLearned(): void {
    this.exports.forgetLearned();
  }

  setKlobuchar({ alpha, beta }: Klobuchar): void {
    this.klobuchar.set([...alpha, ...beta]);
  }
}
