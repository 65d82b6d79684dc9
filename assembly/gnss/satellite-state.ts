import { Vector } from "../math/vector";

/** A satellite at one instant. */
export class SatelliteState {
  /** ECEF at that same instant. */
  readonly position: Vector = new Vector();
  /** For the ionosphere-free pair of the orbit's source, with the relativistic term. NaN if unknown. */
  clockS: f64 = NaN;
  /** Seconds from a broadcast orbit's reference time, or beyond the end of a precise one. */
  ageS: f64 = 0;
  precise: bool = false;
  healthy: bool = true;
}
