// Joins a baseline's three float filters into one estimate of its double-differenced integers.
import { Kalman } from "../../math/kalman";
import { square } from "../../math/scalar";
import { Baseline } from "../baseline/baseline";
import { RANGE_STATES } from "../baseline/range-model";
import {
  GEOMETRY_FREE,
  IONOSPHERE_FREE,
  MAX_SATELLITES,
  MELBOURNE_WUBBENA,
  SingleDifference,
  SingleDifferences,
} from "../baseline/single-difference";

/** The solution starts with the range filter's shared states, in the same slots. */
export const RANGE_SLOPE = RANGE_STATES;
export const IONOSPHERE_SLOPE = RANGE_STATES + 1;
/** Then each pair has its wide lane and its N1. */
export const FIRST_INTEGER = RANGE_STATES + 2;

/** Beyond this many standard errors, the codes and the ionosphere's model contradict each other. */
const CONTRADICTION_SIGMAS: f64 = 6;

export function pairOf(slot: i32): i32 {
  return (slot - FIRST_INTEGER) >> 1;
}

export function isN1(slot: i32): bool {
  return ((slot - FIRST_INTEGER) & 1) === 1;
}

/** A copy that is made anew at every step, so that a wrong integer never gets into the filters. */
export class Solution {
  readonly kalman: Kalman = new Kalman(FIRST_INTEGER + 3 * MAX_SATELLITES + 1);
  /** The satellites that are differenced, and each one's reference. */
  readonly pairs: SingleDifferences = new SingleDifferences();
  readonly references: SingleDifferences = new SingleDifferences();

  wideSlot(pair: i32): i32 {
    return FIRST_INTEGER + 2 * pair;
  }

  n1Slot(pair: i32): i32 {
    return FIRST_INTEGER + 2 * pair + 1;
  }

  /** Call it with `pairs` and `references` filled. */
  join(baseline: Baseline): void {
    const kalman = this.kalman;
    const count = this.pairs.count;
    kalman.clear();
    for (let slot = 0; slot < RANGE_STATES; slot++) kalman.add(0, 0);
    kalman.add(baseline.rangeChannelBias.slopeM, baseline.rangeChannelBias.variance);
    kalman.add(baseline.ionosphereChannelBias.slopeM, baseline.ionosphereChannelBias.variance);
    for (let slot = 0; slot < 2 * count; slot++) kalman.add(0, 0);
    const rangeFactor = baseline.range.filter.factor.value;
    this.copyConstants(baseline, MELBOURNE_WUBBENA, this.wideSlot(0), 2, baseline.wideLane.filter.factor.value);
    this.copyConstants(baseline, IONOSPHERE_FREE, this.n1Slot(0), 2, rangeFactor);
    this.copyShared(baseline.range.filter.kalman, rangeFactor);
    this.addCodeBiases(baseline);
    for (let pair = 0; pair < count; pair++) this.toCycles(pair);
    const first = kalman.size;
    for (let pair = 0; pair < count; pair++) kalman.add(0, 0);
    this.copyConstants(baseline, GEOMETRY_FREE, first, 1, baseline.ionosphereFactor);
    for (let pair = count - 1; pair >= 0; pair--) this.tieToIonosphere(pair, first + pair);
  }

  /** Takes a state to be known, up to this variance. */
  constrain(slot: i32, value: f64, variance: f64): void {
    this.kalman.begin();
    this.kalman.term(slot, 1);
    this.kalman.update(value - this.kalman.predict(), variance);
  }

  /** What a pair's ambiguities and channel add to its geometry-free phase; `kalman` then has the variance. */
  geometryFreeBiasM(pair: i32): f64 {
    this.beginGeometryFree(pair);
    return this.kalman.predict();
  }

  /** The double difference of a filter's arc constants, with the reference's own ambiguities put back. */
  constantM(filter: Kalman, combination: i32, pair: i32): f64 {
    const reference = this.references.at(pair);
    const differenceM =
      filter.state[slotOf(this.pairs.at(pair), combination)] - filter.state[slotOf(reference, combination)];
    if (combination === MELBOURNE_WUBBENA) return differenceM + reference.carriers.wideLaneM * reference.wideLane;
    if (combination === GEOMETRY_FREE)
      return differenceM + reference.carriers.geometryFreeBiasM(reference.n1, reference.wideLane);
    return differenceM + reference.carriers.ionosphereFreeBiasM(reference.n1, reference.wideLane);
  }

  constantCovariance(filter: Kalman, combination: i32, pair: i32, other: i32): f64 {
    const own = this.covarianceWith(filter, combination, pair, slotOf(this.pairs.at(other), combination));
    return own - this.covarianceWith(filter, combination, pair, slotOf(this.references.at(other), combination));
  }

