// One station's first stage: the pipeline of `run` and `replay`, as far as arcs and repaired phases.

import { ROW_STRIDE } from "../../assembly/contract/layout.js";
import type { OrbitStore } from "../core/orbit-store.js";
import type { Ephemeris, OrbitSample } from "../model/orbits.js";
import { Pipeline } from "../pipeline/pipeline.js";
import type { UtcClock } from "../pipeline/timing.js";
import type { Batch, Rows } from "../records/batch.js";
import type { ReportEvent } from "../storage/errors.js";

export interface Tracked {
  /** The receiver's own time tag. */
  readonly tag: number;
  readonly rows: Rows;
  /** What the stream told of orbits since its previous epoch. */
  readonly orbits: readonly (Ephemeris | OrbitSample)[];
}

/** More than a receiver sends between two epochs, so the stream has no measurements. */
const MOST_HELD_ORBITS = 1000;

export function storeOrbits(store: OrbitStore, orbits: Tracked["orbits"]): void {
  for (const orbit of orbits) {
    if ("kind" in orbit) store.addEphemeris(orbit);
    else store.addSample(orbit);
  }
}

/**
 * Orbits travel with the epochs and reach the shared store when those are merged. So the results do not depend on
 * which station's bytes came first, and files give what the live run gave.
 */
export class Tracker extends Pipeline {
  /** The time tag of the first epoch. */
  firstTime = Number.NaN;
  private readonly held: (Ephemeris | OrbitSample)[] = [];

  constructor(
    station: string,
    orbits: OrbitStore,
    private readonly networkClock: UtcClock,
    onTracked: (tracked: Tracked) => void,
    onEvent: ReportEvent,
  ) {
    super(
      { station, orbits, onEvent, trackingOnly: true, maskDeg: 0, records: ["tec"] },
      { write: (batch) => onTracked(this.copy(batch)) },
    );
  }

  override onEphemeris(ephemeris: Ephemeris): void {
    this.hold(ephemeris);
  }

  override onOrbitSample(sample: OrbitSample): void {
    this.hold(sample);
  }

  override onLeapSeconds(count: number): void {
    this.networkClock.broadcastLeapSeconds = count;
  }

  /** For orbits that no epoch will follow soon. */
  releaseOrbits(): void {
    storeOrbits(this.orbits, this.held.splice(0));
  }

  private hold(orbit: Ephemeris | OrbitSample): void {
    if (this.held.push(orbit) > MOST_HELD_ORBITS) this.releaseOrbits();
  }

  private copy({ gpsTime, tec: { values, count } }: Batch): Tracked {
    if (this.epochs === 1) this.firstTime = gpsTime;
    return { tag: gpsTime, rows: { values: values.slice(0, count * ROW_STRIDE), count }, orbits: this.held.splice(0) };
  }
}
