// A signal that was computed from another measurement. Real ones differ by their noise, if by nothing else.
import { SignalState } from "./signal-state";

/** RINEX's rounding of two codes, and of two phases, each at two epochs. */
const CODE_ROUNDING_M: f64 = 0.0021;
const PHASE_ROUNDING_M: f64 = 0.0006;
const EQUAL_CODES_M: f64 = 0.0015;
/** Two real values may be equal for a moment. */
const EQUAL_EPOCHS = 6;
const EQUAL_S: f64 = 60;
const CONSTANT_EPOCHS = 20;
const CONSTANT_S: f64 = 600;

function hasBeenEqual(state: SignalState, time: f64): bool {
  return state.equalEpochs >= EQUAL_EPOCHS && time - state.equalSince >= EQUAL_S;
}

/** Whether one of its differences to `first`, or its code less its phase, has not moved for many minutes. */
function isOffsetCopy(state: SignalState, first: SignalState, time: f64): bool {
  const isFirstBand = state.hertz === first.hertz;
  const codeDifferenceM = isFirstBand ? NaN : state.codeM - first.codeM;
  const phaseDifferenceM = isFirstBand ? NaN : state.phaseM - first.phaseM;
  const codeLessPhaseM = state.codeM - state.phaseM;
  state.constantBits &=
    u8(abs(codeDifferenceM - state.codeDifferenceM) < CODE_ROUNDING_M) |
    (u8(abs(phaseDifferenceM - state.phaseDifferenceM) < PHASE_ROUNDING_M) << 1) |
    (u8(abs(codeLessPhaseM - state.codeLessPhaseM) < CODE_ROUNDING_M) << 2);
  if (state.constantBits !== 0) {
    state.constantEpochs = min(state.constantEpochs + 1, CONSTANT_EPOCHS);
    return state.constantEpochs === CONSTANT_EPOCHS && time - state.constantSince >= CONSTANT_S;
  }
  state.constantBits = 7;
  state.constantEpochs = 0;
  state.constantSince = time;
  state.codeDifferenceM = codeDifferenceM;
  state.phaseDifferenceM = phaseDifferenceM;
  state.codeLessPhaseM = codeLessPhaseM;
  return false;
}

/**
 * Whether to withhold the signal. `last`: the address of its satellite's last signal. Of two equal signals the one
 * on the lower frequency is taken for the copy.
 */
export function isCopy(state: SignalState, first: SignalState, last: usize, time: f64, isInSky: bool): bool {
  let hasEqualCode = false;
  let hasEqualPhase = false;
  for (let at = last; at !== 0; at = changetype<SignalState>(at).previous) {
    const other = changetype<SignalState>(at);
    if (other.hertz <= state.hertz) continue;
    if (abs(other.codeM - state.codeM) < EQUAL_CODES_M) hasEqualCode = true;
    if (abs(other.phaseM - state.phaseM) < PHASE_ROUNDING_M / 2) hasEqualPhase = true;
  }
  if (!hasEqualCode && !hasEqualPhase) state.hasDiffered = true;
  // Two real phases can take minutes to cross, so their being equal counts only from the start.
  if (!state.hasDiffered || hasEqualCode || abs(state.codeM - state.phaseM) < EQUAL_CODES_M) {
    if (state.equalEpochs === 0) state.equalSince = time;
    state.equalEpochs = min(state.equalEpochs + 1, EQUAL_EPOCHS);
  } else state.equalEpochs = 0;
  // Only a test bench holds the ionosphere still.
  state.isProven = (isOffsetCopy(state, first, time) && isInSky) || hasBeenEqual(state, time);
  return state.isProven || !state.hasDiffered;
}
