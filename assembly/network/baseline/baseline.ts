import { GLONASS, TEC_SATELLITES } from "../../contract/constellations";
import { FIX_FLOAT, FIX_FULL } from "../../contract/network-layout";
import { median } from "../../math/scalar";
import { Station } from "../station";
import { ArcFilter } from "./arc-filter";
import { ChannelBias } from "./channel-bias";
import { Continuity } from "./continuity";
import { FaultCheck, wholeClockSteps } from "./fault-check";
import { IonosphereModel } from "./ionosphere-model";
import { RangeModel } from "./range-model";
import {
  COMBINATIONS,
  groupOf,
  IONOSPHERE_FREE,
  MAX_SATELLITES,
  MELBOURNE_WUBBENA,
  SingleDifference,
  SingleDifferences,
} from "./single-difference";
import { VarianceFactor } from "./variance-factor";
import { WideLaneModel } from "./wide-lane-model";

export const STEP_S: f64 = 30;
/** Beyond this no line in time can bridge a gap. */
const LONGEST_GAP_S: f64 = 300;

const phasesMinusCodesM = new StaticArray<f64>(MAX_SATELLITES);

/** The number of the filter step that an epoch belongs to. */
export function stepOf(time: f64): f64 {
  return floor((time + 0.005) / STEP_S);
}

/** A station against a base: its satellites and their float filters. */
export class Baseline {
  /** The satellites that both stations have at the current epoch. */
  readonly inView: SingleDifferences = new SingleDifferences();
  readonly continuity: Continuity;
  readonly range: RangeModel;
  readonly wideLane: WideLaneModel = new WideLaneModel();
  readonly ionosphere: IonosphereModel;
  /** Makes of receiver differ by up to 3 cm a channel, nearly equally on the two carriers. */
  readonly rangeChannelBias: ChannelBias = new ChannelBias(0.03);
  readonly ionosphereChannelBias: ChannelBias = new ChannelBias(0.002);
  /** Of the geometry-free filter's ambiguities against the fixed ones. */
  readonly ionosphereMisfit: VarianceFactor = new VarianceFactor(2, 200, 1500, 0.3);
  /** The latest epoch with anything in view. */
  lastTime: f64 = NaN;
  readonly faults: FaultCheck = new FaultCheck();
  private lastStep: f64 = NaN;
  private phaseMinusCodeM: f64 = 0;
  private readonly singles: StaticArray<SingleDifference> = new StaticArray<SingleDifference>(MAX_SATELLITES);
  private readonly bySatellite: StaticArray<SingleDifference | null> = new StaticArray<SingleDifference | null>(
    TEC_SATELLITES,
  );

  constructor(
    readonly station: Station,
    public base: Station,
    private readonly spatialPrediction: bool,
  ) {
    this.range = new RangeModel(spatialPrediction);
    this.ionosphere = new IonosphereModel(spatialPrediction);
    this.continuity = new Continuity(station.isRover);
    for (let index = 0; index < MAX_SATELLITES; index++) this.singles[index] = new SingleDifference();
  }

  get dueForStep(): bool {
    return this.inView.count > 0 && stepOf(this.lastTime) !== this.lastStep;
  }

  /** The larger of two variance factors: from the innovations, and from the fixed integers. */
  get ionosphereFactor(): f64 {
    return max(this.ionosphere.filter.factor.value, this.ionosphereMisfit.value);
  }

  singleOf(satellite: i32): SingleDifference | null {
    return this.bySatellite[satellite];
  }

  filter(combination: i32): ArcFilter {
    if (combination === IONOSPHERE_FREE) return this.range.filter;
    return combination === MELBOURNE_WUBBENA ? this.wideLane.filter : this.ionosphere.filter;
  }

  /** Starts cold. Both stations must have a site. */
  reset(): void {
    for (let index = 0; index < MAX_SATELLITES; index++) this.close(this.singles[index]);
    this.inView.count = 0;
    this.range.reset(this.station, this.base);
    this.wideLane.reset();
    this.ionosphere.reset(this.station, this.base);
    this.resetChannelBiases();
    this.ionosphereMisfit.reset();
    this.faults.reset();
    this.lastStep = NaN;
  }

  /** Forms this epoch's single differences, and ties them to the earlier ones. */
  follow(time: f64): void {
    const inView = this.inView;
    this.gather(time);
    if (inView.count === 0) return;
    this.lastTime = time;
    this.continuity.follow(time, inView);
    this.alignWithContinuedArcs();
    for (let index = 0; index < inView.count; index++) {
      const single = inView.at(index);
      if (!isNaN(single.lastTime)) continue;
      this.release(single);
      single.restart(this.phaseMinusCodeM);
      single.unaided = !this.spatialPrediction && this.hasFix;
      this.continuity.start(single);
    }
  }

