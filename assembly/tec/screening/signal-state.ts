// What screening remembers of each signal of each satellite.
import { SATELLITES_PER_SYSTEM, SIGNALS, SYSTEMS, TEC_SATELLITES } from "../../contract/constellations";
import { COLUMNS } from "../../contract/screening-layout";

export enum Verdict {
  Unknown = 0,
  Sound = 1,
  Inverted = 2,
  /** Its phase moves at another rate than its code. */
  WrongRate = 3,
}

/** Starts as zeros. */
@unmanaged
export class SignalState {
  seenAt: f64;
  // This epoch's values.
  offset: i32;
  column: i32;
  hertz: f64;
  codeM: f64;
  phaseM: f64;
  /** The satellite's signal before this one in the epoch, or 0. */
  previous: usize;

  // The test of phase against code: where its step began, and the step if it has just ended.
  fromTime: f64;
  fromCodeM: f64;
  fromPhaseCycles: f64;
  stepS: f64;
  codeStepM: f64;
  phaseStepM: f64;
  /** What the last step showed, and how many in a row did. */
  lastStep: Verdict;
  streak: i32;
  mismatch: f64;
  judgedAt: f64;
  verdict: Verdict;
  /** The verdict that was applied last, which may be that of the signal on other satellites. */
  applied: Verdict;

  // The test for copies.
  equalSince: f64;
  equalEpochs: i32;
  isProven: bool;
  /** Until a new signal has differed from the others once, it is withheld. */
  hasDiffered: bool;
  /** A bit for each of the three differences that has stayed at its value. */
  constantBits: u8;
  constantSince: f64;
  constantEpochs: i32;
  codeDifferenceM: f64;
  phaseDifferenceM: f64;
  codeLessPhaseM: f64;

  // The test of the order of the codes.
  lastGeometryFreeM: f64;
  fromGeometryFreeCodeM: f64;
  fromGeometryFreePhaseM: f64;
}

/** All satellites together send some 1,200. */
const MOST_STATES = 1536;
const STATE_BYTES = (i32(offsetof<SignalState>()) + 7) & ~7;

/** Never written as a whole, so the pages of signals that do not occur take no memory. */
const states = heap.alloc(MOST_STATES * STATE_BYTES);
const places = new StaticArray<u16>(TEC_SATELLITES * COLUMNS);
let stateCount = 0;

const columns = new StaticArray<u8>(SYSTEMS * SIGNALS);
const columnCounts = new StaticArray<i32>(SYSTEMS);
export const signalOfColumn = new StaticArray<i32>(SYSTEMS * COLUMNS);

/** Counts through all systems. */
export function columnOf(system: i32, signal: i32): i32 {
  const key = system * SIGNALS + signal;
  if (columns[key] === 0 && columnCounts[system] < COLUMNS - 1) {
    columnCounts[system]++;
    columns[key] = u8(columnCounts[system]);
    signalOfColumn[system * COLUMNS + columnCounts[system]] = signal;
  }
  return system * COLUMNS + i32(columns[key]);
}

/** The address of a SignalState, or 0 if there is no room. */
export function stateOf(satellite: i32, signal: i32): usize {
  const column = columnOf(satellite / SATELLITES_PER_SYSTEM, signal);
  const key = satellite * COLUMNS + (column % COLUMNS);
  if (places[key] === 0) {
    if (column % COLUMNS === 0 || stateCount === MOST_STATES) return 0;
    changetype<SignalState>(states + stateCount * STATE_BYTES).column = column;
    places[key] = u16(++stateCount);
  }
  return states + (i32(places[key]) - 1) * STATE_BYTES;
}

/** The signal on the highest frequency, among `last` and those before it. */
export function firstOf(last: usize): SignalState {
  let first = changetype<SignalState>(last);
  for (let at = last; at !== 0; at = changetype<SignalState>(at).previous) {
    if (changetype<SignalState>(at).hertz >= first.hertz) first = changetype<SignalState>(at);
  }
  return first;
}

export function forget(state: SignalState): void {
  const column = state.column;
  memory.fill(changetype<usize>(state), 0, STATE_BYTES);
  state.column = column;
}
