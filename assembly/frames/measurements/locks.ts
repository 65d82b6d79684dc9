// Turns lock times into losses of lock. A loss stays pending until the signal's next valid phase.
import { SATELLITES, SATELLITES_PER_SYSTEM, SIGNALS } from "../../contract/constellations";
import { reserve } from "../memory";

const SEEN_AT = 0;
const LOCK_S = 8;
/** The state plus one, so that 0 is a signal that has not been seen. */
const STATE = 16;
const PENDING = 20;
const ENTRY_BYTES = 24;
/** No protocol names this many signals in all systems together. */
const MAX_NAMED_SIGNALS = 128;
const MAX_ENTRIES = SATELLITES_PER_SYSTEM * MAX_NAMED_SIGNALS;
const KEYS = SATELLITES * SIGNALS;

/** One number for one signal of one satellite. */
export function signalKey(satellite: i32, signal: i32): i32 {
  return satellite * SIGNALS + signal;
}

/** What a protocol last said of the lock on each signal. */
export class Locks {
  /** Entries are handed out as signals appear, so that those in use lie close together. Entry 0 is nobody's. */
  private readonly entryOf: usize = reserve(2 * KEYS);
  private readonly entries: usize = reserve((MAX_ENTRIES + 1) * ENTRY_BYTES);
  private used: i32 = 0;

  /** The address of a signal's lock, which never moves. */
  @inline
  of(key: i32): usize {
    const slot = this.entryOf + 2 * key;
    if (load<u16>(slot) === 0) {
      this.used = min(this.used + 1, MAX_ENTRIES);
      store<u16>(slot, this.used);
    }
    return this.entries + i32(load<u16>(slot)) * ENTRY_BYTES;
  }
}

/**
 * Returns 1 if lock was lost since the previous valid phase, else 0. The lock time lies between `leastS` and `mostS`.
 * A change of `state`, such as a half cycle that the receiver subtracts, is a loss too.
 */
export function updateLock(lock: usize, time: f64, leastS: f64, mostS: f64, state: i32, hasPhase: bool): i32 {
  const before = load<i32>(lock, STATE);
  let pending = load<i32>(lock, PENDING);
  // After a gap the lock time may have grown again past its old value, but not past the gap.
  if (before !== state + 1 || mostS <= load<f64>(lock, LOCK_S) || mostS < time - load<f64>(lock, SEEN_AT)) {
    pending = i32(before !== 0);
  }
  store<f64>(lock, time, SEEN_AT);
  store<f64>(lock, leastS, LOCK_S);
  store<i32>(lock, state + 1, STATE);
  store<i32>(lock, hasPhase ? 0 : pending, PENDING);
  return hasPhase ? pending : 0;
}

/** Records a loss that the lock time does not show. */
export function markLost(lock: usize): void {
  store<i32>(lock, 1, PENDING);
}
