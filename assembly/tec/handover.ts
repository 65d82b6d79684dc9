/** How an arc follows the same satellite's previous one, on whichever signals. It is set at the arc's first epoch. */
export class Handover {
  /** From the previous arc's last epoch to this arc's first; infinite if there was none. */
  gapS: f64 = Infinity;
  /** Why the previous arc ended: one of END_... of contract/report-layout.ts. */
  reason: i32 = 0;
  samePair: bool = false;
  /** This arc's first `phaseTec` less the previous arc's, carried along its trend over the gap. */
  shiftTec: f64 = 0;
  /** What the sky can have done in the gap, as the variance of that shift. */
  variance: f64 = 0;
}
