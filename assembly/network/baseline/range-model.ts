// What the ionosphere-free phase holds besides its ambiguities, once the range model is taken off.
import { square } from "../../math/scalar";
import { Vector } from "../../math/vector";
import { SkySatellite } from "../range/sky";
import { StationRay } from "../range/station-ray";
import { Station } from "../station";
import { ArcFilter, UNCONSTRAINED_M } from "./arc-filter";
import { IONOSPHERE_FREE, SingleDifference } from "./single-difference";
import { VarianceFactor } from "./variance-factor";

/** The first three shared states are the station's ECEF offset from its site. */
const ZENITH_DELAY = 3;
const COMMON_DELAY = 4;
const GRADIENT_NORTH = 5;
const GRADIENT_EAST = 6;
/** Ocean loading and the like, which move a fixed station up and down. */
const LOADING = 7;
export const RANGE_STATES = 8;

/** Each satellite's own errors: multipath with uneven weather, and its orbit along and across the track. */
export const LOCAL = 0;
export const ALONG = 1;
export const ACROSS = 2;
/** An unaided satellite's own relative zenith delay. */
const OWN_DELAY = 3;
/** On a shorter baseline, a metre of orbit error is less than 2 mm. */
const ORBITS_MATTER_M: f64 = 40e3;

// Standard deviations. Those of the weather hold between distant stations, and shrink as the stations near.
const WEATHER_SCALE_M: f64 = 300e3;
const RELATIVE_DELAY_M: f64 = 0.06;
const LEAST_DELAY_M: f64 = 0.005;
const DELAY_PER_CLIMB: f64 = 2e-5;
const COMMON_DELAY_M: f64 = 0.08;
const GRADIENT_M: f64 = 0.001;
const LOADING_M: f64 = 0.015;
const ACROSS_PER_ALONG: f64 = 0.6;
// These hold in the zenith.
const UNEVEN_WEATHER_M: f64 = 0.003;
const MULTIPATH_M: f64 = 0.003;
const NOISE_M: f64 = 0.006;

const HOUR_S: f64 = 3600;
/** A fixed station's offset may walk by 3 mm in an hour, so that an antenna that is moved gets noticed. */
const OFFSET_LIFETIME_S: f64 = 2 * HOUR_S * (UNCONSTRAINED_M / 0.003) * (UNCONSTRAINED_M / 0.003);

const parallax = new Vector();

export class RangeModel {
  readonly filter: ArcFilter;
  /** From 0 to 1: how independent the two stations' wet delays are. */
  private decorrelation: f64 = 0;
  private delayM: f64 = 0;

  constructor(private readonly spatialPrediction: bool) {
    const errors = (spatialPrediction ? ACROSS : OWN_DELAY) + 1;
    this.filter = new ArcFilter(IONOSPHERE_FREE, RANGE_STATES, errors, new VarianceFactor(1, 50, 600, 0.5));
  }

  reset(station: Station, base: Station): void {
    const filter = this.filter;
    const lengthM = station.distanceTo(base);
    this.decorrelation = sqrt(lengthM / (lengthM + WEATHER_SCALE_M));
    const climbM = min(abs(station.site.heightM - base.site.heightM), 2000);
    this.delayM = LEAST_DELAY_M + RELATIVE_DELAY_M * this.decorrelation + DELAY_PER_CLIMB * climbM;
    for (let axis = 0; axis < 3; axis++) filter.define(axis, UNCONSTRAINED_M, station.isRover ? 0 : OFFSET_LIFETIME_S);
    filter.define(ZENITH_DELAY, this.delayM, 48 * HOUR_S);
    filter.define(COMMON_DELAY, COMMON_DELAY_M, 48 * HOUR_S);
    filter.define(GRADIENT_NORTH, GRADIENT_M * this.decorrelation, 3 * HOUR_S);
    filter.define(GRADIENT_EAST, GRADIENT_M * this.decorrelation, 3 * HOUR_S);
    filter.define(LOADING, station.isRover ? 0 : LOADING_M * square(this.decorrelation), 4 * HOUR_S);
    filter.defineError(LOCAL, HOUR_S / 4);
    filter.defineError(ALONG, 6 * HOUR_S);
    filter.defineError(ACROSS, 6 * HOUR_S);
    filter.defineError(OWN_DELAY, 48 * HOUR_S);
    const lastError = lengthM > ORBITS_MATTER_M ? ACROSS : LOCAL;
    filter.reset((this.spatialPrediction ? lastError : OWN_DELAY) + 1);
  }

  describe(single: SingleDifference, station: Station, base: Station): void {
    const input = single.inputs[IONOSPHERE_FREE];
    const ray = single.ray as StationRay;
    const site = station.site;
    const factors = input.factors;
    const perHeight = station.troposphere.heightSlope * ray.wetMapping;
    const perGradient = ray.wetMapping / ray.sinElevation;
    factors[0] = perHeight * site.up.x - ray.direction.x;
    factors[1] = perHeight * site.up.y - ray.direction.y;
    factors[2] = perHeight * site.up.z - ray.direction.z;
    factors[ZENITH_DELAY] = single.unaided ? 0 : ray.wetMapping;
    factors[COMMON_DELAY] = ray.wetMapping - (single.baseRay as StationRay).wetMapping;
    factors[GRADIENT_NORTH] = perGradient * ray.direction.dot(site.north);
    factors[GRADIENT_EAST] = perGradient * ray.direction.dot(site.east);
    factors[LOADING] = -ray.sinElevation;

    const sky = ray.sky as SkySatellite;
    const orbitM = sky.orbitSigmaM + base.siteErrorM;
    parallax.setSum(ray.direction, (single.baseRay as StationRay).direction, -1);
    input.valueM = single.ionosphereFreeM;
    input.noiseM = NOISE_M * single.noiseFactor;
    input.errorsM[LOCAL] = (MULTIPATH_M + UNEVEN_WEATHER_M * this.decorrelation) / single.sinElevation;
    input.errorsM[ALONG] = orbitM * parallax.dot(sky.along);
    input.errorsM[ACROSS] = ACROSS_PER_ALONG * orbitM * parallax.dot(sky.across);
    input.errorsM[OWN_DELAY] = single.unaided ? this.delayM * ray.wetMapping : 0;
  }
}
