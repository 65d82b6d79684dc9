// Takes the epochs at multiples of an interval for `convert`, and loses no slip between them.
import { frequencyHz, LIGHT_SPEED, SATELLITES, SIGNALS } from "../../assembly/contract/constellations.js";
import * as layout from "../../assembly/contract/layout.js";
import type { Epoch } from "../model/epoch.js";
import { bandOf, systemOf } from "../model/names.js";
import { Decimator } from "../pipeline/timing.js";

export class Thinning {
  private readonly decimator: Decimator;
  /** By satellite and signal: a loss of lock that waits for the next phase to be written. */
  private readonly pendingLosses = new Uint8Array(SATELLITES * SIGNALS);

  constructor(private readonly intervalS: number) {
    this.decimator = new Decimator(intervalS);
  }

  /** An epoch that is taken is moved to its multiple, as a steered clock would have tagged it (RINEX 3.05, table 5). */
  takes(epoch: Epoch): boolean {
    const { values, time } = epoch;
    const isTaken = this.decimator.takes(time);
    const nominal = Math.round(time / this.intervalS) * this.intervalS;
    const offsetS = Math.round((time - nominal) * 1e6) / 1e6;
    for (let index = 0; index < epoch.count; index++) {
      const row = epoch.offset(index);
      const [satellite, signal] = [values[row + layout.MEAS_SATELLITE], values[row + layout.MEAS_SIGNAL]];
      const key = satellite * SIGNALS + signal;
      this.pendingLosses[key] |= values[row + layout.MEAS_LOST_LOCK];
      if (!isTaken) continue;
      if (offsetS !== 0) {
        const hertz = frequencyHz(systemOf(satellite), bandOf(signal), values[row + layout.MEAS_CHANNEL]);
        values[row + layout.MEAS_CODE_M] -= offsetS * LIGHT_SPEED;
        values[row + layout.MEAS_PHASE_CYCLES] -= offsetS * hertz;
      }
      if (Number.isNaN(values[row + layout.MEAS_PHASE_CYCLES])) continue;
      values[row + layout.MEAS_LOST_LOCK] = this.pendingLosses[key];
      this.pendingLosses[key] = 0;
    }
    if (isTaken) values[layout.EPOCH_TIME] = nominal;
    return isTaken;
  }
}
