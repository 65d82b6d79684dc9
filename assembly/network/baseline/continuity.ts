// Dai's first procedure. At every epoch, each track's biases are predicted as lines in time, which carries its
// integers from one epoch to the next, finds slips, and repairs them where the integers are beyond doubt.
import { Kalman } from "../../math/kalman";
import { median, square } from "../../math/scalar";
import { Vector } from "../../math/vector";
import { Ray } from "../range/ray";
import { MAX_TRACKS, Track, TrackList } from "./track";
import { VarianceFactor } from "./variance-factor";

// The lines' models in the zenith. Their scale is learned from the data.
const RANGE_NOISE_M: f64 = 0.005;
const RANGE_WALK_M: f64 = 0.0006;
const RANGE_BEND_MPS: f64 = 4e-6;
const RANGE_START_MPS: f64 = 0.004;
const IONOSPHERE_NOISE_M: f64 = 0.002;
const IONOSPHERE_WALK_M: f64 = 0.0003;
const IONOSPHERE_BEND_MPS: f64 = 1.5e-5;
const IONOSPHERE_START_MPS: f64 = 0.002;
/** How fast a line of sight turns, and with it the effect of an error in a rover's position. */
const SKY_TURN_RAD_S: f64 = 1.2e-4;
const UNKNOWN_M: f64 = 100;

// Limits on squared, normalised misfits.
const SUSPECT: f64 = 16;
const REPAIR_FITS: f64 = 14;
const REPAIR_MARGIN: f64 = 14;
/** Smaller jumps that resemble no slip are multipath, a new ephemeris or the ionosphere. */
const HARMLESS_M: f64 = 0.15;
/** Among those, the only slip is of one cycle on both carriers, and it moves the range by 10 cm. */
const STEADY_RANGE_M: f64 = 0.04;

