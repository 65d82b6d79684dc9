// Follows one satellite's combinations from epoch to epoch, to find the cycle slips that the receiver did not flag.
import { greater, lesser } from "../../math/scalar";
import { Pair, Ranges } from "../pair";
import { GradualSlipTest, LONGEST_GRADUAL_STEP_S } from "./gradual";
import { SMALLEST_HALF_CYCLE_M, slippedByHalfCycles } from "./half-cycles";
import { IonosphereFreeTest } from "./ionosphere-free";
import { CODE_LAG_FACTOR, jump } from "./jump";
import { slippedAgainstModel } from "./modelled";
import { RangePredictor } from "./range-predictor";
import { ReceiverClock } from "./receiver-clock";
import { Scatter, windowGain } from "./scatter";
import * as unmodelled from "./unmodelled";
import { WideLaneTest } from "./wide-lane";

export enum Verdict {
  Continuous,
  /** The phases look continuous but the codes do not: they are left out until that is settled. */
  DoubtfulCodes,
  /** The codes have moved against continuous phases, and stay there: as under trees, or when a bias jumps. */
  CodesMoved,
  /** `jump` tells of the slip. */
  Slipped,
}

/** Beyond this step the parabola is off by more than a slip. */
const LONGEST_PARABOLA_STEP_S: f64 = 5.5;
/** Half a cycle on both signals, the smallest slip, moves these two combinations by 0.053 and 0.027 m. */
const QUIET_RANGE_M: f64 = 0.035;
const QUIET_GEOMETRY_FREE_M: f64 = 0.018;
/** The first step of a pass has no trend to go by. */
const FIRST_STEP_FACTOR: f64 = 4;

export class SlipDetector {
  readonly ionosphereFree: IonosphereFreeTest = new IonosphereFreeTest();
  readonly parabola: RangePredictor = new RangePredictor();
  readonly wideLane: WideLaneTest = new WideLaneTest();
  /** Whether the last verdict rested on the modelled range. */
  modelled: bool = false;
  geometryFreeRateMps: f64 = 0;
  /** After `measure`. */
  geometryFreeResidualM: f64 = 0;
  /** After `judge`: against the model, and against the parabola. NaN where they cannot be used. */
  private modelResidualM: f64 = NaN;
  private parabolaResidualM: f64 = NaN;

  private readonly gradual: GradualSlipTest = new GradualSlipTest();
  private readonly parabolaScatter: Scatter = new Scatter();
  private readonly geometryFreeScatter: Scatter = new Scatter();
  private geometryFreeM: f64 = 0;
  private geometryFreeStepM: f64 = 0;
  private geometryFreeBendM: f64 = 0;

  /** A new pass knows nothing yet of its noise. After a slip, the scatter and the trend still hold. */
  forgetNoise(intervalS: f64): void {
    this.ionosphereFree.forget(intervalS);
    this.gradual.forget();
    this.parabolaScatter.restart(0.05);
    this.geometryFreeScatter.restart(0.006 + 0.002 * intervalS);
    this.wideLane.scatter.restart(1);
    this.geometryFreeRateMps = 0;
  }

  /** Another pair feels the same sky by this factor. */
  rescaleTrend(factor: f64): void {
    this.geometryFreeRateMps *= factor;
  }

  restart(ranges: Ranges, clock: ReceiverClock): void {
    this.geometryFreeM = ranges.geometryFreeM;
    this.wideLane.restart(ranges.wideLaneM);
    this.ionosphereFree.remember(ranges.ionosphereFreeM, clock.offsetM, clock.breaks);
    this.gradual.restart();
    this.parabola.restart();
    this.parabola.add(ranges.meanPhaseM, 1);
  }

  @inline
  geometryFreeJumpM(geometryFreeM: f64, stepS: f64): f64 {
    return geometryFreeM - this.geometryFreeM - this.geometryFreeRateMps * stepS;
  }

