// Finds the reference stations whose stated coordinates the data contradicts.
import { square } from "../math/scalar";
import { Vector } from "../math/vector";
import { Reference } from "./reference";
import { Station } from "./station";

/** The codes alone show an error of this size, and the filters could not absorb it. */
const GROSS_M: f64 = 50;
const GROSS_STEPS = 3;
/** What is left of a gross error once the station is moved to where its codes put it. */
const CODE_POSITION_M: f64 = 5;
/** Smaller offsets are worked around in silence. */
const NOTABLE_M: f64 = 0.15;
const SIGNIFICANT_SIGMAS: f64 = 6;
const PATIENT_STEPS = 10;
/** How long to wait for other baselines to tell whether it is the base that is wrong. */
const LONGEST_WAIT_STEPS = 120;

const difference = new Vector();

class Verdict {
  /** Where the data puts the antenna, minus the stated place. */
  readonly offset: Vector = new Vector();
  named: bool = false;
  untold: bool = false;
  grossSteps: i32 = 0;
}

export class CoordinateCheck {
  readonly verdicts: Array<Verdict> = [] as Verdict[];

  constructor(stations: i32) {
    for (let index = 0; index < stations; index++) this.verdicts.push(new Verdict());
  }

  /** Compares the site with the code position. True if the station was moved there. */
  moveIfFarOff(station: Station): bool {
    if (!station.locate()) return false;
    const verdict = this.verdicts[station.index];
    difference.setSum(station.codePosition, station.site.position, -1);
    verdict.grossSteps = difference.length() > GROSS_M ? verdict.grossSteps + 1 : 0;
    if (verdict.grossSteps < GROSS_STEPS) return false;
    this.name(station, difference, CODE_POSITION_M);
    station.moveToCodePosition();
    return true;
  }

  /** After a baseline's filter step. An offset that most baselines share is the base's error. */
  review(reference: Reference, all: Array<Reference>): void {
    const base = reference.baseline.base;
    const lengthM = reference.offset.length();
    const explained = this.verdicts[reference.station.index].named || lengthM < 3 * base.siteErrorM;
    reference.contradictedSteps = !explained && lengthM > toleranceM(reference) ? reference.contradictedSteps + 1 : 0;
    if (reference.contradictedSteps < PATIENT_STEPS) return;
    let agree = 0;
    let disagree = 0;
    let undecided = 0;
    for (let index = 0; index < all.length; index++) {
      const other = all[index];
      if (other === reference || other.baseline.inView.count === 0 || other.station.siteErrorM > 0) continue;
      difference.setSum(other.offset, reference.offset, -1);
      if (!(3 * other.offsetSigmaM < lengthM)) undecided++;
      else if (difference.length() < 0.5 * lengthM) agree++;
      else disagree++;
    }
    if (undecided >= abs(agree - disagree) && undecided > 0 && reference.contradictedSteps < LONGEST_WAIT_STEPS) return;
    difference.copy(reference.offset);
    if (agree > disagree) difference.scale(-1);
    this.name(agree > disagree ? base : reference.station, difference, lengthM);
  }

  private name(station: Station, offset: Vector, siteErrorM: f64): void {
    const verdict = this.verdicts[station.index];
    station.siteErrorM = siteErrorM;
    if (verdict.named) return;
    verdict.named = true;
    verdict.untold = true;
    verdict.offset.copy(offset);
  }
}

function toleranceM(reference: Reference): f64 {
  return max(NOTABLE_M, SIGNIFICANT_SIGMAS * sqrt(square(reference.offsetSigmaM) + square(reference.siteSigmaM)));
}
