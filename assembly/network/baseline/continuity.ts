// Dai's first procedure. At every epoch, each satellite's biases are predicted as lines in time, which carries its
// integers from one epoch to the next, finds slips, and repairs them where the integers are unambiguous.
import { median, square } from "../../math/scalar";
import { Vector } from "../../math/vector";
import { StationRay } from "../range/station-ray";
import { OffsetFit } from "./offset-fit";
import { MAX_SATELLITES, SingleDifference, SingleDifferences } from "./single-difference";
import { SlipSearch } from "./slip-search";
import { VarianceFactor } from "./variance-factor";

// The lines' models in the zenith. Their scale is learned from the data.
const RANGE_NOISE_M: f64 = 0.005;
const RANGE_WALK_M: f64 = 0.0006;
const RANGE_RATE_WALK_MPS: f64 = 4e-6;
const RANGE_START_MPS: f64 = 0.004;
const IONOSPHERE_NOISE_M: f64 = 0.002;
const IONOSPHERE_WALK_M: f64 = 0.0003;
const IONOSPHERE_RATE_WALK_MPS: f64 = 1.5e-5;
const IONOSPHERE_START_MPS: f64 = 0.002;
/** How fast a line of sight turns, and with it the effect of an error in a rover's position. */
const SKY_TURN_RAD_S: f64 = 1.2e-4;
/** A squared, normalised jump that calls for a closer look. */
const OUTLIER_CHI_SQUARE: f64 = 16;

const NO_GAP_S: f64 = 60;

const fit = new OffsetFit();
const jump = new SlipSearch();
const changesM = new StaticArray<f64>(MAX_SATELLITES);
/** By index of the satellite: whether it takes part in `fit`. */
const inFit = new StaticArray<bool>(MAX_SATELLITES);

export class Continuity {
  /** The station's offset from its site, from the change in the phases; zero unless it is a rover. */
  readonly offset: Vector = new Vector();
  offsetSigmaM: f64 = 0;
  /** How far off the position may be that the lines are tied to. */
  anchorSigmaM: f64 = 0;
  private time: f64 = 0;
  private clockM: f64 = 0;
  private readonly rangeFactor: VarianceFactor = new VarianceFactor(2, 20, 300, 0.2);
  private readonly ionosphereFactor: VarianceFactor = new VarianceFactor(4, 10, 200, 0.2);

  constructor(private readonly moves: bool) {}

  /** Updates the lines. A satellite whose arc cannot be continued is left with NaN for its `lastTime`. */
  follow(time: f64, singles: SingleDifferences): void {
    this.time = time;
    this.selectForFit(singles);
    let anchored = this.fitCommonTerms(singles);
    while (anchored && this.dropWorst(singles)) anchored = this.fitCommonTerms(singles);
    for (let index = 0; index < singles.count; index++) {
      const single = singles.at(index);
      if (isNaN(single.lastTime)) continue;
      if (anchored && this.repairSlip(single, inFit[index])) {
        this.extend(single);
        continue;
      }
      if (time - single.lastTime <= NO_GAP_S) single.jumped = true;
      single.lastTime = NaN;
    }
  }

  /** Starts the lines of a new arc, after `follow`. */
  start(single: SingleDifference): void {
    const noiseFactor = single.noiseFactor;
    single.rangeLine.start(this.rangeBiasM(single), RANGE_NOISE_M * noiseFactor, this.moves ? 0 : RANGE_START_MPS);
    single.ionosphereLine.start(single.geometryFreeM, IONOSPHERE_NOISE_M * noiseFactor, IONOSPHERE_START_MPS);
    single.lastTime = this.time;
  }

  /** Ties the lines to a better estimate of the current offset. */
  anchor(singles: SingleDifferences, offset: Vector, sigmaM: f64): void {
    for (let index = 0; index < singles.count; index++) {
      const direction = (singles.at(index).ray as StationRay).direction;
      singles.at(index).rangeLine.value += direction.dot(offset) - direction.dot(this.offset);
    }
    this.offset.copy(offset);
    this.offsetSigmaM = 0;
    this.anchorSigmaM = sigmaM;
  }

  private rangeBiasM(single: SingleDifference): f64 {
    return single.ionosphereFreeM - this.clockM + (single.ray as StationRay).direction.dot(this.offset);
  }

  private rangeChangeM(single: SingleDifference): f64 {
    return single.ionosphereFreeM - single.rangeLine.valueAfter(this.time - single.lastTime);
  }

  private ionosphereJumpM(single: SingleDifference): f64 {
    return single.geometryFreeM - single.ionosphereLine.valueAfter(this.time - single.lastTime);
  }

  private ionosphereVariance(single: SingleDifference): f64 {
    return single.ionosphereLine.expectedVariance * max(this.ionosphereFactor.value, single.roughness.value);
  }

  private ionosphereIsSteady(single: SingleDifference): bool {
    return square(this.ionosphereJumpM(single)) < OUTLIER_CHI_SQUARE * this.ionosphereVariance(single);
  }

  private ownRangeVariance(single: SingleDifference): f64 {
    return single.rangeLine.expectedVariance * this.rangeFactor.value;
  }

