import { filter } from "./states";

/** A bias with a larger variance than this has not been learned yet. */
const UNLEARNED_VARIANCE: f64 = 50;

/** A track's part in the calibration. */
export class ArcCalibration {
  /** Slots in the filter; -1 until the arc is taken in. */
  offset: i32 = -1;
  bias: i32 = -1;
  /** `phaseTec` less this is slant TEC. */
  offsetTec: f64 = NaN;
  biasTec: f64 = NaN;
  sigmaTec: f64 = NaN;
  /** Whether the satellite's or the station's bias is a published one, whether the first is, and whether both are. */
  published: bool = false;
  satellitePublished: bool = false;
  whollyPublished: bool = false;

  /** Whether its phase has been compared with the model yet. */
  modelled: bool = false;
  admittedAt: f64 = 0;
  updatedAt: f64 = 0;
  /** Phase less code TEC since the last update, weighted in seconds at the zenith. */
  codeSum: f64 = 0;
  codeWeight: f64 = 0;
  /** What the arc's accepted codes have weighed so far, and how many means of them there were. */
  levelledWeight: f64 = 0;
  acceptedCodes: i32 = 0;
  /** How far the arc has been raised to keep it positive. */
  liftedTec: f64 = 0;
  /** As `codeVariances`, from this arc's last codes alone. */
  codeVariance: f64 = 0;
  /** GPS's P code less its C/A code. */
  preciseCodeSumM: f64 = 0;
  preciseCodeWeight: f64 = 0;
  /** The satellite's published bias, while it waits for that difference. */
  publishedPreciseTec: f64 = NaN;
  /** Updates in a row, signed, at which the codes or the model disagreed strongly. */
  codeOutliers: i32 = 0;
  modelOutliers: i32 = 0;
  /** The jump in the bias that would explain the last outlier. */
  suspectedJumpTec: f64 = 0;
  /** The variance that slips have added to the offset. */
  bridgedVariance: f64 = 0;

  /** NaN until a minute at the zenith has been measured. */
  preciseCodeOffsetM(): f64 {
    return this.preciseCodeWeight < 60 ? NaN : this.preciseCodeSumM / this.preciseCodeWeight;
  }

  hasLearnedBias(): bool {
    return filter.variance(this.bias) < UNLEARNED_VARIANCE;
  }

  @inline
  addCode(phaseLessCodeTec: f64, weight: f64): void {
    this.codeSum += weight * phaseLessCodeTec;
    this.codeWeight += weight;
  }

  forget(): void {
    this.offset = -1;
    this.bias = -1;
    this.offsetTec = NaN;
    this.biasTec = NaN;
    this.sigmaTec = NaN;
    this.modelled = false;
    this.levelledWeight = 0;
    this.acceptedCodes = 0;
    this.liftedTec = 0;
    this.codeVariance = 0;
    this.codeOutliers = 0;
    this.modelOutliers = 0;
    this.bridgedVariance = 0;
  }

  forgetCodes(): void {
    this.codeSum = 0;
    this.codeWeight = 0;
    this.preciseCodeSumM = 0;
    this.preciseCodeWeight = 0;
  }
}
