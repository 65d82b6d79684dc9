import { OutlierRun } from "./outlier-run";
import { Trend } from "./trend";

/** A track's part in the calibration. It outlives an arc whose level the next one inherits. */
export class ArcCalibration {
  /** Slots in the filter; -1 until the arc is taken in. */
  offset: i32 = -1;
  bias: i32 = -1;
  rayError: i32 = -1;
  /** `phaseTec` less this is slant TEC. */
  offsetTec: f64 = NaN;
  biasTec: f64 = NaN;
  sigmaTec: f64 = NaN;
  /** Whether the satellite's or the station's bias is a published one, whether the first is, and whether both are. */
  published: bool = false;
  satellitePublished: bool = false;
  whollyPublished: bool = false;
  admittedAt: f64 = 0;
  updatedAt: f64 = 0;

  /** The offset of an arc that has ended, while it waits for the next; and that arc's last epoch. */
  parkedOffset: i32 = -1;
  parkedAt: f64 = 0;
  parkedPhaseTec: f64 = 0;
  readonly trend: Trend = new Trend();
  /** The variance that slips and gaps have added to the offset. */
  bridgedVariance: f64 = 0;

  /** Phase less code TEC in this 30-second sample, weighted in seconds at the zenith. */
  codeSum: f64 = 0;
  codeWeight: f64 = 0;
  /** The same for the samples since the last update, each weighted by its noise too. */
  windowSum: f64 = 0;
  windowWeight: f64 = 0;
  /** The last sample's mean, and the variance that was expected of it. */
  sampleTec: f64 = NaN;
  sampleVariance: f64 = 0;
  /** The last samples' squared steps over their expected variance. */
  codeScatter: f64 = 1;
  /** The last sample's variance over that of the system's typical ray at its elevation. */
  noiseFactor: f64 = 1;
  /** As `codeVariances`, from this arc's last windows alone. */
  codeVariance: f64 = 0;
  /** What the accepted windows have weighed so far, and their number. */
  levelledWeight: f64 = 0;
  acceptedCodes: i32 = 0;
  /** Whether the bias rests on this arc's codes alone. */
  biasIsNew: bool = false;
  /** The bias less the receiver's when the arc began, and the bias's sigma then. */
  firstBiasTec: f64 = NaN;
  firstBiasSigmaTec: f64 = NaN;
  /** The inverse variance with which the third frequency's level has counted so far. */
  thirdWeight: f64 = 0;
  /** The last window's residual, and the outliers that led up to it. */
  codeResidualTec: f64 = 0;
  /** A running mean of the accepted residuals. It tells a drift from a jump. */
  codeDriftTec: f64 = 0;
  readonly codeOutliers: OutlierRun = new OutlierRun();

  /** Slant TEC less the model's at the last update; NaN before the first. */
  modelResidualTec: f64 = NaN;
  /** Its square beyond the filter's own variance, held and fading. */
  misfit: f64 = 0;
  /** Only those under a calm sky count. */
  readonly modelOutliers: OutlierRun = new OutlierRun();
  /** How far the arc has been raised to keep it positive. */
  liftedTec: f64 = 0;

  /** GPS's P code less its C/A code. */
  preciseCodeSumM: f64 = 0;
  preciseCodeWeight: f64 = 0;
  /** The satellite's published bias, while it waits for that difference. */
  publishedPreciseTec: f64 = NaN;

  /** NaN until a minute at the zenith has been measured. */
  preciseCodeOffsetM(): f64 {
    return this.preciseCodeWeight < 60 ? NaN : this.preciseCodeSumM / this.preciseCodeWeight;
  }

  @inline
  addCode(phaseLessCodeTec: f64, weight: f64): void {
    this.codeSum += weight * phaseLessCodeTec;
    this.codeWeight += weight;
  }

  /** Leaves the filter, and all that was known of the level. */
  forget(): void {
    this.withdraw();
    this.parkedOffset = -1;
    this.modelResidualTec = NaN;
    this.misfit = 0;
    this.trend.restart();
    this.forgetSignals();
  }

  withdraw(): void {
    this.offset = -1;
    this.offsetTec = NaN;
    this.biasTec = NaN;
    this.sigmaTec = NaN;
  }

  /** Forgets what held for one pair of signals only. */
  forgetSignals(): void {
    this.bias = -1;
    this.windowSum = 0;
    this.windowWeight = 0;
    this.sampleTec = NaN;
    this.codeScatter = 1;
    this.codeVariance = 0;
    this.preciseCodeSumM = 0;
    this.preciseCodeWeight = 0;
    this.firstBiasTec = NaN;
    this.thirdWeight = 0;
    this.liftedTec = 0;
    this.modelOutliers.clear();
    this.forgetLevelling();
  }

  forgetLevelling(): void {
    this.levelledWeight = 0;
    this.acceptedCodes = 0;
    this.bridgedVariance = 0;
    this.codeDriftTec = 0;
    this.codeOutliers.clear();
  }
}
