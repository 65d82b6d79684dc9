// What the data says of one station's stated coordinates, and what of that is still to be reported.
import {
  COORDINATES_AGREE_AGAIN,
  COORDINATES_NEVER_AGREED,
  COORDINATES_STOPPED_AGREEING,
} from "../../contract/network-layout";
import { Vector } from "../../math/vector";

/** A disagreement, or its end, counts once it has lasted this many filter steps. */
export const PERSISTENT_STEPS = 10;

export class Finding {
  /** One of COORDINATES_..., until the host takes it; else -1. */
  pending: i32 = -1;
  /** Where the data puts the antenna, minus the stated place. */
  readonly offset: Vector = new Vector();
  contradicted: bool = false;
  /** The tightest limit within which the data has ever agreed. */
  private agreedWithinM: f64 = Infinity;

  confirm(withinM: f64): void {
    this.agreedWithinM = min(this.agreedWithinM, withinM);
  }

  contradict(offset: Vector): void {
    if (this.contradicted) return;
    this.contradicted = true;
    this.offset.copy(offset);
    this.pending = offset.length() > 2 * this.agreedWithinM ? COORDINATES_STOPPED_AGREEING : COORDINATES_NEVER_AGREED;
  }

  withdraw(): void {
    if (this.contradicted) this.pending = COORDINATES_AGREE_AGAIN;
    this.contradicted = false;
  }
}