  /** What to expect of that jump without a slip; more across a gap. */
  geometryFreeSigmaM(stepS: f64, intervalS: f64): f64 {
    const stretch = max(stepS / intervalS, 1);
    return this.geometryFreeScatter.sigma() * sqrt(stretch) + 3e-4 * (stretch - 1) * intervalS;
  }

  @inline
  measure(ranges: Ranges, modelStepM: f64, stepS: f64): void {
    this.geometryFreeResidualM = this.geometryFreeJumpM(ranges.geometryFreeM, stepS);
    this.wideLane.residualM = ranges.wideLaneM - this.wideLane.meanM;
    this.ionosphereFree.measure(ranges.ionosphereFreeM, modelStepM, stepS);
  }

  @inline
  judge(system: i32, pair: Pair, ranges: Ranges, stepS: f64, intervalS: f64, clock: ReceiverClock): Verdict {
    const geometryFreeM = abs(this.geometryFreeResidualM);
    const geometryFreeStepM = ranges.geometryFreeM - this.geometryFreeM;
    this.geometryFreeBendM = geometryFreeStepM - this.geometryFreeStepM;
    this.geometryFreeStepM = geometryFreeStepM;
    this.modelResidualM = this.ionosphereFree.residualM(clock.offsetM, clock.breaks);
    this.modelled = clock.steady && !isNaN(this.modelResidualM);
    this.parabolaResidualM = NaN;
    let quiet = geometryFreeM <= QUIET_GEOMETRY_FREE_M && abs(this.modelResidualM) <= QUIET_RANGE_M;
    if (!this.modelled) {
      if (stepS <= LONGEST_PARABOLA_STEP_S) {
        this.parabolaResidualM = this.parabola.residualM(ranges.meanPhaseM, stepS) - clock.parabolas.centreM;
      }
      quiet =
        geometryFreeM <= unmodelled.geometryFreeFloorM(stepS) &&
        abs(this.geometryFreeBendM) <= SMALLEST_HALF_CYCLE_M &&
        !(abs(this.parabolaResidualM) > unmodelled.RANGE_ALONE_M);
    }
    const weighed = !quiet || abs(this.wideLane.residualM) > unmodelled.WIDE_LANE_FLOOR_CYCLES * pair.wideLaneM;
    if (weighed) {
      this.describeJump(stepS, intervalS, clock);
      if (!(quiet && this.modelled) && this.phasesSlipped(system, pair, stepS, clock)) return Verdict.Slipped;
    }
    if (stepS < LONGEST_GRADUAL_STEP_S && this.modelled && this.slippedGradually(stepS, intervalS, clock)) {
      return Verdict.Slipped;
    }
    if (weighed && unmodelled.wideLaneJumped(jump, pair)) return this.doubtCodes(pair, ranges, intervalS);
    this.wideLane.doubtfulEpochs = 0;
    return Verdict.Continuous;
  }

  private slippedGradually(stepS: f64, intervalS: f64, clock: ReceiverClock): bool {
    if (!this.gradual.slipped(this.modelResidualM, this.geometryFreeResidualM, stepS)) return false;
    this.describeJump(stepS, intervalS, clock);
    return true;
  }

  private describeJump(stepS: f64, intervalS: f64, clock: ReceiverClock): void {
    jump.geometryFreeM = this.geometryFreeResidualM;
    jump.geometryFreeSigmaM = this.geometryFreeSigmaM(stepS, intervalS);
    if (this.modelled && !this.ionosphereFree.hasDrift()) jump.geometryFreeSigmaM *= FIRST_STEP_FACTOR;
    jump.wideLaneM = this.wideLane.residualM;
    jump.wideLaneSigmaM = this.wideLane.scatter.sigma();
    jump.rangeM = this.modelled ? this.modelResidualM : this.parabolaResidualM;
    jump.rangeSigmaM = this.modelled
      ? max(this.ionosphereFree.sigmaM(), clock.models.spreadM) * sqrt(max(stepS / intervalS, 1))
      : max(this.parabolaScatter.sigma(), clock.parabolas.spreadM);
    jump.forgetSlip();
    if (!this.modelled) return;
    jump.geometryFreeSigmaM = max(jump.geometryFreeSigmaM, abs(clock.skyStepM));
    jump.wideLaneSigmaM = max(jump.wideLaneSigmaM, CODE_LAG_FACTOR * abs(clock.skyStepM));
  }

