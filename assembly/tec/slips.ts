// Finds cycle slips that the receiver did not flag. Each test's threshold follows its own recent scatter, so a
// disturbed ionosphere or a moving antenna widens it.
import { clamp, greater, lesser, square } from "../math/scalar";
import { Pair, Ranges } from "./pair";
import { RangePredictor } from "./range-predictor";
import { Scatter } from "./scatter";

export enum Verdict {
  Continuous,
  /** The phases look continuous but the codes do not: they are left out until that is settled. */
  DoubtfulCodes,
  Slipped,
}

/** Beyond this step the parabola misses by more than a slip. */
const LONGEST_RANGE_STEP_S: f64 = 5.5;
/** The shortest jump in range of any slip that hides from the geometry-free phase is 0.75 m (4 cycles with 3). */
const RANGE_ALONE_M: f64 = 0.5;
const WIDE_LANE_FLOOR_CYCLES: f64 = 0.75;
const SETTLED_EPOCHS: f64 = 10;
/** A repair needs the best integers to fit within this chi-square, and the next best to be that much worse. */
const REPAIR_FIT: f64 = 12;
const REPAIR_MARGIN: f64 = 25;

export class SlipDetector {
  /** After `measure`: how far each test is from its prediction. The range is NaN where it cannot be used. */
  rangeResidualM: f64 = NaN;
  wideLaneResidualM: f64 = 0;
  private geometryFreeResidualM: f64 = 0;
  geometryFreeRateMps: f64 = 0;
  /** After a successful `solveSlip`. */
  slip1Cycles: f64 = 0;
  slip2Cycles: f64 = 0;

  readonly range: RangePredictor = new RangePredictor();
  private readonly rangeScatter: Scatter = new Scatter();
  private readonly geometryFreeScatter: Scatter = new Scatter();
  private readonly wideLaneScatter: Scatter = new Scatter();
  private geometryFreeM: f64 = 0;
  private wideLaneM: f64 = 0;
  private epochs: f64 = 0;
  private doubtfulEpochs: f64 = 0;
  private rangeSigmaM: f64 = 0;
  private geometryFreeStepSigmaM: f64 = 0;

  /** A new pass knows nothing yet of its noise. After a slip, the scatter and the trend still hold. */
  forgetNoise(intervalS: f64): void {
    this.rangeScatter.restart(0.05);
    this.geometryFreeScatter.restart(0.006 + 0.002 * intervalS);
    this.wideLaneScatter.restart(1);
    this.geometryFreeRateMps = 0;
  }