  private expect(single: SingleDifference): void {
    const elapsedS = this.time - single.lastTime;
    const scale = single.noiseFactor;
    const turnM = this.moves ? SKY_TURN_RAD_S * this.anchorSigmaM * sqrt(elapsedS) : 0;
    const rateWalk = this.moves ? 0 : RANGE_RATE_WALK_MPS * scale;
    single.rangeLine.expect(elapsedS, RANGE_NOISE_M * scale, RANGE_WALK_M * scale + turnM, rateWalk);
    single.ionosphereLine.expect(
      elapsedS,
      IONOSPHERE_NOISE_M * scale,
      IONOSPHERE_WALK_M * scale,
      IONOSPHERE_RATE_WALK_MPS * scale,
    );
  }

  /** The fit leaves out the satellites whose geometry-free phase jumps, unless most do: then it is the ionosphere. */
  private selectForFit(singles: SingleDifferences): void {
    let steadyMajority = 0;
    for (let index = 0; index < singles.count; index++) {
      const single = singles.at(index);
      if (!isNaN(single.lastTime)) this.expect(single);
      inFit[index] = !isNaN(single.lastTime) && !single.broken;
      if (inFit[index]) steadyMajority += this.ionosphereIsSteady(single) ? 1 : -1;
    }
    for (let index = 0; index < singles.count && steadyMajority > 0; index++) {
      inFit[index] = inFit[index] && this.ionosphereIsSteady(singles.at(index));
    }
  }

  /** Fits the receivers' clock, and a rover's offset. False if no satellite takes part. */
  private fitCommonTerms(singles: SingleDifferences): bool {
    let count = 0;
    for (let index = 0; index < singles.count; index++) {
      if (inFit[index]) changesM[count++] = this.rangeChangeM(singles.at(index));
    }
    fit.begin(this.moves, count > 0 ? median(changesM, count) : 0);
    for (let index = 0; index < singles.count; index++) {
      const single = singles.at(index);
      if (inFit[index])
        fit.observe((single.ray as StationRay).direction, this.rangeChangeM(single), this.ownRangeVariance(single));
    }
    fit.copyOffsetTo(this.offset);
    this.offsetSigmaM = sqrt(fit.offsetVariance);
    this.clockM = fit.clockM;
    return count > 0;
  }

  /** Sets `jump` to what it is when the satellite is left out of the fit. */
  private examine(single: SingleDifference, isInFit: bool): void {
    const residualM = fit.residualM((single.ray as StationRay).direction, this.rangeChangeM(single));
    const own = this.ownRangeVariance(single);
    const redundancy = isInFit ? max(1 - fit.fittedVariance / own, 1e-9) : 1;
    jump.rangeM = residualM / redundancy;
    jump.rangeVariance = isInFit ? own / redundancy : own + fit.fittedVariance;
    jump.ionosphereM = this.ionosphereJumpM(single);
    jump.ionosphereVariance = this.ionosphereVariance(single);
  }

  private dropWorst(singles: SingleDifferences): bool {
    let worst = -1;
    let worstMisfit = OUTLIER_CHI_SQUARE;
    for (let index = 0; index < singles.count; index++) {
      if (!inFit[index]) continue;
      this.examine(singles.at(index), true);
      const misfit = square(jump.rangeM) / jump.rangeVariance;
      if (misfit <= worstMisfit) continue;
      worst = index;
      worstMisfit = misfit;
    }
    if (worst >= 0) inFit[worst] = false;
    return worst >= 0;
  }

  /** True if the satellite goes on, as it is or repaired. */
  private repairSlip(single: SingleDifference, isInFit: bool): bool {
    const previousN1 = single.slip1;
    const previousWideLane = single.slip1 - single.slip2;
    single.slip1 = single.slip2 = 0;
    this.examine(single, isInFit);
    if (isInFit && this.ionosphereIsSteady(single)) return true;
    jump.search(single.carriers);
    if (!jump.isUnambiguous) return !single.broken && jump.isNoSlip;
    // The same slip twice running is a wrong rate: a young line has taken a real slip for its trend.
    const isSlip = jump.n1 !== 0 || jump.wideLane !== 0;
    if (isSlip && jump.n1 === previousN1 && jump.wideLane === previousWideLane) return false;
    single.repair(jump.n1, jump.n1 - jump.wideLane);
    this.examine(single, isInFit);
    return true;
  }

  /** Call it after `repairSlip`. */
  private extend(single: SingleDifference): void {
    const elapsedS = this.time - single.lastTime;
    const roughness = square(jump.ionosphereM) / single.ionosphereLine.expectedVariance;
    single.roughness.add(roughness);
    this.ionosphereFactor.add(roughness);
    const isRedundant = jump.rangeVariance < 1;
    if (isRedundant) this.rangeFactor.add((this.rangeFactor.value * square(jump.rangeM)) / jump.rangeVariance);
    single.rangeLine.update(elapsedS, this.rangeBiasM(single));
    single.ionosphereLine.update(elapsedS, single.geometryFreeM);
    single.lastTime = this.time;
  }
}
