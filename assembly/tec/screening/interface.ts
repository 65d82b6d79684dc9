// The buffers of contract/screening-layout.ts, as the host reaches them.
import { cells, settleAccount } from "./account";
import { findings } from "./findings";
import { signalOfColumn } from "./signal-state";

/** The cells are up to date until the next epoch. */
export function accountBuffer(): usize {
  settleAccount();
  return changetype<usize>(cells);
}

export function signalInColumn(column: i32): i32 {
  return signalOfColumn[column];
}

export function findingBuffer(): usize {
  return changetype<usize>(findings);
}
