// The rate, the gaps and the signals of a stream of epochs.

import { SIGNALS } from "../../assembly/contract/constellations.js";
import {
  MEAS_CN0,
  MEAS_CODE_M,
  MEAS_PHASE_CYCLES,
  MEAS_SATELLITE,
  MEAS_SIGNAL,
} from "../../assembly/contract/layout.js";
import type { Epoch } from "../model/epoch.js";
import { signalName, systemOf } from "../model/names.js";
import { rounded } from "../records/table.js";
import type { Findings } from "./report.js";
import { bySystem, Extent } from "./summary.js";

/** A step longer than this many of the usual one is a gap. */
const GAP_STEPS = 1.5;

interface Tally {
  system: number;
  signal: number;
  satellites: Set<number>;
  codes: number;
  phases: number;
  cn0Sum: number;
  cn0Count: number;
}

export class EpochSurvey {
  private epochs = 0;
  private lastTime = Number.NaN;
  private readonly extent = new Extent();
  /** How often each step came. Three digits of it are kept, which bounds the map. */
  private readonly steps = new Map<number, number>();
  private readonly tallies = new Map<number, Tally>();

  add(epoch: Epoch): void {
    const stepS = Number(rounded(epoch.time - this.lastTime, 3).toPrecision(3));
    if (stepS > 0) this.steps.set(stepS, (this.steps.get(stepS) ?? 0) + 1);
    this.lastTime = epoch.time;
    this.extent.add(epoch.time);
    this.epochs++;
    for (let index = 0; index < epoch.count; index++) this.addMeasurement(epoch.values, epoch.offset(index));
  }

  findings(): Partial<Findings> {
    const steps = [...this.steps].sort(([, a], [, b]) => b - a);
    const intervalSeconds = steps.at(0)?.[0];
    const gaps = steps.filter(([stepS]) => stepS > GAP_STEPS * steps[0][0]);
    const tallies = [...this.tallies.values()].sort((a, b) => a.signal - b.signal);
    return {
      span: this.extent.span,
      epochs: this.epochs,
      intervalSeconds,
      gaps: gaps.reduce((sum, [, count]) => sum + count, 0),
      longestGapSeconds: gaps.length > 0 ? Math.max(...gaps.map(([stepS]) => stepS)) : undefined,
      systems: bySystem(tallies, ({ system }) => system, summarise),
    };
  }

  private addMeasurement(values: Float64Array, row: number): void {
    const satellite = values[row + MEAS_SATELLITE];
    const tally = this.tallyOf(systemOf(satellite), values[row + MEAS_SIGNAL]);
    tally.satellites.add(satellite);
    if (values[row + MEAS_CODE_M]) tally.codes++;
    if (values[row + MEAS_PHASE_CYCLES]) tally.phases++;
    if (values[row + MEAS_CN0] > 0) {
      tally.cn0Sum += values[row + MEAS_CN0];
      tally.cn0Count++;
    }
  }

  private tallyOf(system: number, signal: number): Tally {
    let tally = this.tallies.get(system * SIGNALS + signal);
    if (!tally) {
      tally = { system, signal, satellites: new Set(), codes: 0, phases: 0, cn0Sum: 0, cn0Count: 0 };
      this.tallies.set(system * SIGNALS + signal, tally);
    }
    return tally;
  }
}

function summarise(tallies: Tally[]) {
  return {
    satellites: new Set(tallies.flatMap((tally) => [...tally.satellites])).size,
    signals: tallies.map(({ signal, codes, phases, cn0Sum, cn0Count }) => ({
      signal: signalName(signal),
      codes,
      phases,
      cn0: cn0Count > 0 ? rounded(cn0Sum / cn0Count, 1) : undefined,
    })),
  };
}
