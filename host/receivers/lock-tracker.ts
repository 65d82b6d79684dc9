import { SATELLITES, SIGNALS } from "../model/signals.js";

const SEEN_AT = 0;
const LOCK_S = 1;
const STATE = 2;
const PENDING = 3;
const STRIDE = 4;

/** Turns lock times into losses of lock. A loss stays pending until the signal's next valid phase. */
export class LockTracker {
  /** Rows are handed out as signals appear, so that those in use lie close together. Row 0 is nobody's. */
  private readonly rowOf = new Int32Array(SATELLITES * SIGNALS);
  private rows = new Float64Array(256 * STRIDE);
  private used = STRIDE;

  /**
   * Returns 1 if lock was lost since the previous valid phase, else 0. The lock time lies between `leastS` and
   * `mostS`. A change of `state`, such as a half cycle that the receiver subtracts, is a loss too.
   */
  update(key: number, time: number, leastS: number, mostS: number, state: number, hasPhase: boolean): number {
    const known = this.rowOf[key];
    const row = known === 0 ? this.addRow(key) : known;
    const rows = this.rows;
    // After a gap the lock time may have grown again past its old value, but not past the gap.
    const lost =
      known !== 0 && (mostS <= rows[row + LOCK_S] || mostS < time - rows[row + SEEN_AT] || state !== rows[row + STATE]);
    const pending = lost ? 1 : rows[row + PENDING];
    rows[row + SEEN_AT] = time;
    rows[row + LOCK_S] = leastS;
    rows[row + STATE] = state;
    rows[row + PENDING] = hasPhase ? 0 : pending;
    return hasPhase ? pending : 0;
  }

  /** Records a loss that the lock time does not show. */
  markLost(key: number): void {
    const row = this.rowOf[key];
    if (row !== 0) this.rows[row + PENDING] = 1;
  }

  private addRow(key: number): number {
    if (this.used === this.rows.length) {
      const larger = new Float64Array(2 * this.used);
      larger.set(this.rows);
      this.rows = larger;
    }
    this.rowOf[key] = this.used;
    this.used += STRIDE;
    return this.rowOf[key];
  }
}

/** One number for one signal of one satellite. */
export function signalKey(satellite: number, signal: number): number {
  return satellite * SIGNALS + signal;
}
