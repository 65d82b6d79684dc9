// Turns lock times into losses of lock. A loss stays pending until the signal's next valid phase.

const NOT_SEEN = -1;

/** What a protocol last said of the lock on one signal of one satellite. */
export class Lock {
  /** 1 while a loss waits for a valid phase. Set it for a loss that the lock time does not show. */
  pending: i32 = 0;
  /** The serial number of the last epoch that took this signal, for decoders that may meet it twice. */
  addedIn: i32 = 0;
  private state: i32 = NOT_SEEN;
  private seenAt: number = Number.NaN;
  private lockS: number = Number.NaN;

  constructor(
    readonly satellite: i32,
    readonly signal: i32,
  ) {}

  /**
   * Returns 1 if lock was lost since the previous valid phase, else 0. The lock time lies between `leastS` and `mostS`.
   * A change of `state`, such as a half cycle that the receiver subtracts, is a loss too.
   */
  update(time: number, leastS: number, mostS: number, state: i32, hasPhase: boolean): i32 {
    let pending = this.pending;
    // After a gap the lock time may have grown again past its old value, but not past the gap.
    if (this.state !== state || mostS <= this.lockS || mostS < time - this.seenAt) {
      pending = this.state === NOT_SEEN ? 0 : 1;
    }
    this.seenAt = time;
    this.lockS = leastS;
    this.state = state;
    this.pending = hasPhase ? 0 : pending;
    return hasPhase ? pending : 0;
  }
}
