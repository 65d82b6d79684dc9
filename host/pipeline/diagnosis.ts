// Says what is missing when epochs give no TEC, or TEC without geometry.

import { GLONASS } from "../../assembly/contract/constellations.js";
import * as layout from "../../assembly/contract/layout.js";
import type { OrbitStore } from "../core/orbit-store.js";
import type { StationCore } from "../core/station-core.js";
import type { DropReason, OnDropped } from "../model/drops.js";
import { SYSTEM_NAMES, signalName, systemOf } from "../model/names.js";
import { utcText } from "../model/time.js";
import type { PublishedBiases } from "./published-biases.js";

/** A receiver needs this long to hand over its first orbits and a fix. */
const FIRST_CHECK_S = 120;
const CHECK_INTERVAL_S = 1800;
/** Orbits come at least every two hours. */
const FRESH_ORBITS_S = 3 * 3600;
const MOST_SUBJECTS = 200;

export class Diagnosis {
  /** Whether any satellite has had two usable signals. */
  paired = false;
  private readonly signalsSeen = new Map<number, Set<string>>();
  private readonly dropped = new Map<DropReason, Map<string, number>>();
  private nextCheck = Number.NaN;
  private readonly said = new Set<string>();

  constructor(
    private readonly core: StationCore,
    private readonly orbits: OrbitStore,
    private readonly biases: PublishedBiases,
    private readonly warn: (message: string) => void,
  ) {}

  readonly onDropped: OnDropped = (reason, subject, count) => {
    const subjects = this.dropped.get(reason) ?? new Map<string, number>();
    const key = subjects.has(subject) || subjects.size < MOST_SUBJECTS ? subject : "others";
    this.dropped.set(reason, subjects.set(key, (subjects.get(key) ?? 0) + count));
  };

  /** Call it after each epoch. */
  follow(time: number): void {
    this.paired ||= this.core.pairedCount > 0;
    if (!this.paired) this.noteSignals();
    if (!(Math.abs(this.nextCheck - time) <= CHECK_INTERVAL_S + FIRST_CHECK_S)) this.nextCheck = time + FIRST_CHECK_S;
    if (time < this.nextCheck) return;
    this.nextCheck = time + CHECK_INTERVAL_S;
    this.check(time);
  }

  check(time: number): void {
    this.checkGeometry(time);
    const warning = this.biases.warning(time);
    if (warning) this.sayOnce("biases", warning);
  }

  private checkGeometry(time: number): void {
    if (this.core.pairedCount === 0) return;
    const nearest = this.orbits.nearestTime(time);
    const withoutOrbits = SYSTEM_NAMES.filter((_, system) => this.core.systemsWithoutDirection & (1 << system));
    if (this.lacksGlonassChannels()) {
      this.sayOnce(
        "channels",
        "GLONASS gives no TEC, because the input does not say its frequency channels. Give a GLONASS navigation file with --nav",
      );
    }
    if (nearest === undefined) {
      this.sayOnce(
        "orbits",
        "there are no orbits, so records have no direction and no calibrated TEC. Give a navigation or SP3 file with --nav, or log the receiver's navigation messages (UBX-RXM-SFRBX; SBF's navigation blocks)",
      );
    } else if (Math.abs(nearest - time) > FRESH_ORBITS_S) {
      const [given, wanted] = [nearest, time].map((at) => utcText(at, 0).slice(0, 16).replace("T", " "));
      this.sayOnce(
        "stale",
        `the orbits are of another day or hour: the nearest are for ${given}, and the measurements for ${wanted}. Give that day's orbits with --nav`,
      );
      this.said.add("orbits");
    } else if (!this.core.position) {
      this.sayOnce(
        "orbits",
        "there is no position, and too few satellites have orbits to compute one, so records have no direction and no calibrated TEC. Give --position LAT,LON,HEIGHT, or more orbits with --nav",
      );
    } else if (withoutOrbits.length > 0) {
      this.sayOnce(
        "orbits",
        `there are no orbits for ${withoutOrbits.join(", ")}, so those records have no direction and no calibrated TEC. --nav can add them`,
      );
    }
  }

  /** Why the epochs so far gave no satellite two usable signals. */
  explainUnpaired(): string {
    const systems = [...this.signalsSeen].sort(([a], [b]) => a - b);
    const seen = systems.map(([system, names]) => `${SYSTEM_NAMES[system]} ${[...names].sort().join(" ")}`).join("; ");
    if (seen === "") return "no signal has both code and carrier phase. TEC needs both, on two frequencies";
    const onTwoBands = (names: Set<string>): boolean => new Set([...names].map((name) => name[0])).size > 1;
    if (this.lacksGlonassChannels() && onTwoBands(this.signalsSeen.get(GLONASS) ?? new Set())) {
      return `the GLONASS frequency channels are unknown (signals seen: ${seen}). Give a GLONASS navigation file with --nav`;
    }
    const cause = systems.some(([, names]) => onTwoBands(names))
      ? "no satellite has code and phase on two frequencies that lie far enough apart"
      : "the data is single-frequency";
    return `${cause} (signals seen: ${seen}). TEC needs two frequencies, such as L1 with L2 or L5: check the receiver, its signal settings and the antenna`;
  }

  private lacksGlonassChannels(): boolean {
    const { epoch } = this.core;
    const offsets = Array.from({ length: epoch.count }, (_, index) => epoch.offset(index));
    const glonass = offsets.filter((offset) => systemOf(epoch.values[offset + layout.MEAS_SATELLITE]) === GLONASS);
    const isUnknown = (offset: number): boolean =>
      Number.isNaN(epoch.values[offset + layout.MEAS_CHANNEL]) &&
      !this.orbits.ephemerisAt(epoch.values[offset + layout.MEAS_SATELLITE], epoch.time);
    return glonass.length > 0 && glonass.every(isUnknown);
  }

  private sayOnce(topic: string, message: string): void {
    if (!this.said.has(topic)) this.warn(message);
    this.said.add(topic);
  }

  private noteSignals(): void {
    const { epoch } = this.core;
    for (let index = 0; index < epoch.count; index++) {
      const value = (column: number): number => epoch.values[epoch.offset(index) + column];
      if (!value(layout.MEAS_CODE_M) || !value(layout.MEAS_PHASE_CYCLES)) continue;
      const system = systemOf(value(layout.MEAS_SATELLITE));
      const names = this.signalsSeen.get(system) ?? new Set();
      this.signalsSeen.set(system, names.add(signalName(value(layout.MEAS_SIGNAL))));
    }
  }
}
