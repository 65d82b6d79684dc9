// Dai's first procedure. At every epoch, each track's biases are predicted as lines in time, which carries its
// integers from one epoch to the next, finds slips, and repairs them where the integers are beyond doubt.
import { median, square } from "../../math/scalar";
import { Vector } from "../../math/vector";
import { Ray } from "../range/ray";
import { Jump } from "./jump";
import { OffsetFit } from "./offset-fit";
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
/** A squared, normalised jump that calls for a closer look. */
const SUSPECT: f64 = 16;

const fit = new OffsetFit();
const jump = new Jump();
const changesM = new StaticArray<f64>(MAX_TRACKS);
/** By index of the track: whether it takes part in `fit`. */
const inFit = new StaticArray<bool>(MAX_TRACKS);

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

  /** Updates the lines. A track whose arc cannot be continued is left with NaN for its `lastTime`. */
  follow(time: f64, tracks: TrackList): void {
    this.time = time;
    this.chooseWitnesses(tracks);
    let anchored = this.fitCommonTerms(tracks);
    while (anchored && this.dropWorst(tracks)) anchored = this.fitCommonTerms(tracks);
    for (let index = 0; index < tracks.count; index++) {
      const track = tracks.at(index);
      if (isNaN(track.lastTime)) continue;
      if (anchored && this.mend(track, inFit[index])) this.extend(track);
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

  private ionosphereIsSteady(track: Track): bool {
    return square(this.ionosphereJumpM(track)) < SUSPECT * this.ionosphereVariance(track);
  }

  private ownRangeVariance(track: Track): f64 {
    return track.rangeLine.expectedVariance * this.rangeFactor.value;
  }

  private expect(track: Track): void {
    const elapsedS = this.time - track.lastTime;
    const low = track.lowness;
    const turnM = this.moves ? SKY_TURN_RAD_S * this.anchorSigmaM * sqrt(elapsedS) : 0;
    const bend = this.moves ? 0 : RANGE_BEND_MPS * low;
    track.rangeLine.expect(elapsedS, RANGE_NOISE_M * low, RANGE_WALK_M * low + turnM, bend);
    track.ionosphereLine.expect(elapsedS, IONOSPHERE_NOISE_M * low, IONOSPHERE_WALK_M * low, IONOSPHERE_BEND_MPS * low);
  }

  /** The fit leaves out the tracks whose geometry-free phase jumps, unless most do: then it is the ionosphere. */
  private chooseWitnesses(tracks: TrackList): void {
    let steadyLessJumpy = 0;
    for (let index = 0; index < tracks.count; index++) {
      const track = tracks.at(index);
      if (!isNaN(track.lastTime)) this.expect(track);
      inFit[index] = !isNaN(track.lastTime) && !track.broken;
      if (inFit[index]) steadyLessJumpy += this.ionosphereIsSteady(track) ? 1 : -1;
    }
    for (let index = 0; index < tracks.count && steadyLessJumpy > 0; index++) {
      inFit[index] = inFit[index] && this.ionosphereIsSteady(tracks.at(index));
    }
  }

  /** Fits the receivers' clock, and a rover's offset. False if no track takes part. */
  private fitCommonTerms(tracks: TrackList): bool {
    let count = 0;
    for (let index = 0; index < tracks.count; index++) {
      if (inFit[index]) changesM[count++] = this.rangeChangeM(tracks.at(index));
    }
    fit.begin(this.moves, count > 0 ? median(changesM, count) : 0);
    for (let index = 0; index < tracks.count; index++) {
      const track = tracks.at(index);
      if (inFit[index])
        fit.observe((track.ray as Ray).direction, this.rangeChangeM(track), this.ownRangeVariance(track));
    }
    fit.copyOffsetTo(this.offset);
    this.offsetSigmaM = sqrt(fit.offsetVariance);
    this.clockM = fit.clockM;
    return count > 0;
  }

  /** Sets `jump` to what it is when the track is left out of the fit. */
  private examine(track: Track, isInFit: bool): void {
    const residualM = fit.residualM((track.ray as Ray).direction, this.rangeChangeM(track));
    const own = this.ownRangeVariance(track);
    const redundancy = isInFit ? max(1 - fit.fittedVariance / own, 1e-9) : 1;
    jump.rangeM = residualM / redundancy;
    jump.rangeVariance = isInFit ? own / redundancy : own + fit.fittedVariance;
    jump.ionosphereM = this.ionosphereJumpM(track);
    jump.ionosphereVariance = this.ionosphereVariance(track);
  }

  private dropWorst(tracks: TrackList): bool {
    let worst = -1;
    let worstMisfit = SUSPECT;
    for (let index = 0; index < tracks.count; index++) {
      if (!inFit[index]) continue;
      this.examine(tracks.at(index), true);
      const misfit = square(jump.rangeM) / jump.rangeVariance;
      if (misfit <= worstMisfit) continue;
      worst = index;
      worstMisfit = misfit;
    }
    if (worst >= 0) inFit[worst] = false;
    return worst >= 0;
  }

  /** True if the track goes on, as it is or repaired. */
  private mend(track: Track, isInFit: bool): bool {
    this.examine(track, isInFit);
    if (isInFit && this.ionosphereIsSteady(track)) return true;
    jump.search(track.carriers);
    if (!jump.isSure) return !track.broken && jump.isHarmless;
    track.repair(jump.n1, jump.n1 - jump.wideLane);
    this.examine(track, isInFit);
    return true;
  }

  /** Call it after `mend`. */
  private extend(track: Track): void {
    const elapsedS = this.time - track.lastTime;
    const roughness = square(jump.ionosphereM) / track.ionosphereLine.expectedVariance;
    track.roughness.add(roughness);
    this.ionosphereFactor.add(roughness);
    const othersCanTell = jump.rangeVariance < 1;
    if (othersCanTell) this.rangeFactor.add((this.rangeFactor.value * square(jump.rangeM)) / jump.rangeVariance);
    track.rangeLine.update(elapsedS, this.rangeBiasM(track));
    track.ionosphereLine.update(elapsedS, track.geometryFreeM);
    track.lastTime = this.time;
  }
}