  private phasesSlipped(system: i32, pair: Pair, stepS: f64, clock: ReceiverClock): bool {
    const suspect = slippedByHalfCycles(jump, system, pair, this.geometryFreeBendM, clock.time);
    if (this.modelled) {
      return slippedAgainstModel(jump, pair, stepS) || (suspect && abs(jump.rangeM) > 1.5 * SMALLEST_HALF_CYCLE_M);
    }
    if (!unmodelled.slippedAgainstTrends(jump, pair, stepS)) return suspect || (clock.upset && !this.isCalm(stepS));
    if (this.wideLane.isSettled()) unmodelled.solveAgainstTrends(jump, pair);
    return true;
  }

  private doubtCodes(pair: Pair, ranges: Ranges, intervalS: f64): Verdict {
    if (!this.wideLane.hasLasted(jump, pair, this.modelled, intervalS)) return Verdict.DoubtfulCodes;
    jump.forgetSlip();
    if (this.wideLane.mayBeSlip) return Verdict.Slipped;
    this.wideLane.scatter.add(jump.wideLaneM, windowGain(intervalS));
    this.wideLane.restart(ranges.wideLaneM);
    return Verdict.CodesMoved;
  }

  /** After the verdict `Slipped`: what is left of the jump may be the sky's or the model's, and widens the thresholds. */
  learnFromSlip(pair: Pair, stepS: f64, intervalS: f64): void {
    const gain = windowGain(intervalS);
    const slip1M = jump.cycles1 * pair.wavelength1M;
    const slipM = slip1M - jump.cycles2 * pair.wavelength2M;
    if (!isNaN(slipM)) this.geometryFreeScatter.add(jump.geometryFreeM - slipM, gain);
    else if (!jump.moved1 && !jump.moved2 && !unmodelled.wideLaneJumped(jump, pair)) this.learnFromResiduals(gain);
    if (!this.modelled) return;
    if (jump.sure) this.ionosphereFree.learn(jump.rangeM - slip1M - pair.delayShare * slipM, stepS);
    else this.learnFromModel(stepS);
  }

  /** Whether the geometry-free phase kept to its trend, which rules out all common slips. */
  @inline
  isCalm(stepS: f64): bool {
    return abs(this.geometryFreeResidualM) <= unmodelled.geometryFreeFloorM(stepS);
  }

  @inline
  private learnFromModel(stepS: f64): void {
    if (this.isCalm(stepS)) this.ionosphereFree.learn(this.modelResidualM, stepS);
    else this.ionosphereFree.learnWarily(this.modelResidualM, stepS);
  }

  @inline
  private learnFromResiduals(gain: f64): void {
    this.geometryFreeScatter.add(this.geometryFreeResidualM, gain);
    if (!isNaN(this.parabolaResidualM)) this.parabolaScatter.add(this.parabolaResidualM, gain);
  }

  /** Takes in an epoch that continues the arc. `ordinary`: the residuals were neither repaired nor across a gap. */
  @inline
  accept(ranges: Ranges, stepS: f64, ordinary: bool, clock: ReceiverClock): void {
    const gain = windowGain(stepS);
    if (ordinary) {
      this.learnFromResiduals(gain);
      if (this.modelled) this.learnFromModel(stepS);
    }
    const residualMps = this.geometryFreeJumpM(ranges.geometryFreeM, stepS) / stepS;
    this.geometryFreeRateMps += greater(1 / this.wideLane.epochs, lesser(0.5, 0.1 * stepS)) * residualMps;
    this.geometryFreeM = ranges.geometryFreeM;
    this.ionosphereFree.remember(ranges.ionosphereFreeM, clock.offsetM, clock.breaks);
    this.parabola.add(ranges.meanPhaseM, stepS);
    this.wideLane.accept(ranges.wideLaneM, stepS);
  }
}
