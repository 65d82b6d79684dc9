// Errors of decimetres and metres, from a baseline's float offset. One that most baselines share is the base's.
import { Vector } from "../../math/vector";
import { Reference } from "../reference";
import { Station } from "../station";
import { PERSISTENT_STEPS } from "./finding";

/** Smaller offsets are worked around in silence. */
const NOTABLE_M: f64 = 0.15;
const SIGNIFICANT_SIGMAS: f64 = 6;
/** How long to wait for other baselines to tell whether it is the base that is wrong. */
const LONGEST_WAIT_STEPS = 120;

const difference = new Vector();

export class PhaseCheck {
  /** Filter steps in a row. */
  private contradictedSteps: i32 = 0;
  private agreedSteps: i32 = 0;
  /** The station that this baseline's offset was laid on. Only this baseline clears it. */
  private blamed: Station | null = null;

  constructor(
    private readonly reference: Reference,
    private readonly all: Array<Reference>,
  ) {}

  /** Call it after the baseline's filter step. */
  update(): void {
    const reference = this.reference;
    const station = reference.station;
    const base = reference.baseline.base;
    if (station.approximate || base.approximate) return;
    const lengthM = reference.offset.length();
    const limitM = max(NOTABLE_M, SIGNIFICANT_SIGMAS * reference.siteSigmaM);
    const agrees = lengthM < limitM / 2 && 3 * reference.offsetSigmaM < limitM;
    const explained = station.siteErrorM > 0 || lengthM < 3 * base.siteErrorM;
    const noiseM = SIGNIFICANT_SIGMAS * Math.hypot(reference.offsetSigmaM, reference.siteSigmaM);
    this.agreedSteps = agrees && !station.displaced && !base.displaced ? this.agreedSteps + 1 : 0;
    this.contradictedSteps = !explained && lengthM > max(limitM, noiseM) ? this.contradictedSteps + 1 : 0;
    if (this.agreedSteps >= PERSISTENT_STEPS) this.confirm(limitM / 2);
    if (this.contradictedSteps >= PERSISTENT_STEPS) this.blame(lengthM);
  }

  private confirm(withinM: f64): void {
    this.reference.noteAgreement();
    this.reference.station.finding.confirm(withinM);
    this.reference.baseline.base.finding.confirm(withinM);
    const blamed = this.blamed;
    if (blamed) blamed.returnToStated();
    this.blamed = null;
  }

  private blame(lengthM: f64): void {
    const reference = this.reference;
    let agree = 0;
    let disagree = 0;
    let undecided = 0;
    for (let index = 0; index < this.all.length; index++) {
      const other = this.all[index];
      if (other === reference || other.baseline.inView.count === 0 || other.station.siteErrorM > 0) continue;
      difference.setSum(other.offset, reference.offset, -1);
      if (!(3 * other.offsetSigmaM < lengthM)) undecided++;
      else if (difference.length() < 0.5 * lengthM) agree++;
      else disagree++;
    }
    if (undecided >= abs(agree - disagree) && undecided > 0 && this.contradictedSteps < LONGEST_WAIT_STEPS) return;
    difference.copy(reference.offset);
    if (agree > disagree) difference.scale(-1);
    const blamed = agree > disagree ? reference.baseline.base : reference.station;
    // A baseline clears one station, so it must let go of another that it blamed before.
    const earlier = this.blamed;
    if (earlier && earlier !== blamed && !earlier.displaced) earlier.returnToStated();
    blamed.siteErrorM = lengthM;
    blamed.finding.contradict(difference);
    this.blamed = blamed;
  }
}
