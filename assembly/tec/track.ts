import { SATELLITES_PER_SYSTEM, TEC_SATELLITES } from "../contract/constellations";
import * as layout from "../contract/layout";
import { lesser, square } from "../math/scalar";
import { ArcCalibration } from "./calibration/arc-calibration";
import { Handover } from "./handover";
import { HatchFilter } from "./hatch";
import { Look } from "./look";
import { epoch } from "./measurements";
import { ArcMultipath } from "./multipath/arc-multipath";
import { Pair, Ranges } from "./pair";
import { PairChoice } from "./pair-choice";
import { RangeModel } from "./range-model";
import { Roti } from "./roti";
import { SlipDetector } from "./slips/detector";
import { Ambiguities } from "./sunehra";
import { ThirdSignal } from "./triple/third-signal";

const smoothed = new Ranges();
/** A carrier this noisy halves the weight of its epoch. */
const NOISY_PHASE_CYCLES: f64 = 0.03;

/** All that is known of one satellite. */
export class Track {
  readonly satellite: i32;
  readonly system: i32;
  readonly choice: PairChoice = new PairChoice();
  readonly pair: Pair = new Pair();
  /** With slips repaired, and with clock steps that moved the codes alone taken out. */
  readonly ranges: Ranges = new Ranges();
  readonly model: RangeModel = new RangeModel();
  readonly slips: SlipDetector = new SlipDetector();
  readonly handover: Handover = new Handover();
  readonly hatch: HatchFilter = new HatchFilter();
  readonly ambiguities: Ambiguities = new Ambiguities();
  readonly look: Look = new Look();
  readonly roti: Roti = new Roti();
  readonly multipath: ArcMultipath = new ArcMultipath();
  readonly third: ThirdSignal = new ThirdSignal();
  readonly calibration: ArcCalibration = new ArcCalibration();

  inArc: bool = false;
  arc: i32 = 0;
  arcStart: f64 = -Infinity;
  lastSeen: f64 = -Infinity;
  /** The first signal's code at `lastSeen`, as the receiver gave it. */
  lastCodeM: f64 = 0;
  epochs: f64 = 0;
  private cn1: f64 = NaN;
  private cn2: f64 = NaN;
  /** False while this epoch's codes disagree with the phases. */
  codesTrusted: bool = true;
  repairs: i32 = 0;
  repaired1Cycles: f64 = 0;
  repaired2Cycles: f64 = 0;
  codeStepsM: f64 = 0;
  /** Makes `phaseTec` start at the first code TEC, which keeps it short to print. */
  phaseConstantTec: f64 = 0;
  /** Of the arc's last accepted epoch. */
  phaseTec: f64 = 0;
  highestSinElevation: f64 = NaN;

  constructor(satellite: i32) {
    this.satellite = satellite;
    this.system = satellite / SATELLITES_PER_SYSTEM;
  }

  @inline
  readRanges(): void {
    const first = this.choice.first;
    const second = this.choice.second;
    const ranges = this.ranges;
    ranges.code1M = epoch[first + layout.MEAS_CODE_M] - this.codeStepsM;
    ranges.code2M = epoch[second + layout.MEAS_CODE_M] - this.codeStepsM;
    ranges.phase1M = (epoch[first + layout.MEAS_PHASE_CYCLES] - this.repaired1Cycles) * this.pair.wavelength1M;
    ranges.phase2M = (epoch[second + layout.MEAS_PHASE_CYCLES] - this.repaired2Cycles) * this.pair.wavelength2M;
    ranges.combine(this.pair);
    this.cn1 = epoch[first + layout.MEAS_CN0];
    this.cn2 = epoch[second + layout.MEAS_CN0];
  }

  /** The weaker signal's strength in dB-Hz, of those that are known. */
  cn0(): f64 {
    const weaker = lesser(this.cn1 > 0 ? this.cn1 : Infinity, this.cn2 > 0 ? this.cn2 : Infinity);
    return weaker < 100 ? weaker : NaN;
  }

  @inline
  codeTec(): f64 {
    return (this.ranges.code2M - this.ranges.code1M) * this.pair.tecPerMetre;
  }

  /** This epoch's weight: 1 at the zenith with a clean carrier. */
  @inline
  weight(): f64 {
    const noise = epoch[this.choice.second + layout.MEAS_PHASE_SIGMA_CYCLES] * (1 / NOISY_PHASE_CYCLES);
    return square(this.look.quality) / (noise > 0 ? 1 + square(lesser(noise, 10)) : 1);
  }

  /** Also leaves N1 and N2 in `ambiguities`. */
  levelledTec(): f64 {
    this.hatch.smooth(this.ranges, smoothed);
    this.ambiguities.solve(this.pair, smoothed);
    return this.ambiguities.tec(this.pair, this.ranges);
  }

  /** NaN until the calibration has taken the arc in. */
  @inline
  slantTec(): f64 {
    return this.phaseTec - this.calibration.offsetTec;
  }
}

class TrackList {
  count: i32 = 0;
  readonly tracks: StaticArray<Track>;

  constructor(capacity: i32) {
    this.tracks = new StaticArray<Track>(capacity);
  }
}

/** The satellites seen so far, in the order of their first sighting. */
export const seen = new TrackList(TEC_SATELLITES);
/** One more than each satellite's place among them. */
const places = new StaticArray<i32>(TEC_SATELLITES);

/** Most satellites never appear, so a track is made at the first sight. The memory for all is there from the start. */
export function trackOf(satellite: i32): Track {
  if (places[satellite] === 0) {
    seen.tracks[seen.count++] = new Track(satellite);
    places[satellite] = seen.count;
  }
  return seen.tracks[places[satellite] - 1];
}

/** The tracks that have a pair in this epoch, by satellite. */
export const visible = new TrackList(layout.MAX_ROWS);
