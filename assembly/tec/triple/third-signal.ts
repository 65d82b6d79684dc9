import { Carriers } from "./combinations";

/** A track's third carrier, and what the three steps have made of it so far in this arc. */
export class ThirdSignal {
  /** 0 while the satellite has none. */
  signal: i32 = 0;
  readonly carriers: Carriers = new Carriers();
  isMiddle: bool = false;
  repairedCycles: f64 = 0;
  lastSeen: f64 = 0;
  /** Of the last epoch that went into `carriers`. */
  phaseTec: f64 = 0;

  /** Seconds at the zenith, and the means over them. */
  weight: f64 = 0;
  extraWideLane: f64 = 0;
  /** `laneTec` less `phaseTec`: over the arc, over the last minutes, and over the last epochs. */
  laneLevelTec: f64 = 0;
  recentLevelTec: f64 = 0;
  latestLevelTec: f64 = 0;
  /** The weighted mean square about `laneLevelTec`, and the seconds that it covers. */
  laneScatter: f64 = 0;
  durationS: f64 = 0;
  drifted: bool = false;

  fixedExtraWideLane: f64 = NaN;
  fixedWideLane: f64 = NaN;
  /** N(middle). Known only where the phases have no hardware delays. */
  fixedMiddle: f64 = NaN;
  /** `phaseTec` plus this is `tripleTec`. NaN until that can be trusted. */
  levelTec: f64 = NaN;
  /** The same level with the code bias in it, and its variance, for the calibration. It comes sooner. */
  codeLevelTec: f64 = NaN;
  codeLevelVariance: f64 = NaN;

  restart(): void {
    this.signal = 0;
    this.weight = 0;
    this.durationS = 0;
    this.repairedCycles = 0;
    this.drifted = false;
    this.unfix();
  }

  unfix(): void {
    this.fixedExtraWideLane = NaN;
    this.fixedWideLane = NaN;
    this.fixedMiddle = NaN;
    this.levelTec = NaN;
    this.codeLevelVariance = NaN;
  }
}