  restart(ranges: Ranges): void {
    this.geometryFreeM = ranges.geometryFreeM;
    this.wideLaneM = ranges.wideLaneM;
    this.epochs = 1;
    this.doubtfulEpochs = 0;
    this.range.restart();
    this.range.add(ranges.meanPhaseM, 1);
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
  measure(ranges: Ranges, stepS: f64): void {
    this.geometryFreeResidualM = this.geometryFreeJumpM(ranges.geometryFreeM, stepS);
    this.wideLaneResidualM = ranges.wideLaneM - this.wideLaneM;
    this.rangeResidualM = this.range.residualM(ranges.meanPhaseM, stepS);
  }

  /** `clockM` is what the ranges of all satellites missed by, and `spreadM` how much they disagree about it. */
  @inline
  judge(pair: Pair, stepS: f64, intervalS: f64, clockM: f64, spreadM: f64): Verdict {
    this.rangeResidualM = stepS > LONGEST_RANGE_STEP_S ? NaN : this.rangeResidualM - clockM;
    const belowEveryFloor =
      abs(this.geometryFreeResidualM) <= geometryFreeFloorM(stepS) &&
      abs(this.wideLaneResidualM) <= WIDE_LANE_FLOOR_CYCLES * pair.wideLaneM &&
      !(abs(this.rangeResidualM) > RANGE_ALONE_M);
    const verdict = belowEveryFloor ? Verdict.Continuous : this.weigh(pair, stepS, intervalS, spreadM);
    if (verdict === Verdict.Continuous) this.doubtfulEpochs = 0;
    return verdict;
  }

  private weigh(pair: Pair, stepS: f64, intervalS: f64, spreadM: f64): Verdict {
    this.rangeSigmaM = max(this.rangeScatter.sigma(), spreadM);
    this.geometryFreeStepSigmaM = this.geometryFreeSigmaM(stepS, intervalS);
    if (this.phasesJumped(pair, stepS)) return Verdict.Slipped;
    if (!this.wideLaneJumped(pair)) return Verdict.Continuous;
    // Multipath passes and a slip stays. Where the range vouches for the phases, only lasting trouble ends the arc.
    const vouched = abs(this.rangeResidualM) < RANGE_ALONE_M && 6 * this.rangeSigmaM < 2 * pair.wideLaneM;
    const patience = vouched ? 60 / intervalS : clamp(3 / intervalS, 1, 20);
    return ++this.doubtfulEpochs > min(patience, max(this.epochs, 2)) ? Verdict.Slipped : Verdict.DoubtfulCodes;
  }

  private wideLaneJumped(pair: Pair): bool {
    return abs(this.wideLaneResidualM) > max(WIDE_LANE_FLOOR_CYCLES * pair.wideLaneM, 4 * this.wideLaneScatter.sigma());
  }

  private phasesJumped(pair: Pair, stepS: f64): bool {
    const geometryFreeM = abs(this.geometryFreeResidualM);
    const sigmas = geometryFreeM / this.geometryFreeStepSigmaM;
    const floorM = geometryFreeFloorM(stepS);
    if (geometryFreeM > floorM + 0.005 && sigmas > 6) return true;
    // No ionosphere moves the wide lane, so these hold however rough it is, and in a burst of slips.
    if (geometryFreeM > 0.3 && abs(this.wideLaneResidualM) > 2 * pair.wideLaneM) return true;
    const rangeM = abs(this.rangeResidualM);
    if (isNaN(rangeM))
      return geometryFreeM > floorM && (sigmas > 3 || geometryFreeM > 0.15) && this.wideLaneJumped(pair);
    if (rangeM > max(RANGE_ALONE_M, 6 * this.rangeSigmaM)) return true;
    return (
      geometryFreeM > floorM && rangeM > 0.1 && sigmas > 2 && square(sigmas) + square(rangeM / this.rangeSigmaM) > 30
    );
  }

  /** After the verdict `Slipped`: true if one pair of integers, and no other, explains the jump. */
  solveSlip(pair: Pair): bool {
    if (this.epochs < SETTLED_EPOCHS || this.doubtfulEpochs > 0) return false;
    const ranged = !isNaN(this.rangeResidualM);
    const first = (this.rangeResidualM + this.geometryFreeResidualM / 2) / pair.wavelength1M;
    const second = (this.rangeResidualM - this.geometryFreeResidualM / 2) / pair.wavelength2M;
    const likelyWide = nearest(ranged ? first - second : this.wideLaneResidualM / pair.wideLaneM);
    let best: f64 = Infinity;
    let runnerUp: f64 = Infinity;
    for (let candidate = 0; candidate < 15; candidate++) {
      const wide = likelyWide + f64(candidate / 3 - 2);
      const likely = (this.geometryFreeResidualM - wide * pair.wavelength2M) / (pair.wavelength1M - pair.wavelength2M);
      const cycles1 = nearest(likely) + f64((candidate % 3) - 1);
      const misfit = this.misfit(pair, cycles1, cycles1 - wide);
      runnerUp = min(runnerUp, max(best, misfit));
      if (misfit >= best) continue;
      best = misfit;
      this.slip1Cycles = cycles1;
      this.slip2Cycles = cycles1 - wide;
    }
    // Without the range, equal slips on both signals cannot be told from a step in the ionosphere.
    if (!ranged && this.slip1Cycles === this.slip2Cycles) return false;
    return best < REPAIR_FIT && runnerUp - best > REPAIR_MARGIN;
  }

  private misfit(pair: Pair, cycles1: f64, cycles2: f64): f64 {
    const jump1M = cycles1 * pair.wavelength1M;
    const jump2M = cycles2 * pair.wavelength2M;
    const sum =
      square((this.geometryFreeResidualM - jump1M + jump2M) / max(this.geometryFreeStepSigmaM, 0.003)) +
      square((this.wideLaneResidualM - (cycles1 - cycles2) * pair.wideLaneM) / max(this.wideLaneScatter.sigma(), 0.1));
    if (isNaN(this.rangeResidualM)) return sum;
    return sum + square((this.rangeResidualM - (jump1M + jump2M) / 2) / max(this.rangeSigmaM, 0.015));
  }

  /** Lets a jump that the wide lane does not confirm widen the thresholds: the ionosphere may have turned rough. */
  learnFromJump(pair: Pair, intervalS: f64): void {
    if (!this.wideLaneJumped(pair)) this.learnFromResiduals(windowGain(intervalS));
  }

  @inline
  private learnFromResiduals(gain: f64): void {
    this.geometryFreeScatter.add(this.geometryFreeResidualM, gain);
    if (!isNaN(this.rangeResidualM)) this.rangeScatter.add(this.rangeResidualM, gain);
  }

  /** Takes in an epoch that continues the arc. `ordinary`: the residuals were neither repaired nor across a gap. */
  @inline
  accept(ranges: Ranges, stepS: f64, ordinary: bool): void {
    const gain = windowGain(stepS);
    const startGain = 1 / this.epochs;
    if (ordinary) this.learnFromResiduals(gain);
    const residualMps = this.geometryFreeJumpM(ranges.geometryFreeM, stepS) / stepS;
    this.geometryFreeRateMps += greater(startGain, lesser(0.5, 0.1 * stepS)) * residualMps;
    this.geometryFreeM = ranges.geometryFreeM;
    this.range.add(ranges.meanPhaseM, stepS);
    if (this.doubtfulEpochs > 0) return;
    this.epochs++;
    const wideLaneResidualM = ranges.wideLaneM - this.wideLaneM;
    this.wideLaneScatter.add(wideLaneResidualM, 0.5 * gain);
    this.wideLaneM += wideLaneResidualM * greater(1 / this.epochs, 0.5 * gain);
  }
}

/** The share of one epoch in a memory of a minute, or of twelve epochs if that is longer. */
function windowGain(stepS: f64): f64 {
  return lesser(stepS, 5) * (1 / 60.0);
}

/** Up to a step of 30 s, this stays below the 0.054 m of one cycle on both of GPS's signals. */
function geometryFreeFloorM(stepS: f64): f64 {
  return 0.02 + 6e-4 * stepS;
}
