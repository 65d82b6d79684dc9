import { square } from "../../math/scalar";
import { Carriers } from "../range/station-ray";

// Limits on squared, normalised misfits.
const MAX_CHI_SQUARE: f64 = 14;
const CHI_SQUARE_MARGIN: f64 = 14;
/** Smaller jumps that resemble no slip are multipath, a new ephemeris or the ionosphere. */
const SMALL_JUMP_M: f64 = 0.15;
/** Among those, the only slip is of one cycle on both carriers, and it moves the range by 10 cm. */
const STEADY_RANGE_M: f64 = 0.04;

/** How far a satellite's ionosphere-free and geometry-free phases lie from their predictions, and which slip that is. */
export class SlipSearch {
  rangeM: f64 = 0;
  rangeVariance: f64 = 0;
  ionosphereM: f64 = 0;
  ionosphereVariance: f64 = 0;
  /** After `search`: the likeliest slip, which may be none. */
  n1: f64 = 0;
  wideLane: f64 = 0;
  private best: f64 = 0;
  private second: f64 = 0;
  private unslipped: f64 = 0;

  /** The slip explains the jump, and no other comes near. */
  get isUnambiguous(): bool {
    return this.best < MAX_CHI_SQUARE && this.second > this.best + CHI_SQUARE_MARGIN;
  }

  /** The jump is small, and something other than a slip explains it best. */
  get isNoSlip(): bool {
    if (max(abs(this.rangeM), abs(this.ionosphereM)) > SMALL_JUMP_M) return false;
    if (this.unslipped === this.best && this.second > this.best + CHI_SQUARE_MARGIN) return true;
    const rangeIsSteady = square(this.rangeM) < max(square(STEADY_RANGE_M), 9 * this.rangeVariance);
    return rangeIsSteady && this.unslipped < this.best + CHI_SQUARE_MARGIN;
  }

  search(carriers: Carriers): void {
    const n1Alone = this.ionosphereM / carriers.geometryFreeBiasM(1, 0);
    const centre = nearest((this.rangeM - n1Alone * carriers.narrowLaneM) / carriers.wideLaneM);
    this.unslipped = this.misfit(carriers, 0, 0);
    this.best = Infinity;
    this.second = Infinity;
    for (let wideStep = -2; wideStep <= 2; wideStep++) {
      const n1 = nearest(this.likeliestN1(carriers, centre + wideStep));
      for (let step = -1; step <= 1; step++) this.consider(carriers, n1 + step, centre + wideStep);
    }
  }

  private consider(carriers: Carriers, n1: f64, wideLane: f64): void {
    const misfit = this.misfit(carriers, n1, wideLane);
    this.second = min(this.second, max(misfit, this.best));
    if (!(misfit < this.best)) return;
    this.best = misfit;
    this.n1 = n1;
    this.wideLane = wideLane;
  }

  private likeliestN1(carriers: Carriers, wideLane: f64): f64 {
    const ionosphereStepM = carriers.geometryFreeBiasM(1, 0);
    const rangeWeight = carriers.narrowLaneM / this.rangeVariance;
    const ionosphereWeight = ionosphereStepM / this.ionosphereVariance;
    const rangeM = this.rangeM - carriers.ionosphereFreeBiasM(0, wideLane);
    const ionosphereM = this.ionosphereM - carriers.geometryFreeBiasM(0, wideLane);
    const weight = rangeWeight * carriers.narrowLaneM + ionosphereWeight * ionosphereStepM;
    return (rangeWeight * rangeM + ionosphereWeight * ionosphereM) / weight;
  }

  private misfit(carriers: Carriers, n1: f64, wideLane: f64): f64 {
    const rangeM = this.rangeM - carriers.ionosphereFreeBiasM(n1, wideLane);
    const ionosphereM = this.ionosphereM - carriers.geometryFreeBiasM(n1, wideLane);
    return square(rangeM) / this.rangeVariance + square(ionosphereM) / this.ionosphereVariance;
  }
}
