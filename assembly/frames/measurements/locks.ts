import { SATELLITES, SATELLITES_PER_SYSTEM, SIGNALS } from "../../../host/model/signals";
import { reserve } from "../memory";

const SEEN_AT = 0;
const LOCK_S = 8;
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

/** Turns lock times into losses of lock. A loss stays pending until the signal's next valid phase. */
export class LockTracker {
  /** Entries are handed out as signals appear, so that those in use lie close together. Entry 0 is nobody's. */
  private readonly entryOf: usize = reserve(2 * KEYS);
  private readonly entries: usize = reserve((MAX_ENTRIES + 1) * ENTRY_BYTES);
  private used: i32 = 0;

  /**
   * Returns 1 if lock was lost since the previous valid phase, else 0. The lock time lies between `leastS` and
   * `mostS`. A change of `state`, such as a half cycle that the receiver subtracts, is a loss too.
   */
  @inline
  update(key: i32, time: f64, leastS: f64, mostS: f64, state: i32, hasPhase: bool): i32 {
    const known = i32(load<u16>(this.entryOf + 2 * key));
    const entry = this.entries + (known === 0 ? this.addEntry(key) : known) * ENTRY_BYTES;
    // After a gap the lock time may have grown again past its old value, but not past the gap.
    const lost =
      known !== 0 &&
      (mostS <= load<f64>(entry, LOCK_S) ||
        mostS < time - load<f64>(entry, SEEN_AT) ||
        state !== load<i32>(entry, STATE));
    const pending = lost ? 1 : load<i32>(entry, PENDING);
    store<f64>(entry, time, SEEN_AT);
    store<f64>(entry, leastS, LOCK_S);
    store<i32>(entry, state, STATE);
    store<i32>(entry, hasPhase ? 0 : pending, PENDING);
    return hasPhase ? pending : 0;
  }

  /** Records a loss that the lock time does not show. */
  markLost(key: i32): void {
    store<i32>(this.entries + i32(load<u16>(this.entryOf + 2 * key)) * ENTRY_BYTES, 1, PENDING);
  }

  private addEntry(key: i32): i32 {
    this.used = min(this.used + 1, MAX_ENTRIES);
    store<u16>(this.entryOf + 2 * key, this.used);
    return this.used;
  }
}

const rtcmLocks = new LockTracker();

/** `LockTracker.update` for RTCM, whose messages the host reads. */
export function updateRtcmLock(
  satellite: i32,
  signal: i32,
  time: f64,
  leastS: f64,
  mostS: f64,
  state: i32,
  hasPhase: bool,
): i32 {
  if (u32(satellite) >= u32(SATELLITES) || u32(signal) >= u32(SIGNALS)) return 0;
  return rtcmLocks.update(signalKey(satellite, signal), time, leastS, mostS, state, hasPhase);
}