  /** What a pair's averaged and corrected geometry-free phase has left, given this N1 and the solution's wide lane. */
  ionosphereResidualM(baseline: Baseline, pair: i32, n1: f64): f64 {
    const state = this.kalman.state;
    const biasM = this.pairs.at(pair).carriers.geometryFreeBiasM(n1, state[this.wideSlot(pair)]);
    const channelsM = state[IONOSPHERE_SLOPE] * this.channels(pair);
    return this.constantM(baseline.ionosphere.filter.kalman, GEOMETRY_FREE, pair) - biasM - channelsM;
  }

  /** The pair's difference in GLONASS channels. */
  channels(pair: i32): f64 {
    return this.pairs.at(pair).channel - this.references.at(pair).channel;
  }

  private covarianceWith(filter: Kalman, combination: i32, pair: i32, slot: i32): f64 {
    const own = filter.covariance(slotOf(this.pairs.at(pair), combination), slot);
    return own - filter.covariance(slotOf(this.references.at(pair), combination), slot);
  }

  private copyConstants(baseline: Baseline, combination: i32, first: i32, stride: i32, factor: f64): void {
    const filter = baseline.filter(combination).kalman;
    for (let pair = 0; pair < this.pairs.count; pair++) {
      const slot = first + pair * stride;
      this.kalman.state[slot] = this.constantM(filter, combination, pair);
      for (let other = 0; other <= pair; other++) {
        this.kalman.setCovariance(
          slot,
          first + other * stride,
          factor * this.constantCovariance(filter, combination, pair, other),
        );
      }
    }
  }

  private copyShared(filter: Kalman, factor: f64): void {
    for (let slot = 0; slot < RANGE_STATES; slot++) {
      this.kalman.state[slot] = filter.state[slot];
      for (let other = 0; other <= slot; other++)
        this.kalman.setCovariance(slot, other, factor * filter.covariance(slot, other));
      for (let pair = 0; pair < this.pairs.count; pair++) {
        this.kalman.setCovariance(
          slot,
          this.n1Slot(pair),
          factor * this.covarianceWith(filter, IONOSPHERE_FREE, pair, slot),
        );
      }
    }
  }

  /** No averaging removes a satellite's code bias. The reference's is common to its group. */
  private addCodeBiases(baseline: Baseline): void {
    for (let pair = 0; pair < this.pairs.count; pair++) {
      const slot = this.wideSlot(pair);
      const variance = baseline.wideLane.biasVariances[this.pairs.at(pair).system].value;
      this.kalman.addVariance(slot, variance);
      for (let other = pair; other >= 0 && this.references.at(other) === this.references.at(pair); other--) {
        this.kalman.setCovariance(
          slot,
          this.wideSlot(other),
          this.kalman.covariance(slot, this.wideSlot(other)) + variance,
        );
      }
    }
  }

  /** Colombo's equations 2 to 5, before rounding: from the two combinations' biases to the wide lane and N1. */
  private toCycles(pair: i32): void {
    const carriers = this.pairs.at(pair).carriers;
    const n1 = this.n1Slot(pair);
    this.kalman.scale(this.wideSlot(pair), 1 / carriers.wideLaneM);
    this.kalman.mix(n1, this.wideSlot(pair), -carriers.ionosphereFreeBiasM(0, 1));
    if (this.channels(pair) !== 0) this.kalman.mix(n1, RANGE_SLOPE, -this.channels(pair));
    this.kalman.scale(n1, 1 / carriers.narrowLaneM);
  }

  private beginGeometryFree(pair: i32): void {
    const carriers = this.pairs.at(pair).carriers;
    this.kalman.begin();
    this.kalman.term(this.n1Slot(pair), carriers.geometryFreeBiasM(1, 0));
    this.kalman.term(this.wideSlot(pair), carriers.geometryFreeBiasM(0, 1));
    this.kalman.term(IONOSPHERE_SLOPE, this.channels(pair));
  }

  /** The ambiguities must add up to the constant that the geometry-free filter found, which is in `slot`. */
  private tieToIonosphere(pair: i32, slot: i32): void {
    this.beginGeometryFree(pair);
    this.kalman.term(slot, -1);
    const innovationM = -this.kalman.predict();
    if (square(innovationM / CONTRADICTION_SIGMAS) < this.kalman.predictedVariance) {
      this.kalman.update(innovationM, square(0.001));
    } else {
      this.loosenWideLane(pair, innovationM);
    }
    this.kalman.remove(slot);
  }

  /** Either may be wrong, so the wide lane gets a standard error as large as their difference. N1 moves with it. */
  private loosenWideLane(pair: i32, geometryFreeM: f64): void {
    const carriers = this.pairs.at(pair).carriers;
    const n1PerWideLane = -carriers.ionosphereFreeBiasM(0, 1) / carriers.narrowLaneM;
    const error = this.kalman.add(0, square(geometryFreeM / carriers.geometryFreeBiasM(n1PerWideLane, 1)));
    this.kalman.mix(this.wideSlot(pair), error, 1);
    this.kalman.mix(this.n1Slot(pair), error, n1PerWideLane);
    this.kalman.remove(error);
  }
}

function slotOf(single: SingleDifference, combination: i32): i32 {
  return single.inputs[combination].constantSlot;
}
