// Tests the epoch before anything uses it, and mends or withholds the phases that cannot be right.
import * as gnss from "../../contract/constellations";
import * as layout from "../../contract/layout";
import { ORBIT_CHANNEL } from "../../contract/orbit-layout";
import * as screening from "../../contract/screening-layout";
import { broadcastValue, orbitRevision } from "../../gnss/orbits";
import { greater, lesser, median } from "../../math/scalar";
import { epoch, isComplete, signalAt } from "../measurements";
import { bandOf } from "../pair";
import { SAMPLE_S, TAG_TOLERANCE_S } from "../station";
import { CHANNEL_STEP_M, chooseChannel, forgetChannel, measureChannel } from "./channels";
import { runsAgainstIonosphere } from "./code-order";
import { isCopy } from "./copies";
import { note } from "./findings";
import { judgeStep, looksInverted, SHORTEST_STEP_M, TOLERANCE_M, takeStep, verdictOf } from "./phase-rate";
import { firstOf, forget, SignalState, stateOf, Verdict } from "./signal-state";

const NEW_PASS_S: f64 = 600;
const QUIET_INTERVAL_S: f64 = 120;
/** Two signals of two satellites. */
const FEWEST_FOR_CLOCK = 4;
const FEWEST_FOR_SCALE = 6;
const ALL_COLUMNS = gnss.TEC_SYSTEMS * screening.COLUMNS;

/** By place in the epoch: FATE_COPY or FATE_PHASE_RATE for a withheld phase, else 0. */
export const withheld = new StaticArray<u8>(layout.MAX_MEASUREMENTS);

const signals = new StaticArray<usize>(layout.MAX_MEASUREMENTS);
const stepped = new StaticArray<usize>(layout.MAX_MEASUREMENTS);
const gainsMps = new StaticArray<f64>(layout.MAX_MEASUREMENTS);
const lastOfSatellite = new StaticArray<usize>(gnss.TEC_SATELLITES);
// By column: its satellites in this epoch, and those of them that show each fault.
const tracked = new StaticArray<u8>(ALL_COLUMNS);
const inverted = new StaticArray<u8>(ALL_COLUMNS);
const wrongRate = new StaticArray<u8>(ALL_COLUMNS);
let signalCount = 0;
let steppedCount = 0;
let commonMps: f64 = 0;

let startTime: f64 = NaN;
let screenedAt: f64 = NaN;
let screenedCount = 0;
let hasSuspect = false;
/** While it changes anything, every epoch is screened. */
let isIntervening = false;

function satelliteOf(state: SignalState): i32 {
  return i32(epoch[state.offset + layout.MEAS_SATELLITE]);
}

function frequencyAt(offset: i32, satellite: i32): f64 {
  const system = satellite / gnss.SATELLITES_PER_SYSTEM;
  if (system !== gnss.GLONASS) return gnss.frequencyHz(system, bandOf(signalAt(offset)), 0);
  const given = epoch[offset + layout.MEAS_CHANNEL];
  const channel = chooseChannel(satellite, given);
  if (abs(channel - (isNaN(given) ? broadcastValue(satellite, ORBIT_CHANNEL) : given)) > 0) {
    epoch[offset + layout.MEAS_CHANNEL] = channel;
    isIntervening = true;
  }
  return gnss.frequencyHz(system, bandOf(signalAt(offset)), channel);
}

function gather(offset: i32, time: f64): void {
  const satellite = i32(epoch[offset + layout.MEAS_SATELLITE]);
  const signal = signalAt(offset);
  if (u32(satellite) >= u32(gnss.TEC_SATELLITES) || u32(signal) >= u32(gnss.SIGNALS) || !isComplete(offset)) return;
  const address = stateOf(satellite, signal);
  const state = changetype<SignalState>(address);
  if (address === 0 || state.seenAt === time) return;
  const isGlonass = satellite / gnss.SATELLITES_PER_SYSTEM === gnss.GLONASS;
  if (!(abs(time - state.seenAt) < NEW_PASS_S)) {
    forget(state);
    if (isGlonass) forgetChannel(satellite);
  }
  if (isGlonass || state.hertz === 0) state.hertz = frequencyAt(offset, satellite);
  if (!(state.hertz > 0)) return;
  state.seenAt = time;
  state.offset = offset;
  state.codeM = epoch[offset + layout.MEAS_CODE_M];
  state.phaseM = (epoch[offset + layout.MEAS_PHASE_CYCLES] * gnss.LIGHT_SPEED) / state.hertz;
  state.previous = lastOfSatellite[satellite];
  lastOfSatellite[satellite] = signals[signalCount++] = address;
  if (!takeStep(state, time, isGlonass ? CHANNEL_STEP_M : SHORTEST_STEP_M)) return;
  gainsMps[steppedCount] = (state.phaseStepM - state.codeStepM) / state.stepS;
  stepped[steppedCount++] = address;
}

/** How fast most phases gained on their codes, or 0 if they do not agree. */
function commonGainMps(): f64 {
  const middleMps = median(gainsMps, steppedCount);
  let agreeing = 0;
  for (let i = 0; i < steppedCount; i++) {
    const state = changetype<SignalState>(stepped[i]);
    agreeing += i32(abs(state.phaseStepM - state.codeStepM - middleMps * state.stepS) < TOLERANCE_M);
  }
  return 2 * agreeing > steppedCount ? middleMps : 0;
}

