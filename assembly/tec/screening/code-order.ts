// The ionosphere delays a code by as much as it advances the phase. If it seems to advance both, the codes of two
// bands have changed places, or the phase was computed from the code.
import { TEC_SYSTEMS } from "../../contract/constellations";
import { COLUMNS } from "../../contract/screening-layout";
import { SignalState } from "./signal-state";

/** Some 14 TECU, which is well above the noise of a code in the open. */
const TELLING_CHANGE_M: f64 = 1.5;
/** A change this sudden may be a slip. */
const SUDDEN_CHANGE_M: f64 = 0.75;
const SCORE_NEEDED = 8;

/** By column: how many more changes spoke against the codes than did not. */
const scores = new StaticArray<i32>(TEC_SYSTEMS * COLUMNS);

/** `first`: the satellite's signal on the highest frequency. */
export function runsAgainstIonosphere(state: SignalState, first: SignalState): bool {
  const codeM = state.codeM - first.codeM;
  const phaseM = state.phaseM - first.phaseM;
  const isSmooth = abs(phaseM - state.lastGeometryFreeM) < SUDDEN_CHANGE_M;
  const changeM = phaseM - state.fromGeometryFreePhaseM;
  state.lastGeometryFreeM = phaseM;
  if (isSmooth && abs(changeM) < TELLING_CHANGE_M) return false;
  const isAgainst = abs(codeM - state.fromGeometryFreeCodeM - changeM) < 0.7 * abs(changeM);
  state.fromGeometryFreeCodeM = codeM;
  state.fromGeometryFreePhaseM = phaseM;
  if (!isSmooth) return false;
  scores[state.column] = min(max(scores[state.column] + (isAgainst ? 1 : -2), 0), SCORE_NEEDED);
  return scores[state.column] === SCORE_NEEDED;
}
