// Each signal's phase against its code. Both follow the range, so over a step of kilometres they move alike.
import { LIGHT_SPEED } from "../../contract/constellations";
import { MEAS_LOST_LOCK, MEAS_PHASE_CYCLES } from "../../contract/layout";
import { epoch } from "../measurements";
import { SignalState, Verdict } from "./signal-state";

/** For multipath and twice the ionosphere's change, which reaches some 10 m in a storm. */
export const TOLERANCE_M: f64 = 30;
/** More than any wrong GLONASS channel makes, and less than the nearest two bands differ. */
const TOLERANCE_SHARE: f64 = 0.005;
export const SHORTEST_STEP_M: f64 = 300;
const MILLISECOND_M: f64 = LIGHT_SPEED / 1000;
const LONGEST_STEP_S: f64 = 330;
/** A slip or a wild code spoils one step or two. */
const STEPS_NEEDED = 3;
const VERDICT_LASTS_S: f64 = 1800;
/** Receivers start a phase at zero or this near its code. */
const ALIGNED_M: f64 = 1e4;

/** Ends the signal's step if it is long enough to tell something. */
export function takeStep(state: SignalState, time: f64, shortestM: f64): bool {
  const cycles = epoch[state.offset + MEAS_PHASE_CYCLES];
  const codeStepM = state.codeM - state.fromCodeM;
  const phaseStepM = ((cycles - state.fromPhaseCycles) * LIGHT_SPEED) / state.hertz;
  const isUnbroken = abs(time - state.fromTime) <= LONGEST_STEP_S && !(epoch[state.offset + MEAS_LOST_LOCK] > 0);
  // A suspect is cleared only by a step that would have shown its mismatch.
  const neededM = state.lastStep === Verdict.WrongRate ? (5 * TOLERANCE_M) / abs(state.mismatch) : 0;
  if (isUnbroken && max(abs(codeStepM), abs(phaseStepM)) < max(shortestM, neededM)) return false;
  state.stepS = time - state.fromTime;
  state.fromTime = time;
  state.fromCodeM = state.codeM;
  state.fromPhaseCycles = cycles;
  if (!isUnbroken) {
    // Otherwise a slow satellite's only steps would be those of the clock, all in a row.
    if (state.streak < STEPS_NEEDED) state.streak = 0;
    return false;
  }
  state.codeStepM = codeStepM;
  state.phaseStepM = phaseStepM;
  return true;
}

/** `commonM`: what all phases gained on their codes, as from a clock that only one of them follows. It does no harm to TEC. */
export function judgeStep(state: SignalState, time: f64, commonM: f64): void {
  const codeM = state.codeStepM;
  const phaseM = state.phaseStepM;
  const toleranceM = TOLERANCE_M + TOLERANCE_SHARE * min(abs(codeM), abs(phaseM));
  let shown = Verdict.WrongRate;
  const gainM = phaseM - codeM;
  const clockStepM = MILLISECOND_M * nearest(gainM / MILLISECOND_M);
  if (min(abs(gainM - commonM), abs(gainM - clockStepM)) < toleranceM) shown = Verdict.Sound;
  else if (abs(phaseM + codeM) < toleranceM) shown = Verdict.Inverted;
  const mismatch = gainM / (abs(codeM) > abs(phaseM) ? codeM : phaseM);
  const isSteady = shown !== Verdict.WrongRate || abs(mismatch - state.mismatch) < 0.2 * abs(mismatch);
  state.streak = shown === state.lastStep && isSteady ? min(state.streak + 1, STEPS_NEEDED) : 1;
  state.lastStep = shown;
  state.mismatch = mismatch;
  if (shown !== Verdict.Sound && state.streak < STEPS_NEEDED) return;
  state.verdict = shown;
  state.judgedAt = time;
}

/** What the signal's own steps have proven. */
export function verdictOf(state: SignalState, time: f64): Verdict {
  return abs(time - state.judgedAt) < VERDICT_LASTS_S ? state.verdict : Verdict.Unknown;
}

/** Too little to judge one satellite by, but enough where most of them show it. */
export function looksInverted(state: SignalState): bool {
  if (state.lastStep !== Verdict.Unknown) return state.lastStep === Verdict.Inverted;
  return abs(state.phaseM + state.codeM) < ALIGNED_M;
}
