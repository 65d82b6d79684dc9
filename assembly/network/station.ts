import { LIGHT_SPEED, TEC_SATELLITES } from "../contract/constellations";
import { MAX_ROWS, ROW_STRIDE } from "../contract/layout";
import { CodePosition } from "../gnss/code-position";
import { Site } from "../gnss/geodesy";
import { DEGREE } from "../math/scalar";
import { Vector } from "../math/vector";
import { Finding } from "./coordinates/finding";
import { satelliteAt } from "./range/sky";
import { StationRay } from "./range/station-ray";
import { addTide } from "./range/tides";
import { Troposphere } from "./range/troposphere";
import { tomographyObserve, tomographySlantTec } from "./tomography/index";

const SIN_CUTOFF: f64 = Math.sin(6 * DEGREE);
/** No signal leaves a satellite further than this from the epoch, whatever the receiver's clock. */
const LONGEST_OFFSET_S: f64 = 0.5;

/** A RINEX header's position is taken to be this far from the antenna. */
const HEADER_ERROR_M: f64 = 3;

const codes = new CodePosition();
const antenna = new Vector();

/** A receiver with its latest measurements. */
export class Station {
  readonly index: i32;
  readonly isRover: bool;
  /** From the list, or from a header if `approximate`. They are kept whatever the data says. */
  readonly stated: Vector = new Vector();
  readonly approximate: bool;
  readonly finding: Finding = new Finding();
  /** The site is not at the stated coordinates, but where the codes put it. */
  displaced: bool = false;
  /** Where the range model puts the antenna, free of tides. */
  readonly site: Site = new Site();
  readonly troposphere: Troposphere = new Troposphere();
  /** Set by `locate`: the position, and its largest residual. */
  readonly codePosition: Vector = new Vector();
  codeResidualM: f64 = 0;
  /** The satellites in view at the current epoch; none if the station gave no data. */
  readonly rays: StaticArray<StationRay> = new StaticArray<StationRay>(MAX_ROWS);
  count: i32 = 0;
  /** How far off the site is known to be. It costs a baseline what an orbit error of that size does. */
  siteErrorM: f64 = 0;
  /** What its baseline has found of an approximate site's error, and the standard error of the site with that. */
  readonly surveyedOffset: Vector = new Vector();
  surveyedSigmaM: f64 = Infinity;
  private consulted: bool = false;
  private timeTag: f64 = NaN;
  private received: i32 = 0;
  private readonly rayIndex: StaticArray<i8> = new StaticArray<i8>(TEC_SATELLITES);

  /** A rover has NaN for coordinates. */
  constructor(index: i32, x: f64, y: f64, z: f64, approximate: bool) {
    this.index = index;
    this.approximate = approximate;
    this.isRover = isNaN(x);
    this.stated.set(x, y, z);
    if (!isNaN(x)) this.returnToStated();
    for (let ray = 0; ray < MAX_ROWS; ray++) this.rays[ray] = new StationRay();
  }

  /** Of the position that a rover takes over from this station. */
  get positionSigmaM(): f64 {
    return isFinite(this.surveyedSigmaM) ? this.surveyedSigmaM : this.siteErrorM;
  }

  returnToStated(): void {
    this.site.moveTo(this.stated.x, this.stated.y, this.stated.z);
    this.displaced = false;
    this.siteErrorM = this.approximate ? HEADER_ERROR_M : 0;
    this.finding.withdraw();
  }

  displace(position: Vector, errorM: f64): void {
    this.site.moveTo(position.x, position.y, position.z);
    this.displaced = true;
    this.siteErrorM = errorM;
  }

  receive(timeTag: f64, rows: StaticArray<f64>, count: i32): void {
    this.timeTag = timeTag;
    this.received = 0;
    for (let row = 0; row < count; row++) {
      const ray = this.rays[this.received];
      if (ray.read(rows, row * ROW_STRIDE) && u32(ray.satellite) < u32(TEC_SATELLITES)) this.received++;
    }
  }

  /** Starts the epoch with what was received, and finds where each satellite was when it sent its signal. */
  begin(time: f64): void {
    this.count = 0;
    this.consulted = false;
    for (let index = 0; index < this.received; index++) {
      const ray = this.rays[index];
      const satellite = satelliteAt(ray.satellite, time);
      // The tag and the code hold the same receiver clock, so it drops out here.
      const offsetS = this.timeTag - time - ray.code1M / LIGHT_SPEED;
      if (!(satellite.usable && abs(offsetS) < LONGEST_OFFSET_S) || (this.isRover && !satellite.healthy)) continue;
      satellite.placeAt(offsetS, ray.source);
      ray.sky = satellite;
      this.keep(index, this.count++);
    }
    this.received = 0;
  }

  locate(): bool {
    codes.begin();
    for (let index = 0; index < this.count; index++) {
      const ray = this.rays[index];
      codes.add(ray.satellite, this.timeTag, ray.carriers.ionosphereFree(ray.code1M, ray.code2M));
    }
    if (!codes.solve()) return false;
    this.codePosition.copy(codes.position);
    this.codeResidualM = codes.worstResidualM;
    return true;
  }

  moveToCodePosition(): void {
    this.site.moveTo(this.codePosition.x, this.codePosition.y, this.codePosition.z);
  }

  /** Applies the range model, and drops the satellites that are too low for it. */
  model(time: f64): void {
    const count = this.count;
    if (count === 0) return;
    antenna.copy(this.site.position);
    addTide(antenna);
    this.troposphere.place(this.site, time);
    this.rayIndex.fill(-1);
    this.count = 0;
    for (let index = 0; index < count; index++) {
      const ray = this.rays[index];
      const distanceM = ray.aimFrom(antenna);
      ray.sinElevation = ray.direction.dot(this.site.up);
      if (!(ray.sinElevation > SIN_CUTOFF) || this.rayIndex[ray.satellite] >= 0) continue;
      ray.rangeM = distanceM + this.troposphere.delayM(ray.sinElevation);
      ray.wetMapping = this.troposphere.wetMapping(ray.sinElevation);
      this.rayIndex[ray.satellite] = i8(this.count);
      this.keep(index, this.count++);
    }
  }

  feedTomography(): void {
    const from = this.site.position;
    for (let index = 0; index < this.count; index++) {
      const ray = this.rays[index];
      const to = ray.source;
      const phaseTec = (ray.phase1M - ray.phase2M) / ray.carriers.metresPerTecu;
      tomographyObserve(this.index, ray.satellite, ray.arc, from.x, from.y, from.z, to.x, to.y, to.z, phaseTec);
    }
  }

  /** Sets each ray's `modelTec`, once an epoch at most. */
  consultTomography(): void {
    if (this.consulted) return;
    this.consulted = true;
    const from = this.site.position;
    for (let index = 0; index < this.count; index++) {
      const to = this.rays[index].source;
      this.rays[index].modelTec = tomographySlantTec(from.x, from.y, from.z, to.x, to.y, to.z);
    }
  }

  rayTo(satellite: i32): StationRay | null {
    const index = i32(this.rayIndex[satellite]);
    return index >= 0 && index < this.count ? this.rays[index] : null;
  }

  distanceTo(other: Station): f64 {
    antenna.setSum(this.site.position, other.site.position, -1);
    return antenna.length();
  }

  private keep(from: i32, to: i32): void {
    const held = this.rays[to];
    this.rays[to] = this.rays[from];
    this.rays[from] = held;
  }
}
