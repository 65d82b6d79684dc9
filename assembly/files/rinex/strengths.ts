// RINEX allows signal strengths in any unit, and few files name theirs. All values so far tell whether it is dB-Hz.
import * as layout from "../../contract/layout";
import { UNREAD_STRENGTHS } from "../../contract/text-layout";
import { countUnread } from "./unread";

const MAX_CN0 = 70.0;
/** Even under trees a good share of signals is this strong. Trimble's amplitude units and the scale of 1 to 9 seldom are. */
const STRONG_CN0 = 32.0;
const FEWEST_VALUES = 4;

let isDeclaredOther = false;
let count = 0.0;
let excessive = 0.0;
let strong = 0.0;

export function beginStrengths(isOtherUnit: bool): void {
  isDeclaredOther = isOtherUnit;
  count = excessive = strong = 0;
}

export function cn0Of(strength: f64): f64 {
  if (!(strength > 0)) return NaN;
  count++;
  if (strength >= STRONG_CN0) strong++;
  if (strength <= MAX_CN0) return strength;
  excessive++;
  return NaN;
}

/** Takes the strengths out of a complete epoch, if they are not in dB-Hz. */
export function settleStrengths(rows: StaticArray<f64>): void {
  const isOther = count >= FEWEST_VALUES && (20 * strong < count || (excessive > 1 && 10 * excessive > count));
  if (!isOther && !(isDeclaredOther && count > 0)) return;
  countUnread(UNREAD_STRENGTHS);
  for (let index = 0; index < <i32>rows[layout.EPOCH_COUNT]; index++) {
    rows[layout.EPOCH_HEADER + index * layout.MEAS_STRIDE + layout.MEAS_CN0] = NaN;
  }
}
