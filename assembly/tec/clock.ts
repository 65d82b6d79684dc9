// What all satellites have in common in one epoch is the receiver's clock, and no slip.

import { LIGHT_SPEED } from "../contract/constellations";
import { MAX_ROWS } from "../contract/layout";
import { EVENT_CLOCK_STEP } from "../contract/report-layout";
import { median } from "../math/scalar";
import { eventOccurred } from "./host";
import { visible } from "./track";

const MILLISECOND_M: f64 = LIGHT_SPEED / 1000;
/** A common jump this large is a step; the drift of a clock is far smoother. */
const SMALLEST_STEP_M: f64 = 20;
/** Less than any slip moves the range. */
const QUIET_M: f64 = 0.09;
const FEWEST_SATELLITES = 4;

const values = new StaticArray<f64>(MAX_ROWS);

export class CommonClock {
  /** The median residual of the range predictions, and the scatter about it. NaN where it cannot be told. */
  residualM: f64 = NaN;
  spreadM: f64 = 0;
  /** How far the codes stepped against the phases. */
  codeStepM: f64 = 0;

  /** Call it when every continuing track has measured its residuals. */
  estimate(): void {
    this.codeStepM = commonCodeStepM();
    this.estimateResidual();
    const phaseStepM = abs(this.residualM) > MILLISECOND_M / 2 ? this.residualM : 0;
    if (phaseStepM === 0 && this.codeStepM === 0) return;
    eventOccurred(EVENT_CLOCK_STEP, -1, (phaseStepM !== 0 ? phaseStepM : this.codeStepM) / LIGHT_SPEED);
    // The instant of measurement moved too, which each satellite feels by its own range rate.
    this.residualM = NaN;
    for (let i = 0; i < visible.count; i++) visible.tracks[i].slips.range.restart();
  }

  private estimateResidual(): void {
    let count = 0;
    for (let i = 0; i < visible.count; i++) {
      const track = visible.tracks[i];
      if (track.inArc && !isNaN(track.slips.rangeResidualM)) values[count++] = track.slips.rangeResidualM;
    }
    this.residualM = NaN;
    if (count < FEWEST_SATELLITES || this.takeMean(count)) return;
    this.residualM = median(values, count);
    for (let i = 0; i < count; i++) values[i] = abs(values[i] - this.residualM);
    this.spreadM = 1.5 * median(values, count);
  }

  /** Where no satellite stands out, the mean serves as well as the median, and is quicker. */
  private takeMean(count: i32): bool {
    let sumM = 0.0;
    for (let i = 0; i < count; i++) sumM += values[i];
    this.residualM = sumM / count;
    let deviationsM = 0.0;
    for (let i = 0; i < count; i++) {
      const deviationM = abs(values[i] - this.residualM);
      if (deviationM > QUIET_M) return false;
      deviationsM += deviationM;
    }
    this.spreadM = deviationsM / count;
    return true;
  }
}

function commonCodeStepM(): f64 {
  let count = 0;
  let continuing = 0;
  for (let i = 0; i < visible.count; i++) {
    const track = visible.tracks[i];
    if (!track.inArc) continue;
    continuing++;
    if (abs(track.slips.wideLaneResidualM) > SMALLEST_STEP_M) values[count++] = -track.slips.wideLaneResidualM;
  }
  if (2 * count <= continuing) return 0;
  const stepM = median(values, count);
  const wholeM = MILLISECOND_M * nearest(stepM / MILLISECOND_M);
  if (abs(stepM - wholeM) < SMALLEST_STEP_M) return wholeM;
  let agreeing = 0;
  for (let i = 0; i < count; i++) if (abs(values[i] - stepM) < 3) agreeing++;
  return agreeing >= FEWEST_SATELLITES && 2 * agreeing > continuing ? stepM : 0;
}
