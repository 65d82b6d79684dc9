import { TEC_SATELLITES } from "../../contract/constellations";
import { median } from "../../math/scalar";
import { Station } from "../station";
import { ArcFilter } from "./arc-filter";
import { ChannelBias } from "./channel-bias";
import { Continuity } from "./continuity";
import { IonosphereModel } from "./ionosphere-model";
import { RangeModel } from "./range-model";
import { COMBINATIONS, groupOf, IONOSPHERE_FREE, MAX_TRACKS, MELBOURNE_WUBBENA, Track, TrackList } from "./track";
import { VarianceFactor } from "./variance-factor";
import { WideLaneModel } from "./wide-lane-model";

export const STEP_S: f64 = 30;
/** Beyond this no line in time can bridge a gap. */
const LONGEST_GAP_S: f64 = 300;

const leadsM = new StaticArray<f64>(MAX_TRACKS);

/** The number of the filter step that an epoch belongs to. */
export function stepOf(time: f64): f64 {
  return floor((time + 0.005) / STEP_S);
}

/** A station against a base: its tracks and their float filters. */
export class Baseline {
  /** The tracks that both stations have at the current epoch. */
  readonly inView: TrackList = new TrackList();
  readonly continuity: Continuity;
  readonly range: RangeModel;
  readonly wideLane: WideLaneModel = new WideLaneModel();
  readonly ionosphere: IonosphereModel = new IonosphereModel();
  /** Makes of receiver differ by up to 3 cm a channel, nearly equally on the two carriers. */
  readonly rangeChannelBias: ChannelBias = new ChannelBias(0.03);
  readonly ionosphereChannelBias: ChannelBias = new ChannelBias(0.002);
  /** Of the geometry-free filter's ambiguities against the fixed ones. */
  readonly ionosphereMisfit: VarianceFactor = new VarianceFactor(2, 200, 1500, 0.3);
  /** The latest epoch with anything in view. */
  lastTime: f64 = NaN;
  private lastStep: f64 = NaN;
  private phaseLeadM: f64 = 0;
  private readonly tracks: StaticArray<Track> = new StaticArray<Track>(MAX_TRACKS);
  private readonly bySatellite: StaticArray<Track | null> = new StaticArray<Track | null>(TEC_SATELLITES);

  constructor(
    readonly station: Station,
    public base: Station,
    readonly spatialPrediction: bool,
  ) {
    this.range = new RangeModel(spatialPrediction);
    this.continuity = new Continuity(station.isRover);
    for (let index = 0; index < MAX_TRACKS; index++) this.tracks[index] = new Track();
  }

  get dueForStep(): bool {
    return this.inView.count > 0 && stepOf(this.lastTime) !== this.lastStep;
  }

  /** The ionosphere is as rough as the worse of its two witnesses says. */
  get ionosphereFactor(): f64 {
    return max(this.ionosphere.filter.factor.value, this.ionosphereMisfit.value);
  }

  trackOf(satellite: i32): Track | null {
    return this.bySatellite[satellite];
  }

  filter(combination: i32): ArcFilter {
    if (combination === IONOSPHERE_FREE) return this.range.filter;
    return combination === MELBOURNE_WUBBENA ? this.wideLane.filter : this.ionosphere.filter;
  }

  /** Starts cold. Both stations must have a site. */
  reset(): void {
    for (let index = 0; index < MAX_TRACKS; index++) this.close(this.tracks[index]);
    this.inView.count = 0;
    this.range.reset(this.station, this.base);
    this.wideLane.reset();
    this.ionosphere.reset(this.station, this.base);
    this.rangeChannelBias.reset();
    this.ionosphereChannelBias.reset();
    this.ionosphereMisfit.reset();
    this.lastStep = NaN;
  }

  /** Forms this epoch's single differences, and ties them to the earlier ones. */
  follow(time: f64): void {
    const inView = this.inView;
    this.gather(time);
    if (inView.count === 0) return;
    this.lastTime = time;
    this.continuity.follow(time, inView);
    let continued = 0;
    for (let index = 0; index < inView.count; index++) {
      if (!isNaN(inView.at(index).lastTime)) leadsM[continued++] = inView.at(index).phaseLeadM();
    }
    if (continued > 0) this.phaseLeadM = median(leadsM, continued);
    for (let index = 0; index < inView.count; index++) {
      const track = inView.at(index);
      if (!isNaN(track.lastTime)) continue;
      this.release(track);
      track.restart(this.phaseLeadM);
      this.continuity.start(track);
    }
  }

  /** Gives this epoch's single differences to the float filters. */
  step(): void {
    this.lastStep = stepOf(this.lastTime);
    this.station.consultTomography();
    this.base.consultTomography();
    for (let index = 0; index < MAX_TRACKS; index++) this.tracks[index].solved = false;
    for (let index = 0; index < this.inView.count; index++) {
      const track = this.inView.at(index);
      track.steps++;
      this.range.describe(track, this.station, this.base);
      this.wideLane.describe(track);
      this.ionosphere.describe(track, this.station);
    }
    for (let combination = 0; combination < COMBINATIONS; combination++) {
      this.filter(combination).advance(this.lastTime, this.tracks);
      this.filter(combination).update(this.inView);
    }
  }

  private gather(time: f64): void {
    this.inView.count = 0;
    for (let index = 0; index < MAX_TRACKS; index++) {
      if (time - this.tracks[index].lastTime > LONGEST_GAP_S) this.close(this.tracks[index]);
    }
    for (let index = 0; index < this.station.count; index++) {
      const ray = this.station.rays[index];
      const baseRay = this.base.rayTo(ray.satellite);
      if (baseRay === null || !ray.carriers.equals(baseRay.carriers)) continue;
      const group = groupOf(ray, baseRay);
      let track = this.bySatellite[ray.satellite];
      if (track === null) track = this.freeTrack();
      if (track === null) continue;
      if (track.satellite < 0 || track.group !== group || !track.carriers.equals(ray.carriers)) track.open(ray, group);
      this.bySatellite[ray.satellite] = track;
      track.attach(ray, baseRay);
      this.inView.add(track);
    }
  }

  private freeTrack(): Track | null {
    for (let index = 0; index < MAX_TRACKS; index++) if (this.tracks[index].satellite < 0) return this.tracks[index];
    return null;
  }

  private release(track: Track): void {
    for (let combination = 0; combination < COMBINATIONS; combination++) this.filter(combination).release(track);
  }

  private close(track: Track): void {
    if (track.satellite < 0) return;
    this.release(track);
    this.bySatellite[track.satellite] = null;
    track.satellite = -1;
    track.lastTime = NaN;
  }
}