const CLOCK = 3;
const fit = new Kalman(4);
const values = new StaticArray<f64>(MAX_TRACKS);
const trusted = new StaticArray<bool>(MAX_TRACKS);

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
  /** Set by `examine`: one track against the others. */
  private rangeJumpM: f64 = 0;
  private rangeVariance: f64 = 0;

  constructor(private readonly moves: bool) {}

  /** Updates the lines. A track whose arc cannot be continued is left with NaN for its `lastTime`. */
  follow(time: f64, tracks: TrackList): void {
    this.time = time;
    for (let index = 0; index < tracks.count; index++) trusted[index] = this.expect(tracks.at(index));
    let anchored = this.fitCommonTerms(tracks);
    while (anchored && this.distrustWorst(tracks)) anchored = this.fitCommonTerms(tracks);
    for (let index = 0; index < tracks.count; index++) {
      const track = tracks.at(index);
      if (isNaN(track.lastTime)) continue;
      if (anchored && this.mend(track, trusted[index])) this.extend(track);
      else track.lastTime = NaN;
    }
  }

  /** Starts the lines of a new arc, after `follow`. */
  start(track: Track): void {
    const lowness = track.lowness;
    track.rangeLine.start(this.rangeBiasM(track), RANGE_NOISE_M * lowness, this.moves ? 0 : RANGE_START_MPS);
    track.ionosphereLine.start(track.geometryFreeM, IONOSPHERE_NOISE_M * lowness, IONOSPHERE_START_MPS);
    track.lastTime = this.time;
  }

  /** Ties the lines to a better estimate of the current offset. */
  anchor(tracks: TrackList, offset: Vector, sigmaM: f64): void {
    for (let index = 0; index < tracks.count; index++) {
      const direction = (tracks.at(index).ray as Ray).direction;
      tracks.at(index).rangeLine.value += direction.dot(offset) - direction.dot(this.offset);
    }
    this.offset.copy(offset);
    this.offsetSigmaM = 0;
    this.anchorSigmaM = sigmaM;
  }

  private rangeBiasM(track: Track): f64 {
    return track.ionosphereFreeM - this.clockM + (track.ray as Ray).direction.dot(this.offset);
  }

  private rangeChangeM(track: Track): f64 {
    return track.ionosphereFreeM - track.rangeLine.valueAfter(this.time - track.lastTime);
  }

  private ionosphereJumpM(track: Track): f64 {
    return track.geometryFreeM - track.ionosphereLine.valueAfter(this.time - track.lastTime);
  }

  private ionosphereVariance(track: Track): f64 {
    return track.ionosphereLine.expectedVariance * max(this.ionosphereFactor.value, track.roughness.value);
  }

  /** Predicts the lines. True if nothing speaks against the track's continuity so far. */
  private expect(track: Track): bool {
    const elapsedS = this.time - track.lastTime;
    if (isNaN(elapsedS)) return false;
    const lowness = track.lowness;
    const turnM = this.moves ? SKY_TURN_RAD_S * this.anchorSigmaM * sqrt(elapsedS) : 0;
    const bend = this.moves ? 0 : RANGE_BEND_MPS * lowness;
    track.rangeLine.expect(elapsedS, RANGE_NOISE_M * lowness, RANGE_WALK_M * lowness + turnM, bend);
    track.ionosphereLine.expect(
      elapsedS,
      IONOSPHERE_NOISE_M * lowness,
      IONOSPHERE_WALK_M * lowness,
      IONOSPHERE_BEND_MPS * lowness,
    );
    return !track.broken && square(this.ionosphereJumpM(track)) < SUSPECT * this.ionosphereVariance(track);
  }

  /** Fits the receivers' clock, and a rover's offset, to the trusted tracks. False if there are none. */
  private fitCommonTerms(tracks: TrackList): bool {
    let count = 0;
    for (let index = 0; index < tracks.count; index++) {
      if (trusted[index]) values[count++] = this.rangeChangeM(tracks.at(index));
    }
    fit.clear();
    for (let axis = 0; axis < 3; axis++) fit.add(0, this.moves ? square(UNKNOWN_M) : 0);
    fit.add(count > 0 ? median(values, count) : 0, square(UNKNOWN_M));
    for (let index = 0; index < tracks.count; index++) {
      const track = tracks.at(index);
      if (trusted[index]) fit.update(this.residualM(track), track.rangeLine.expectedVariance * this.rangeFactor.value);
    }
    this.clockM = fit.state[CLOCK];
    this.offset.set(fit.state[0], fit.state[1], fit.state[2]);
    this.offsetSigmaM = sqrt(fit.variance(0) + fit.variance(1) + fit.variance(2));
    return count > 0;
  }

  private residualM(track: Track): f64 {
    const direction = (track.ray as Ray).direction;
    fit.begin();
    fit.term(CLOCK, 1);
    if (this.moves) {
      fit.term(0, -direction.x);
      fit.term(1, -direction.y);
      fit.term(2, -direction.z);
    }
    return this.rangeChangeM(track) - fit.predict();
  }

  /** The track's jump in the ionosphere-free phase, as it is when the track is left out of the fit. */
  private examine(track: Track, inFit: bool): void {
    const residualM = this.residualM(track);
    const own = track.rangeLine.expectedVariance * this.rangeFactor.value;
    const redundancy = inFit ? max(1 - fit.predictedVariance / own, 1e-9) : 1;
    this.rangeJumpM = residualM / redundancy;
    this.rangeVariance = inFit ? own / redundancy : own + fit.predictedVariance;
  }

  private distrustWorst(tracks: TrackList): bool {
    let worst = -1;
    let worstMisfit = SUSPECT;
    for (let index = 0; index < tracks.count; index++) {
      if (!trusted[index]) continue;
      this.examine(tracks.at(index), true);
      const misfit = square(this.rangeJumpM) / this.rangeVariance;
      if (misfit <= worstMisfit) continue;
      worst = index;
      worstMisfit = misfit;
    }
    if (worst >= 0) trusted[worst] = false;
    return worst >= 0;
  }

  /** True if the track goes on, as it is or repaired. */
  private mend(track: Track, isTrusted: bool): bool {
    this.examine(track, isTrusted);
    if (isTrusted) return true;
    const ionosphereJumpM = this.ionosphereJumpM(track);
    const unslipped = this.misfit(track, 0, 0);
    const carriers = track.carriers;
    const wideSlip = nearest(
      (this.rangeJumpM - (ionosphereJumpM * carriers.narrowLaneM) / carriers.geometryFreeBiasM(1, 0)) /
        carriers.wideLaneM,
    );
    let best: f64 = Infinity;
    let second: f64 = Infinity;
    let bestN1 = 0.0;
    let bestWide = 0.0;
    for (let wide = wideSlip - 2; wide <= wideSlip + 2; wide++) {
      const centre = nearest(this.likeliestN1(track, wide));
      for (let n1 = centre - 1; n1 <= centre + 1; n1++) {
        const misfit = this.misfit(track, n1, wide);
        second = min(second, max(misfit, best));
        if (!(misfit < best)) continue;
        best = misfit;
        bestN1 = n1;
        bestWide = wide;
      }
    }
    if (best < REPAIR_FITS && second > best + REPAIR_MARGIN) {
      track.repair(bestN1, bestN1 - bestWide);
      this.examine(track, false);
      return true;
    }
    const harmless = max(abs(this.rangeJumpM), abs(ionosphereJumpM)) < HARMLESS_M;
    const clear = unslipped === best && second > best + REPAIR_MARGIN;
    const rangeIsSteady = square(this.rangeJumpM) < max(square(STEADY_RANGE_M), 9 * this.rangeVariance);
    return !track.broken && harmless && (clear || (rangeIsSteady && unslipped < best + REPAIR_MARGIN));
  }

  private likeliestN1(track: Track, wide: f64): f64 {
    const carriers = track.carriers;
    const ionosphereStepM = carriers.geometryFreeBiasM(1, 0);
    const rangeWeight = carriers.narrowLaneM / this.rangeVariance;
    const ionosphereWeight = ionosphereStepM / this.ionosphereVariance(track);
    const rangeM = this.rangeJumpM - carriers.ionosphereFreeBiasM(0, wide);
    const ionosphereM = this.ionosphereJumpM(track) - carriers.geometryFreeBiasM(0, wide);
    return (
      (rangeWeight * rangeM + ionosphereWeight * ionosphereM) /
      (rangeWeight * carriers.narrowLaneM + ionosphereWeight * ionosphereStepM)
    );
  }

  private misfit(track: Track, n1: f64, wide: f64): f64 {
    const rangeM = this.rangeJumpM - track.carriers.ionosphereFreeBiasM(n1, wide);
    const ionosphereM = this.ionosphereJumpM(track) - track.carriers.geometryFreeBiasM(n1, wide);
    return square(rangeM) / this.rangeVariance + square(ionosphereM) / this.ionosphereVariance(track);
  }

  private extend(track: Track): void {
    const elapsedS = this.time - track.lastTime;
    const roughness = square(this.ionosphereJumpM(track)) / track.ionosphereLine.expectedVariance;
    track.roughness.add(roughness);
    this.ionosphereFactor.add(roughness);
    if (this.rangeVariance < 1)
      this.rangeFactor.add((this.rangeFactor.value * square(this.rangeJumpM)) / this.rangeVariance);
    track.rangeLine.update(elapsedS, this.rangeBiasM(track));
    track.ionosphereLine.update(elapsedS, track.geometryFreeM);
    track.lastTime = this.time;
  }
}