function judgeSteps(time: f64): void {
  if (steppedCount >= FEWEST_FOR_CLOCK) commonMps = commonGainMps();
  for (let i = 0; i < steppedCount; i++) {
    const state = changetype<SignalState>(stepped[i]);
    const commonM = commonMps * state.stepS;
    judgeStep(state, time, commonM);
    const isFdma = state.column / screening.COLUMNS === gnss.GLONASS && bandOf(signalAt(state.offset)) <= 2;
    const gainM = state.phaseStepM - state.codeStepM - commonM;
    // A step of the clock in the codes alone is no travel.
    if (isFdma && state.lastStep === Verdict.Sound && abs(state.codeStepM / state.phaseStepM - 1) < 0.1) {
      measureChannel(satelliteOf(state), state.codeStepM, gainM);
    }
  }
}

function countVotes(time: f64): void {
  tracked.fill(0);
  inverted.fill(0);
  wrongRate.fill(0);
  for (let i = 0; i < signalCount; i++) {
    const state = changetype<SignalState>(signals[i]);
    tracked[state.column]++;
    if (looksInverted(state)) inverted[state.column]++;
    if (verdictOf(state, time) === Verdict.WrongRate) wrongRate[state.column]++;
  }
}

/** A signal that has not proven anything yet is taken to be like the same signal of most other satellites. */
function verdictOfColumn(column: i32): Verdict {
  const needed = max(2, i32(tracked[column]) / 2 + 1);
  if (i32(inverted[column]) >= needed) return Verdict.Inverted;
  return i32(wrongRate[column]) >= needed ? Verdict.WrongRate : Verdict.Sound;
}

function withhold(state: SignalState, fate: i32): void {
  epoch[state.offset + layout.MEAS_PHASE_CYCLES] = NaN;
  withheld[(state.offset - layout.EPOCH_HEADER) / layout.MEAS_STRIDE] = u8(fate);
  isIntervening = true;
}

function apply(state: SignalState, time: f64): void {
  const satellite = satelliteOf(state);
  const own = verdictOf(state, time);
  const isProven = own !== Verdict.Unknown && (own !== Verdict.Sound || state.lastStep === Verdict.Sound);
  const verdict = isProven ? own : verdictOfColumn(state.column);
  if (verdict !== state.applied && state.applied !== Verdict.Unknown) epoch[state.offset + layout.MEAS_LOST_LOCK] = 1;
  state.applied = verdict;
  const first = firstOf(lastOfSatellite[satellite]);
  if (state.hertz < first.hertz && runsAgainstIonosphere(state, first)) note(screening.FINDING_SWAPPED_CODES, 0, 0);
  if (isCopy(state, first, lastOfSatellite[satellite], time, orbitRevision(satellite) > 0)) {
    withhold(state, screening.FATE_COPY);
    if (state.equalEpochs > 2 || state.isProven) note(screening.FINDING_COPY, satellite, 0);
  } else if (verdict === Verdict.WrongRate) {
    withhold(state, screening.FATE_PHASE_RATE);
    if (state.streak > 1 && state.lastStep === verdict) {
      note(screening.FINDING_PHASE_RATE, satellite, state.phaseStepM / state.codeStepM);
    }
  } else if (verdict === Verdict.Inverted) {
    epoch[state.offset + layout.MEAS_PHASE_CYCLES] *= -1;
    note(screening.FINDING_INVERTED_PHASE, satellite, 0);
    isIntervening = true;
  }
  if (state.lastStep > Verdict.Sound || state.equalEpochs > 0 || state.constantEpochs > 1) hasSuspect = true;
}

/** No clock error makes every code this short, or both this long and this far apart: a scale factor is wrong. */
function checkRangeScale(): void {
  let shortestM = Infinity;
  let longestM = 0.0;
  for (let i = 0; i < signalCount; i++) {
    shortestM = lesser(shortestM, changetype<SignalState>(signals[i]).codeM);
    longestM = greater(longestM, changetype<SignalState>(signals[i]).codeM);
  }
  const isScaled = longestM < 5e6 || (shortestM > 1.8e8 && longestM - shortestM > 2.5e7);
  if (signalCount >= FEWEST_FOR_SCALE && isScaled) note(screening.FINDING_RANGE_SCALE, 0, longestM);
}

/** The first epochs, those with a new signal, and then one now and then. */
function isDue(time: f64, count: i32): bool {
  const sinceS = time - screenedAt;
  if (!(sinceS > 0 && sinceS < NEW_PASS_S)) startTime = time;
  const waitS = min(screenedAt - startTime, hasSuspect ? SAMPLE_S : QUIET_INTERVAL_S);
  return isIntervening || count > screenedCount || startTime === time || !(sinceS + TAG_TOLERANCE_S < waitS);
}

export function screenEpoch(time: f64): void {
  const count = i32(min(epoch[layout.EPOCH_COUNT], layout.MAX_MEASUREMENTS));
  if (!isDue(time, count)) return;
  screenedAt = time;
  screenedCount = count;
  hasSuspect = false;
  if (isIntervening) withheld.fill(0);
  isIntervening = false;
  signalCount = steppedCount = 0;
  lastOfSatellite.fill(0);
  for (let i = 0; i < count; i++) gather(layout.EPOCH_HEADER + i * layout.MEAS_STRIDE, time);
  judgeSteps(time);
  countVotes(time);
  checkRangeScale();
  for (let i = 0; i < signalCount; i++) apply(changetype<SignalState>(signals[i]), time);
}