  /** Gives this epoch's single differences to the float filters. */
  step(): void {
    this.lastStep = stepOf(this.lastTime);
    this.station.consultTomography();
    this.base.consultTomography();
    for (let index = 0; index < MAX_SATELLITES; index++) this.singles[index].solved = false;
    for (let index = 0; index < this.inView.count; index++) {
      const single = this.inView.at(index);
      single.steps++;
      if (single.unaided && single.fix === FIX_FULL) this.endUnaided(single);
      this.range.describe(single, this.station, this.base);
      this.wideLane.describe(single);
      this.ionosphere.describe(single, this.station);
    }
    for (let combination = 0; combination < COMBINATIONS; combination++) {
      this.filter(combination).advance(this.lastTime, this.singles);
      this.filter(combination).update(this.inView);
    }
    this.faults.update(this.inView, this.range.filter, this.wideLane.filter);
    if (this.faults.codesFailed) this.restartWideLanes();
    if (this.faults.glonassFailed) this.restartGlonass();
  }

  private resetChannelBiases(): void {
    this.rangeChannelBias.reset();
    this.ionosphereChannelBias.reset();
  }

  /** Forgets the channel biases, and ends GLONASS's arcs at the next epoch. */
  private restartGlonass(): void {
    this.resetChannelBiases();
    for (let index = 0; index < MAX_SATELLITES; index++) {
      if (this.singles[index].system === GLONASS) this.singles[index].lastTime = -Infinity;
    }
  }

  /** Forgets the codes so far and what their wide lanes have taught, and keeps the phases. */
  private restartWideLanes(): void {
    const filter = this.wideLane.filter;
    for (let index = 0; index < MAX_SATELLITES; index++) {
      filter.release(this.singles[index]);
      this.singles[index].fix = FIX_FLOAT;
    }
    this.wideLane.reset();
    filter.update(this.inView);
    this.ionosphereChannelBias.reset();
    this.ionosphereMisfit.reset();
  }

  /**
   * New arcs are aligned on their codes as GLONASS's continued arcs are, for which alone it matters. With none left,
   * only whole clock steps are kept: the rest may stem from bad codes.
   */
  private alignWithContinuedArcs(): void {
    let continued = 0;
    for (let index = 0; index < this.inView.count; index++) {
      const single = this.inView.at(index);
      if (single.system === GLONASS && !isNaN(single.lastTime))
        phasesMinusCodesM[continued++] = single.phaseMinusCodeM();
    }
    this.phaseMinusCodeM = continued > 0 ? median(phasesMinusCodesM, continued) : wholeClockSteps(this.phaseMinusCodeM);
  }

  private get hasFix(): bool {
    for (let index = 0; index < this.inView.count; index++) {
      const single = this.inView.at(index);
      if (single.fix === FIX_FULL && !isNaN(single.lastTime)) return true;
    }
    return false;
  }

  /** Its constants hold its own delays, so they start anew as it joins the shared states. */
  private endUnaided(single: SingleDifference): void {
    single.unaided = false;
    this.range.filter.release(single);
    this.ionosphere.filter.release(single);
  }

  private gather(time: f64): void {
    this.inView.count = 0;
    for (let index = 0; index < MAX_SATELLITES; index++) {
      if (time - this.singles[index].lastTime > LONGEST_GAP_S) this.close(this.singles[index]);
    }
    for (let index = 0; index < this.station.count; index++) {
      const ray = this.station.rays[index];
      const baseRay = this.base.rayTo(ray.satellite);
      if (baseRay === null || !ray.carriers.equals(baseRay.carriers)) continue;
      const group = groupOf(ray, baseRay);
      let single = this.bySatellite[ray.satellite];
      if (single === null) single = this.freeSingle();
      if (single === null) continue;
      if (single.satellite < 0 || single.group !== group || !single.carriers.equals(ray.carriers))
        single.open(ray, group);
      this.bySatellite[ray.satellite] = single;
      single.attach(ray, baseRay);
      this.inView.add(single);
    }
  }

  private freeSingle(): SingleDifference | null {
    for (let index = 0; index < MAX_SATELLITES; index++)
      if (this.singles[index].satellite < 0) return this.singles[index];
    return null;
  }

  private release(single: SingleDifference): void {
    for (let combination = 0; combination < COMBINATIONS; combination++) this.filter(combination).release(single);
  }

  private close(single: SingleDifference): void {
    if (single.satellite < 0) return;
    this.release(single);
    this.bySatellite[single.satellite] = null;
    single.satellite = -1;
    single.lastTime = NaN;
  }
}
