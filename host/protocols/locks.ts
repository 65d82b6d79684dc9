import { SIGNALS } from "../../assembly/contract/constellations.js";
import { Lock } from "../../assembly/contract/lock.js";

/** Each signal's lock, made at its first sight. */
export class Locks {
  private readonly locks = new Map<number, Lock>();

  of(satellite: number, signal: number): Lock {
    const key = satellite * SIGNALS + signal;
    let lock = this.locks.get(key);
    if (!lock) {
      lock = new Lock(satellite, signal);
      this.locks.set(key, lock);
    }
    return lock;
  }
}
